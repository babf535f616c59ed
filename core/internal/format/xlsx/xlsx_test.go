package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"brainstates/internal/testkit"
)

func TestPublicWorkbook(t *testing.T) {
	data, err := os.ReadFile(testkit.Data(t, "formats/xlsx/fMRI.xlsx"))
	if err != nil {
		t.Fatal(err)
	}
	archive, err := unpack(data)
	if err != nil {
		t.Fatal(err)
	}
	book, err := Open(archive)
	if err != nil || !slices.Equal(book.Sheets, []string{"Sheet1", "Sheet2"}) {
		t.Fatal(book, err)
	}
	if rows, err := book.Rows(0); err != nil || len(rows) != 10 {
		t.Fatal(rows, err)
	}
	rows, err := book.Rows(1)
	if err != nil || len(rows) != 200 {
		t.Fatal(len(rows), err)
	}
	var nodes [10][]float64
	for i, row := range rows {
		for node, cell := range row.Cells {
			v, err := strconv.ParseFloat(cell, 64)
			if err != nil || row.Number != i+1 || len(row.Cells) != 10 {
				t.Fatal(row, err)
			}
			nodes[node] = append(nodes[node], v)
		}
	}
	if !slices.Equal(nodes[0][:3], []float64{-1.5630230060538282, -0.8031877224067007, -0.37374289386808607}) ||
		nodes[9][199] != -0.4898750917495 || math.Abs(stat.Correlation(nodes[0], nodes[1], nil)-0.3213422645) > 1e-9 {
		t.Errorf("got %v to %v", rows[0], rows[199])
	}
}

func TestCells(t *testing.T) {
	const shared = `<si><t xml:space="preserve"> a </t></si>` +
		`<si><r><rPr><b/></rPr><t>b</t></r><r><t>c</t></r><rPh><t>sound</t></rPh></si>`
	for cell, want := range map[string]string{
		`<c><v> 1.10E-3 </v></c>`:                                   "1.10E-3",
		`<c t="s"><v>0</v></c>`:                                     " a ",
		`<c t="s"><v>1</v></c>`:                                     "bc",
		`<c t="str"><v>_x005F_x0041_ _x12_ _xZZZZ_ _x000a_</v></c>`: "_x0041_ _x12_ _xZZZZ_ \n",
		`<c t="inlineStr"><is><t>a<![CDATA[<]]>b</t></is></c>`:      "a<b",
		`<c t="b"><v>1</v></c>`:                                     "TRUE",
		`<c t="b"><v>0</v></c>`:                                     "FALSE",
		`<c t="e"><f>NA()</f><v>#N/A</v></c>`:                       "#N/A",
		`<c t="d"><v>2020-01-02</v></c>`:                            "2020-01-02",
		`<c><f>1-1</f><v>0</v></c>`:                                 "0",
		`<c><f>1+1</f></c>`:                                         "=formula",
		`<c><f t="shared" si="0"/><v/></c>`:                         "=formula",
		`<c t="str"><f>""</f><v></v></c>`:                           "",
		`<c s="3"/>`:                                                "",
	} {
		rows, err := workbook(`<row>`+cell+`<c><v>9</v></c><c/></row><row><c/></row>`, shared).read()
		if err != nil || !reflect.DeepEqual(rows, []Row{{1, []string{want, "9"}}}) {
			t.Errorf("%s: got %#v, %v", cell, rows, err)
		}
	}
}

func TestZeroThatStandsInForAResult(t *testing.T) {
	rows, err := workbook(`<row><c><f>1+1</f><v>0</v></c><c><f>1+1</f><v>2</v></c><c><v>0</v></c></row>`, "").
		replace("xl/workbook.xml", "</sheets>", `</sheets><calcPr fullCalcOnLoad="1"/>`).read()
	if err != nil || !reflect.DeepEqual(rows, []Row{{1, []string{Uncomputed, "2", "0"}}}) {
		t.Error(rows, err)
	}
}

