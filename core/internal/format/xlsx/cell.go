package xlsx

import (
	"encoding/xml"
	"strconv"
	"strings"
)

// Uncomputed is the text of a formula whose result the file does not store.
//
// Some programs that cannot compute formulas store 0 for each, and ask Excel to
// compute the workbook on opening. In such a workbook a result of 0 counts as
// not stored.
const Uncomputed = "=formula"

// readCell reads a c element.
func (b *Book) readCell(p *parser, cell xml.StartElement) (string, error) {
	var (
		value, inline                string
		hasValue, hasInline, formula bool
	)
	err := p.children(func(child xml.StartElement) (err error) {
		switch child.Name.Local {
		case "v":
			value, err = p.text()
			hasValue = true
		case "is":
			inline, err = p.richText()
			hasInline = true
		case "f":
			formula = true
		}
		return err
	})
	kind, trimmed := attribute(cell, "t"), strings.TrimSpace(value)
	switch {
	case err != nil:
		return "", err
	case hasInline && (kind == "inlineStr" || !hasValue):
		return inline, nil
	case hasValue && (kind == "str" || kind == "inlineStr"):
		return unescape(value), nil
	case formula && trimmed == "":
		return Uncomputed, nil
	case trimmed == "":
		return "", nil
	}
	switch kind {
	case "", "n":
		if formula && b.uncomputed && trimmed == "0" {
			return Uncomputed, nil
		}
		return trimmed, nil
	case "e", "d":
		return trimmed, nil
	case "s":
		at, err := strconv.Atoi(trimmed)
		if err != nil || at < 0 || at >= len(b.shared) {
			return "", FormatError("the text of one of its cells is missing")
		}
		return b.shared[at], nil
	case "b":
		switch trimmed {
		case "1", "true":
			return "TRUE", nil
		case "0", "false":
			return "FALSE", nil
		}
		return "", FormatError("one of its truth values is neither true nor false")
	}
	return "", FormatError("one of its cells is of no known type")
}
