// Package xlsx reads Excel workbooks.
package xlsx

import "archive/zip"

// A FormatError reports that a file is malformed.
type FormatError string

func (e FormatError) Error() string { return string(e) }

// An UnsupportedError names a valid feature that the package lacks.
type UnsupportedError string

func (e UnsupportedError) Error() string { return string(e) }

// Book is an open workbook.
type Book struct{ Sheets []string }

// Row is a row of a worksheet.
type Row struct {
	Number int
	Cells  []string
}

// Open reads the list of worksheets.
func Open(*zip.Reader) (*Book, error) { return nil, UnsupportedError("a workbook") }

// Rows reads a worksheet.
func (b *Book) Rows(sheet int) ([]Row, error) { return nil, UnsupportedError("a workbook") }
