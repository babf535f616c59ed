package xlsx

import (
	"errors"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func varied() files {
	return workbook(`<row r="2"><c r="B2" t="s"><v>0</v></c><c><f>1</f><v>1</v></c></row>`+
		`<row><c t="b"><v>1</v></c><c t="inlineStr"><is><t>_x0041_</t></is></c></row>`, `<si><r><t>a</t></r><rPh><t>b</t></rPh></si>`)
}

// checkAny checks that any parts give well-formed rows or one of the two errors.
func checkAny(t rapid.TB, file files) {
	rows, err := file.read()
	_, damaged := errors.AsType[FormatError](err)
	_, unsupported := errors.AsType[UnsupportedError](err)
	if err != nil && !damaged && !unsupported {
		t.Fatalf("got %#v", err)
	}
	last := 0
	for _, row := range rows {
		if row.Number <= last || len(row.Cells) == 0 || len(row.Cells) > maxColumns || row.Cells[len(row.Cells)-1] == "" {
			t.Fatalf("got %#v after row %d", row, last)
		}
		last = row.Number
	}
}

func TestMutations(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		file := varied()
		name := rapid.SampledFrom(slices.Sorted(maps.Keys(file))).Draw(t, "part")
		data := []byte(file[name])
		data[len(data)-rapid.IntRange(1, len(data)).Draw(t, "from the end")] = rapid.Byte().Draw(t, "byte")
		file[name] = string(data)
		checkAny(t, file)
	})
}

// FuzzRows changes the parts, since a changed archive would only fail its checksums.
func FuzzRows(f *testing.F) {
	seed := varied()
	names := slices.Sorted(maps.Keys(seed))
	for i, name := range names {
		f.Add(uint8(i), seed[name])
	}
	f.Fuzz(func(t *testing.T, part uint8, content string) {
		file := maps.Clone(seed)
		file[names[int(part)%len(names)]] = content
		checkAny(t, file)
	})
}