func TestSheetsOfAStrictWorkbook(t *testing.T) {
	const strict = "http://purl.oclc.org/ooxml/officeDocument/relationships"
	sheet := func(value string) string {
		return "\ufeff" + `<x:worksheet xmlns:x="http://purl.oclc.org/ooxml/spreadsheetml/main"><x:sheetData><x:row><x:c r="B3"><x:v>` +
			value + `</x:v></x:c></x:row></x:sheetData></x:worksheet>`
	}
	archive, err := unpack(files{
		"_rels/.rels": `<Relationships><Relationship Type="` + strict + `/officeDocument" Target="/b/Book.xml"/></Relationships>`,
		"b/book.xml": `<workbook xmlns:q="` + strict + `"><sheets><sheet name="Z_x0020_z" q:id="2"/><sheet name="Chart" q:id="3"/>` +
			`<sheet name="A" state="hidden" q:id="1"/></sheets></workbook>`,
		"b/_rels/book.xml.rels": `<Relationships><Relationship Id="1" Type="` + strict + `/worksheet" Target="/b/one.xml"/>` +
			`<Relationship Id="2" Type="` + strict + `/worksheet" Target="../c/t%20wo.xml"/>` +
			`<Relationship Id="3" Type="` + strict + `/chartsheet" Target="chart.xml"/></Relationships>`,
		`b\One.xml`: sheet("A"), "c/t wo.xml": sheet("Z z"),
	}.pack())
	if err != nil {
		t.Fatal(err)
	}
	book, err := Open(archive)
	if err != nil || !slices.Equal(book.Sheets, []string{"Z z", "A"}) {
		t.Fatal(book, err)
	}
	for i, name := range book.Sheets {
		if rows, err := book.Rows(i); err != nil || !reflect.DeepEqual(rows, []Row{{3, []string{"", name}}}) {
			t.Error(name, rows, err)
		}
	}
	if _, err := book.Rows(2); err == nil {
		t.Error("read a sheet that does not exist")
	}
}

func TestRoundTrip(t *testing.T) {
	text := rapid.OneOf(rapid.StringN(1, 6, -1), rapid.Just("_x0041_"))
	skip := rapid.SampledFrom([]int{0, 0, 0, 1, 25, 700})
	rapid.Check(t, func(t *rapid.T) {
		var (
			want           []Row
			rows, shared   string
			number, stored int
		)
		reference := func(needed bool, r string) string {
			if needed || rapid.Bool().Draw(t, "r") {
				return ` r="` + r + `"`
			}
			return ""
		}
		for range rapid.IntRange(0, 5).Draw(t, "rows") {
			gap := skip.Draw(t, "rows skipped")
			number += gap + 1
			row := Row{Number: number}
			rows += "<row" + reference(gap > 0, strconv.Itoa(number)) + ">"
			for _, cell := range rapid.SliceOfN(text, 0, 5).Draw(t, "cells") {
				gap := skip.Draw(t, "cells skipped")
				row.Cells = append(append(row.Cells, make([]string, gap)...), cell)
				rows += "<c" + reference(gap > 0, letters(len(row.Cells)-1)+strconv.Itoa(number))
				if rapid.Bool().Draw(t, "shared") {
					rows += fmt.Sprintf(` t="s"><v>%d</v></c>`, stored)
					shared, stored = shared+"<si><t>"+escape(cell)+"</t></si>", stored+1
				} else {
					rows += ` t="inlineStr"><is><r><t>` + escape(cell) + "</t></r></is></c>"
				}
			}
			if rows += "</row>\n"; row.Cells != nil {
				want = append(want, row)
			}
		}
		file := workbook(rows, shared)
		if got, err := file.read(); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %#v, %v", got, err)
		}
		file[sheetPart] = file[sheetPart][:rapid.IntRange(0, len(file[sheetPart])-1).Draw(t, "cut")]
		if _, err := file.read(); !errors.Is(err, notXML) {
			t.Fatalf("a part of the sheet gave %v", err)
		}
	})
}

