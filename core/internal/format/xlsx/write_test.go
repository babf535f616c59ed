package xlsx

import (
	"archive/zip"
	"bytes"
	"fmt"
	"hash/crc32"
	"html"
	"maps"
	"slices"
	"strings"
	"unicode/utf16"
)

const (
	sheetPart    = "xl/worksheets/a.xml"
	sharedPart   = "xl/sharedStrings.xml"
	transitional = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
)

// files is a workbook that has yet to be packed.
type files map[string]string

// workbook has one worksheet, and shared strings unless they are "".
func workbook(rows, shared string) files {
	const main = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	f := files{
		"_rels/.rels": `<Relationships><Relationship Id="r" Type="` + transitional + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/workbook.xml": `<workbook ` + main + ` xmlns:r="` + transitional + `">` +
			`<sheets><sheet name="A" sheetId="7" r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="` + transitional + `/worksheet" Target="worksheets/a.xml"/></Relationships>`,
		sheetPart:                    `<?xml version="1.0" encoding="UTF-8"?><worksheet ` + main + `><sheetData>` + rows + `</sheetData></worksheet>`,
	}
	if shared != "" {
		f[sharedPart] = `<sst ` + main + `>` + shared + `</sst>`
		f.replace("xl/_rels/workbook.xml.rels", "</", `<Relationship Id="s" Type="`+transitional+`/sharedStrings" Target="sharedStrings.xml"/></`)
	}
	return f
}

func (f files) replace(name string, pairs ...string) files {
	f[name] = strings.NewReplacer(pairs...).Replace(f[name])
	return f
}

func (f files) pack() []byte {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		content := []byte(f[name])
		size := uint64(len(content))
		part, err := archive.CreateRaw(&zip.FileHeader{Name: name, CRC32: crc32.ChecksumIEEE(content), CompressedSize64: size, UncompressedSize64: size})
		if err == nil {
			_, err = part.Write(content)
		}
		if err != nil {
			panic(err)
		}
	}
	if err := archive.Close(); err != nil {
		panic(err)
	}
	return data.Bytes()
}

func unpack(data []byte) (*zip.Reader, error) {
	return zip.NewReader(bytes.NewReader(data), int64(len(data)))
}

// firstSheet reads the first worksheet, if there is one.
func firstSheet(archive *zip.Reader) ([]Row, error) {
	book, err := Open(archive)
	if err != nil || len(book.Sheets) == 0 {
		return nil, err
	}
	return book.Rows(0)
}

func (f files) read() ([]Row, error) {
	archive, err := unpack(f.pack())
	if err != nil {
		return nil, err
	}
	return firstSheet(archive)
}

// escape writes text as the content of a t or v element.
func escape(text string) string {
	var escaped strings.Builder
	for _, r := range text {
		if r >= ' ' && r < 0xd800 && r != '_' {
			escaped.WriteString(html.EscapeString(string(r)))
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&escaped, "_x%04X_", unit)
		}
	}
	return escaped.String()
}

// letters names a column, counted from 0.
func letters(column int) string {
	if column < 0 {
		return ""
	}
	return letters(column/26-1) + string(rune('A'+column%26))
}
