package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"strconv"
	"strings"
	"unicode/utf16"
)

func readShared(file *zip.File) (shared []string, err error) {
	err = parse(file, "sst", func(p *parser, element xml.StartElement) error {
		if element.Name.Local != "si" {
			return nil
		}
		if len(shared) == maxShared {
			return UnsupportedError("more than 10 million different pieces of text")
		}
		text, err := p.richText()
		shared = append(shared, text)
		return err
	})
	return shared, err
}

// richText reads an si or is element: plain text, or runs of it. The phonetic
// runs beside them are a reading aid, and no part of the text.
func (p *parser) richText() (string, error) {
	var all strings.Builder
	add := func(xml.StartElement) error {
		text, err := p.text()
		if all.Len()+len(text) > maxText {
			return longText
		}
		all.WriteString(unescape(text))
		return err
	}
	err := p.children(func(child xml.StartElement) error {
		switch child.Name.Local {
		case "t":
			return add(child)
		case "r":
			return p.each("t", add)
		}
		return nil
	})
	return all.String(), err
}

// unescape replaces each _xHHHH_ with the UTF-16 code unit that it stands for.
func unescape(text string) string {
	const length = len("_xHHHH_")
	if !strings.Contains(text, "_x") {
		return text
	}
	var plain strings.Builder
	for text != "" {
		var units []uint16
		for len(text) >= length && text[:2] == "_x" && text[length-1] == '_' {
			unit, err := strconv.ParseUint(text[2:length-1], 16, 16)
			if err != nil {
				break
			}
			units, text = append(units, uint16(unit)), text[length:]
		}
		if units == nil {
			plain.WriteByte(text[0])
			text = text[1:]
		} else {
			plain.WriteString(string(utf16.Decode(units)))
		}
	}
	return plain.String()
}