func TestRefusals(t *testing.T) {
	long := strings.Repeat("a", maxText/2+1)
	for _, c := range []struct {
		file files
		says string
	}{
		{files{"a.txt": "a"}, "FormatError it lacks its list"},
		{workbook("", "").replace("xl/workbook.xml", `id="a"`, `id="b"`), "FormatError one of its sheets is missing"},
		{workbook(`<row r="2"/><row r="2"/>`, ""), "FormatError row 2 comes after row 2"},
		{workbook(`<row r="0"/>`, ""), "FormatError the row after row 0"},
		{workbook(`<row><c r="B1"/><c r="B1"/></row>`, ""), `FormatError the cell "B1"`},
		{workbook(`<row r="1"><c r="A2"/></row>`, ""), `FormatError the cell "A2"`},
		{workbook(`<row><c t="s"><v>0</v></c></row>`, ""), "FormatError the text of one"},
		{workbook(`<row><c t="q"><v>0</v></c></row>`, ""), "FormatError one of its cells is of no"},
		{workbook(`<row><c r="XFE1"/></row>`, ""), "UnsupportedError a sheet of more than 16,384"},
		{workbook(`<row r="1048577"/>`, ""), "UnsupportedError a sheet of more than 1,048,576"},
		{workbook(`<other><row/></other>`, ""), "UnsupportedError a sheet with something other"},
		{workbook(`<row><c>`+strings.Repeat("<a>", 70), ""), "UnsupportedError XML that is nested"},
		{workbook(`<row a="`+long+long+`"/>`, ""), "UnsupportedError a piece of text"},
		{workbook("", "<si><t>"+long+"</t><t>"+long+"</t></si>"), "UnsupportedError a piece of text"},
		{workbook(strings.Repeat(`<row><c t="s"><v>0</v></c></row>`, 2048), "<si><t>"+long+"</t></si>"), "UnsupportedError a sheet with more than 1 GB"},
		{workbook("", "").replace(sheetPart, "UTF-8", "UTF-16"), "UnsupportedError XML that is not in UTF-8"},
		{workbook("", "").replace("xl/workbook.xml", "workbook", "document"), "UnsupportedError an Office document"},
		{files{"_rels/.rels": workbook("", "")["_rels/.rels"], "xl/workbook.bin": ""}.replace("_rels/.rels", ".xml", ".bin"), "UnsupportedError a binary"},
	} {
		_, err := c.file.read()
		if got := fmt.Sprintf("%T %v", err, err); !strings.HasPrefix(got, "xlsx."+c.says) {
			t.Errorf("got %s, want %s", got, c.says)
		}
	}
}

func TestGapsAreCountedBeforeTheyTakeMemory(t *testing.T) {
	var rows strings.Builder
	for row := range maxCells/maxColumns + 1 {
		fmt.Fprintf(&rows, `<row><c r="XFD%d"><v>1</v></c></row>`, row+1)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := workbook(rows.String(), "").read()
	runtime.ReadMemStats(&after)
	if taken := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, UnsupportedError("a sheet of more than 50 million cells")) || taken > 20<<20 {
		t.Errorf("got %v after taking %d bytes", err, taken)
	}
}

func TestDamagedAndHugeParts(t *testing.T) {
	for says, change := range map[string]func(*zip.File){
		"more than 1 GB":     func(f *zip.File) { f.UncompressedSize64 = math.MaxUint64 },
		"cannot be unpacked": func(f *zip.File) { f.UncompressedSize64 = 10 },
		"other than Deflate": func(f *zip.File) { f.Method = 99 },
		"encrypted":          func(f *zip.File) { f.Flags = 1 },
	} {
		archive, _ := unpack(workbook("", "").pack())
		change(index(archive)[sheetPart])
		if _, err := firstSheet(archive); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
	archive, _ := unpack(bytes.Replace(workbook("<row><c><v>1234</v></c></row>", "").pack(), []byte("1234"), []byte("1235"), 1))
	if rows, err := firstSheet(archive); !errors.Is(err, FormatError("one of its parts cannot be unpacked")) {
		t.Errorf("a changed digit gave %v, %v", rows, err)
	}
}
