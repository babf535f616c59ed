package multisite

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strconv"

	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step/reference"
	"brainstates/core/internal/words"
)

// The kinds of the two files, their format, and the bytes that one may have.
const (
	protocolKind, summaryKind = "brainstates protocol", "brainstates summary"
	format                    = 1
	mostBytes                 = 16 << 20
	// mostValues bounds the commas of a file, and so the memory that reading it takes.
	mostValues = 600_000
)

// digest returns the checksum of a file's content, in which its own checksum must be empty. It does not depend on the layout of the text.
func digest(content any) string {
	text, err := json.Marshal(content)
	if err != nil {
		return ""
	}
	return fmt.Sprintf("%x", sha256.Sum256(text))
}

func fingerprint(p result.Protocol) string {
	p.Fingerprint = ""
	return digest(p)
}

func checksum(s result.Summary) string {
	s.Checksum = ""
	return digest(s)
}

var (
	flatList     = regexp.MustCompile(`\[\n[^\[\]{}]*\n *\]`)
	measureEntry = regexp.MustCompile(`\{\n *"measure": [^{}]*\}`)
	lineBreak    = regexp.MustCompile(`\n *`)
)

// encode writes a file for people to read, with a line for each list of values and for each measure.
func encode(content any) ([]byte, error) {
	text, err := json.MarshalIndent(content, "", "  ")
	for _, part := range []*regexp.Regexp{flatList, measureEntry} {
		text = part.ReplaceAllFunc(text, func(found []byte) []byte { return lineBreak.ReplaceAll(found, []byte(" ")) })
	}
	return append(text, '\n'), err
}

// rounded keeps that many significant digits. More would tell nothing of an effect, and more of the subjects.
func rounded(value float64, digits int) float64 {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64) // it reads what it wrote
	return value
}

// load returns the text of a file and its kind. Errors are sentences without its name.
func load(fsys fs.FS, name string) (text []byte, kind string, _ error) {
	file, problem := storage.OpenOnce(fsys, name)
	if problem != nil {
		return nil, "", errors.New(problem.About().Message)
	}
	text, err := file.Head(mostBytes)
	if err != nil {
		return nil, "", fmt.Errorf("It cannot be read (%w). Copy it again.", err)
	}
	if file.Size > mostBytes || bytes.Count(text, []byte(",")) > mostValues {
		return nil, "", fmt.Errorf("It is too large for a protocol or a summary, which have at most %d MB and %d values. Check that it is the right file.", mostBytes>>20, mostValues)
	}
	text = bytes.TrimPrefix(text, []byte("\ufeff"))
	var head struct {
		Kind   any
		Format int
	}
	if err := json.Unmarshal(text, &head); err != nil {
		return nil, "", damaged(err.Error())
	}
	kind, _ = head.Kind.(string)
	switch {
	case kind != protocolKind && kind != summaryKind:
		return nil, "", errors.New("It is neither a protocol nor a summary of brainstates. Check that it is the right file.")
	case head.Format > format:
		return nil, "", fmt.Errorf("It has format %d, from a newer release of brainstates than this one (%s). Open it with that release.", head.Format, result.Version)
	case head.Format != format:
		return nil, "", damaged("it has no format")
	}
	return text, kind, nil
}

func damaged(how string) error {
	return fmt.Errorf("It is damaged or has been edited (%s). Ask its site for it again.", words.Shorten(how, 120))
}

// OpenProtocol reads one, and checks that it is as it was made.
func OpenProtocol(fsys fs.FS, name string) (*result.Protocol, error) {
	text, kind, err := load(fsys, name)
	var p *result.Protocol
	if err == nil && kind != protocolKind {
		err = errors.New("It is a site’s summary, not a protocol. Give the file that the lead site sent.")
	} else if err == nil {
		p, err = parseProtocol(text)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path.Base(name), err)
	}
	return p, nil
}

func parseProtocol(text []byte) (p *result.Protocol, _ error) {
	if err := json.Unmarshal(text, &p); err != nil {
		return nil, damaged(err.Error())
	}
	if p.Fingerprint != fingerprint(*p) {
		return nil, damaged("its fingerprint is not that of its content")
	}
	if key := reference.Unsound(p); key != "" {
		return nil, damaged(fmt.Sprintf("its %q does not fit the rest", key))
	}
	return p, nil
}

func parseSummary(text []byte) (s *result.Summary, _ error) {
	if err := json.Unmarshal(text, &s); err != nil {
		return nil, damaged(err.Error())
	}
	if s.Checksum != checksum(*s) {
		return nil, damaged("its checksum is not that of its content")
	}
	if !isSound(s) {
		return nil, damaged("its parts do not fit together")
	}
	return s, nil
}

func measuresOf(o result.Outline) []result.Measure {
	return result.MeasuresOf(&o.Networks, o.Patterns, true)
}

func isSound(s *result.Summary) bool {
	const mostPatterns, mostSubjects, least = 20, 10_000_000, 1 / reference.MostValue
	o := s.Protocol
	if !reference.IsSoundQuestion(o.Question) || !reference.AreSoundNetworks(o.Networks, o.Coordinates) || o.Patterns < 0 || o.Patterns > mostPatterns {
		return false
	}
	left := measuresOf(o) // each may come once, in this order
	for _, e := range s.Measures {
		at := slices.Index(left, e.Measure)
		if at < 0 || !reference.AreModest(e.Estimate, e.Error, e.Weight, e.Freedom) || e.Error < least || e.Weight < least || e.Freedom < 1 {
			return false
		}
		left = left[at+1:]
	}
	groupsFit := s.Groups == nil
	if o.Question.Kind == result.Groups {
		groupsFit = len(s.Groups) == 2 && result.Within(s.Groups, s.Subjects)
	}
	return CheckSiteName(s.Name) == nil && len(s.Measures) > 0 && s.Subjects > 0 && s.Subjects < mostSubjects && groupsFit
}
