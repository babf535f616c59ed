package delimited

import (
	"bytes"
	"maps"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// The tables of East Asian code pages would add a megabyte to the page, and are left out.
var codePages = map[string]*charmap.Charmap{
	"windows-1250": charmap.Windows1250, "windows-1251": charmap.Windows1251, "windows-1252": charmap.Windows1252,
	"windows-1253": charmap.Windows1253, "windows-1254": charmap.Windows1254, "mac-roman": charmap.Macintosh,
}

// CodePages returns the names of the code pages that can be read.
func CodePages() []string { return slices.Sorted(maps.Keys(codePages)) }

// decode returns the text in UTF-8, and whether its code page had to be guessed.
func decode(data []byte, codePage string) (text []byte, guessed bool, err error) {
	wide := func(zero int) bool {
		return len(data) >= 4 && data[zero] == 0 && data[zero+2] == 0 && data[1-zero] != 0 && data[3-zero] != 0
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe")), bytes.HasPrefix(data, []byte("\xfe\xff")), wide(1):
		text, err = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	case wide(0):
		text, err = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Bytes(data)
	case utf8.Valid(data):
		text = data
	case codePages[codePage] != nil:
		text, err = codePages[codePage].NewDecoder().Bytes(data)
	default:
		text, err = charmap.Windows1252.NewDecoder().Bytes(data)
		guessed = true
	}
	return text, guessed, err
}
