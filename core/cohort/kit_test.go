package cohort

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"brainstates/internal/testkit"
)

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

// bold draws frames x nodes with that autocorrelation, in three communities.
func bold(seed uint64, frames, nodes int, smooth float64) [][]float64 {
	rng, rows := newRand(seed), make([][]float64, frames)
	last := make([]float64, nodes)
	for t := -20; t < frames; t++ {
		shared := [3]float64{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}
		for i := range last {
			last[i] = smooth*last[i] + shared[i*i%7%3] + rng.NormFloat64()
		}
		if t >= 0 {
			rows[t] = slices.Clone(last)
		}
	}
	return rows
}

func turned(rows [][]float64) [][]float64 {
	columns := make([][]float64, len(rows[0]))
	for _, row := range rows {
		for i, v := range row {
			columns[i] = append(columns[i], v)
		}
	}
	return columns
}

// tsv writes rows under a header, whose names are separated by spaces.
func tsv(header string, rows [][]float64) string {
	var out strings.Builder
	if header != "" {
		out.WriteString(strings.ReplaceAll(header, " ", "\t") + "\n")
	}
	for _, row := range rows {
		out.WriteString(strings.NewReplacer(" ", "\t", "NaN", "n/a").Replace(strings.Trim(fmt.Sprint(row), "[]")) + "\n")
	}
	return out.String()
}

// edited returns a copy of the rows, with each changed.
func edited(rows [][]float64, change func(frame int, row []float64)) (all [][]float64) {
	for t, row := range rows {
		all = append(all, slices.Clone(row))
		change(t+1, all[t])
	}
	return all
}

func blank(row []float64) {
	for i := range row {
		row[i] = math.NaN()
	}
}

var npyOf = testkit.Npy

func gzipped(text string) string {
	var out bytes.Buffer
	w, _ := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return out.String()
}

func zipped(members files) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for name, text := range members {
		member, _ := w.Create(name)
		_, _ = member.Write([]byte(text))
	}
	_ = w.Close()
	return out.String()
}

// matlab writes one element of a version 5 file: a matrix, or with items a cell array.
func matlab(name string, rows [][]float64, items ...string) string {
	element := func(kind uint32, data any) string {
		body, _ := binary.Append(nil, binary.LittleEndian, data)
		tag, _ := binary.Append(nil, binary.LittleEndian, []uint32{kind, uint32(len(body))})
		return string(slices.Concat(tag, body, make([]byte, -len(body)&7)))
	}
	if rows == nil {
		return element(14, []byte(element(6, []uint32{1, 0})+element(5, []int32{1, int32(len(items))})+element(1, []byte(name))+strings.Join(items, "")))
	}
	return element(14, []byte(element(6, []uint32{6, 0})+element(5, []int32{int32(len(rows)), int32(len(rows[0]))})+element(1, []byte(name))+element(9, slices.Concat(turned(rows)...))))
}

func matFile(variables ...string) string {
	return fmt.Sprintf("%-124s\x00\x01IM", "MATLAB 5.0 MAT-file") + strings.Join(variables, "")
}

// workbook writes a sheet for each table.
func workbook(tables ...[][]float64) string {
	const schemas = "http://schemas.openxmlformats.org/"
	parts, sheets, links := files{}, "", ""
	for i, rows := range tables {
		var cells strings.Builder
		for r, row := range rows {
			if row == nil {
				continue
			}
			cells.WriteString(fmt.Sprintf(`<row r="%d"><c><v>`, r+1) + strings.ReplaceAll(strings.Trim(fmt.Sprint(row), "[]"), " ", "</v></c><c><v>") + "</v></c></row>")
		}
		parts[fmt.Sprintf("xl/%d.xml", i)] = `<worksheet xmlns="` + schemas + `spreadsheetml/2006/main"><sheetData>` + cells.String() + "</sheetData></worksheet>"
		sheets += fmt.Sprintf(`<sheet name="Sheet%d" r:id="r%d"/>`, i+1, i)
		links += fmt.Sprintf(`<Relationship Id="r%d" Target="%[1]d.xml" Type="%sofficeDocument/2006/relationships/worksheet"/>`, i, schemas)
	}
	relationships := func(links string) string {
		return `<Relationships xmlns="` + schemas + `package/2006/relationships">` + links + "</Relationships>"
	}
	parts["xl/workbook.xml"] = `<workbook xmlns="` + schemas + `spreadsheetml/2006/main" xmlns:r="` + schemas + `officeDocument/2006/relationships"><sheets>` + sheets + "</sheets></workbook>"
	parts["xl/_rels/workbook.xml.rels"] = relationships(links)
	parts["_rels/.rels"] = relationships(`<Relationship Id="r" Target="xl/workbook.xml" Type="` + schemas + `officeDocument/2006/relationships/officeDocument"/>`)
	return zipped(parts)
}

// parcellated writes a CIFTI-2 series with a TR of 2.
func parcellated(rows [][]float64) string {
	xml := fmt.Sprintf(`<CIFTI Version="2"><Matrix><MatrixIndicesMap AppliesToMatrixDimension="0" IndicesMapToDataType="CIFTI_INDEX_TYPE_SERIES" NumberOfSeriesPoints="%d" `+
		`SeriesExponent="0" SeriesStart="0" SeriesStep="2" SeriesUnit="SECOND"/><MatrixIndicesMap AppliesToMatrixDimension="1" IndicesMapToDataType="CIFTI_INDEX_TYPE_PARCELS">`, len(rows))
	for i := range rows[0] {
		xml += fmt.Sprintf(`<Parcel Name="node %d"/>`, i+1)
	}
	xml += "</MatrixIndicesMap></Matrix></CIFTI>"
	xml += strings.Repeat(" ", -(len(xml)+8)&15)
	data := make([]byte, 552)
	for at, field := range map[int]any{
		0: int32(540), 4: []byte("n+2\x00\r\n\x1a\n"), 12: []int16{64, 64}, 16: []int64{6, 1, 1, 1, 1, int64(len(rows)), int64(len(rows[0])), 1},
		168: int64(552 + len(xml)), 504: int32(3004), 540: []int32{1, int32(len(xml) + 8), 32},
	} {
		_, _ = binary.Encode(data[at:], binary.LittleEndian, field)
	}
	data, _ = binary.Append(append(data, xml...), binary.LittleEndian, slices.Concat(turned(rows)...))
	return string(data)
}
