package result

import (
	"errors"
	"fmt"
	"io"
	"strings"
)

// Limits on a result.json that is opened. They lie far above what an analysis writes, and are
// checked in a pass of their own, before any memory is taken for its values.
const (
	MostBytes   = 2 << 30
	mostItems   = 1_000_000 // in any one list
	mostObjects = 2_000_000
	mostValues  = 200_000_000
	mostText    = 1 << 20 // bytes of one text or number
	mostDepth   = 32
)

// mostOf bounds the lists of the result's own whose items are large.
var mostOf = map[string]int{"runs": 100_000, "notices": 100_000, "segments": 10_000, "states": 10_000, "contrasts": 10_000, "nodes": 10_000}

// TooLarge says which limit a result exceeds.
type TooLarge string

func (e TooLarge) Error() string { return string(e) }

// sizer follows the structure of JSON byte by byte, without checking its grammar.
type sizer struct {
	items           []int // so far, in each list or object that is open
	objects, values int
	length          int // of the text or number that is being read
	inText, escaped bool
	// key is the latest text at the top level.
	key []byte
}

// CheckSize reads a result.json to its end, or until it exceeds a limit. The error is then a [TooLarge].
func CheckSize(from io.Reader) error {
	var s sizer
	buffer := make([]byte, 64<<10)
	for {
		n, err := from.Read(buffer)
		if tooLarge := s.take(buffer[:n]); tooLarge != nil {
			return tooLarge
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func (s *sizer) take(data []byte) error {
	for _, c := range data {
		s.length++
		switch {
		case s.inText:
			s.inText, s.escaped = s.escaped || c != '"', !s.escaped && c == '\\'
			if s.inText && len(s.items) == 1 && len(s.key) < 32 {
				s.key = append(s.key, c)
			}
		case c == '"':
			s.inText = true
			if len(s.items) == 1 {
				s.key = s.key[:0]
			}
		case c == ',' && len(s.items) > 0:
			if err := s.addItem(); err != nil {
				return err
			}
		case c == '[' || c == '{':
			if err := s.open(c); err != nil {
				return err
			}
		case (c == ']' || c == '}') && len(s.items) > 0:
			s.items = s.items[:len(s.items)-1]
		}
	}
	if s.length > mostText {
		return TooLarge(fmt.Sprintf("a text of over %d MB", mostText>>20))
	}
	return nil
}

func (s *sizer) addItem() error {
	s.length = 0
	s.values++
	items := &s.items[len(s.items)-1]
	*items++
	switch {
	case *items > mostItems:
		return TooLarge(fmt.Sprintf("a list of over %d items", mostItems))
	case len(s.items) == 2 && *items == mostOf[strings.ToLower(string(s.key))]+1:
		return TooLarge(fmt.Sprintf("over %d %s", *items-1, s.key))
	case s.values > mostValues:
		return TooLarge(fmt.Sprintf("over %d million values", mostValues/1_000_000))
	}
	return nil
}

func (s *sizer) open(bracket byte) error {
	s.items = append(s.items, 1)
	if bracket == '{' {
		s.objects++
	}
	switch {
	case len(s.items) > mostDepth:
		return TooLarge(fmt.Sprintf("over %d levels", mostDepth))
	case s.objects > mostObjects:
		return TooLarge(fmt.Sprintf("over %d million objects", mostObjects/1_000_000))
	}
	return nil
}
