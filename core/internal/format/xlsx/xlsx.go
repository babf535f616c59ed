// Package xlsx reads the cells of Excel workbooks (.xlsx, .xlsm): SpreadsheetML
// as defined by ECMA-376 Part 1, strict or transitional, in the packaging of
// Part 2.
//
// It computes no formula and leaves out all formatting: a date is its serial
// number, a merged cell has its value at the top left, and hidden sheets, rows
// and columns are read as any other. Binary workbooks and XML that is not in
// UTF-8 give an [UnsupportedError]. An encrypted workbook is no zip archive.
package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"path"
	"strings"
)

const (
	maxInflated = 1 << 30    // bytes of all worksheets and the shared strings
	maxIndex    = 32 << 20   // bytes of a part that only lists others
	maxCells    = 50_000_000 // in one worksheet, gaps included
	maxShared   = 10_000_000 // shared strings
	maxColumns  = 1 << 14    // Excel's own limit
	maxRows     = 1 << 20    // Excel's own limit
	maxText     = 1 << 20    // bytes of a cell's text, or of one piece of XML
	maxDepth    = 64         // of XML elements
)

// A FormatError reports that an archive is not a whole, valid workbook.
type FormatError string

func (e FormatError) Error() string { return string(e) }

// An UnsupportedError names a valid feature that the package lacks, or a limit.
type UnsupportedError string

func (e UnsupportedError) Error() string { return string(e) }

// Book is an open workbook, whose worksheets are read on demand. It is safe for
// concurrent use.
type Book struct {
	Sheets []string // the worksheets' names, in the workbook's order

	parts      []*zip.File // one for each of Sheets
	shared     []string
	uncomputed bool // the writer asks for all formulas to be computed on opening
}

// Open reads the list of worksheets and the strings that they share.
func Open(archive *zip.Reader) (*Book, error) {
	parts := index(archive)
	links, err := parts.links("")
	if err != nil {
		return nil, err
	}
	main := firstOfKind(links, "officeDocument")
	if main == "" {
		main = "xl/workbook.xml"
	}
	switch {
	case parts[main] == nil:
		return nil, FormatError("it lacks its list of sheets")
	case path.Ext(main) == ".bin":
		return nil, UnsupportedError("a binary workbook (.xlsb)")
	}
	if links, err = parts.links(main); err != nil {
		return nil, err
	}
	b := &Book{}
	if err := b.readSheets(parts, main, links); err != nil {
		return nil, err
	}
	// Without the shared strings, it is the cells that use one that are damaged.
	shared := parts[firstOfKind(links, "sharedStrings")]
	if shared == nil {
		shared = parts[path.Join(path.Dir(main), "sharedstrings.xml")]
	}
	// archive/zip inflates no more than the size that a part declares.
	var total uint64
	for _, part := range append([]*zip.File{shared}, b.parts...) {
		if part != nil {
			total += min(part.UncompressedSize64, maxInflated+1)
		}
	}
	if total > maxInflated {
		return nil, UnsupportedError("sheets that unpack to more than 1 GB")
	}
	if shared != nil {
		if b.shared, err = readShared(shared); err != nil {
			return nil, err
		}
	}
	return b, nil
}

func (b *Book) readSheets(parts partsByName, main string, links []link) error {
	byID := make(map[string]link, len(links))
	for _, l := range links {
		byID[l.id] = l
	}
	return parseIndex(parts[main], "workbook", func(p *parser, element xml.StartElement) error {
		switch element.Name.Local {
		case "calcPr":
			full := attribute(element, "fullCalcOnLoad")
			b.uncomputed = full == "1" || strings.EqualFold(full, "true")
		case "sheets":
			return p.each("sheet", func(sheet xml.StartElement) error {
				l, found := byID[attribute(sheet, "id")]
				switch {
				case !found && attribute(sheet, "id") == "" && attribute(sheet, "state") == "veryHidden":
					return nil // a module of macros
				case found && l.kind != "worksheet":
					return nil
				case !found || parts[l.target] == nil:
					return FormatError("one of its sheets is missing")
				}
				b.Sheets = append(b.Sheets, unescape(attribute(sheet, "name")))
				b.parts = append(b.parts, parts[l.target])
				return nil
			})
		}
		return nil
	})
}
