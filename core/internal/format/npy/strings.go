package npy

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	maxStrings     = 1_000_000
	maxStringBytes = 64 << 20
)

// Strings reads a list of text: an array of type U or S whose shape is (n),
// (n, 1) or (1, n). Any other array gives an [UnsupportedError]. Type S states no
// encoding, and is read as UTF-8 or, where it is not that, as Latin-1.
func Strings(r io.ReaderAt, size int64) ([]string, error) {
	a, err := readHeader(r, size)
	if err != nil {
		return nil, err
	}
	order, code := splitType(a.descr)
	wide := strings.HasPrefix(code, "U")
	switch {
	case code == "O":
		return nil, UnsupportedError("an array of Python objects")
	case !wide && !strings.HasPrefix(code, "S"):
		return nil, UnsupportedError("an array that is not text")
	case len(a.Shape) != 1 && (len(a.Shape) != 2 || !slices.Contains(a.Shape, 1)):
		return nil, UnsupportedError("text that is not one row or one column")
	}
	length, err := strconv.ParseUint(code[1:], 10, 29)
	if err != nil {
		return nil, FormatError("its header does not give the length of its text")
	}
	a.width = int(length)
	if wide {
		a.width *= 4
	}
	if err := a.setCount(size); err != nil {
		return nil, err
	}
	count := a.Shape[0]
	if len(a.Shape) == 2 {
		count *= a.Shape[1]
	}
	if count > maxStrings || size-a.offset > maxStringBytes {
		return nil, UnsupportedError("a list of text with over a million entries or over 64 MB")
	}
	data := make([]byte, size-a.offset)
	if _, err := io.ReadFull(io.NewSectionReader(r, a.offset, size-a.offset), data); err != nil {
		return nil, err
	}
	list := make([]string, count)
	for i := range list {
		entry := data[i*a.width:][:a.width]
		if !wide {
			list[i] = narrowText(entry)
		} else if list[i], err = wideText(entry, order); err != nil {
			return nil, err
		}
	}
	return list, nil
}

func narrowText(entry []byte) string {
	entry = bytes.TrimRight(entry, "\x00")
	if utf8.Valid(entry) {
		return string(entry)
	}
	var text []byte
	for _, b := range entry {
		text = utf8.AppendRune(text, rune(b))
	}
	return string(text)
}

// wideText decodes UTF-32. A lone surrogate, which Python allows, becomes U+FFFD.
func wideText(entry []byte, order binary.ByteOrder) (string, error) {
	var text []byte
	for word := range slices.Chunk(entry, 4) {
		point := order.Uint32(word)
		if point > utf8.MaxRune {
			return "", FormatError("its text is not Unicode")
		}
		text = utf8.AppendRune(text, rune(point))
	}
	return string(bytes.TrimRight(text, "\x00")), nil
}
