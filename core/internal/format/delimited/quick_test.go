package delimited

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestPlainNumbersAreReadAsAnyOther(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		drawn := rapid.SliceOfN(rapid.StringMatching(`-?[0-9]{0,9}\.?[0-9]{0,9}|[-0-9.,e ]{0,6}`), 50, 50).Draw(t, "cells")
		for _, cell := range append(drawn, "-0", "-0.0", ".", "-.", "-", "1.", ".5", "999999999999999", "9007199254740993", ".00000000000001") {
			got, content := Number(cell)
			if want, wanted := anyNumber(cell); math.Float64bits(got) != math.Float64bits(want) || content != wanted {
				t.Fatalf("%q is %v (%d), want %v (%d)", cell, got, content, want, wanted)
			}
		}
	})
}

func TestPlainRowsAreSplitAsAnyOther(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.SliceOfN(rapid.StringMatching(`(1\.5|[\t,;|]|[\t,;|]|a|[ "\v\x{a0}é!]){0,12}`), 20, 20).Draw(t, "rows")
		for _, separator := range []byte("\t,;|") {
			table := &Table{separator: separator}
			for _, row := range rows {
				if got, want := table.split([]string{"old", "cells"}, row), table.splitQuoted(nil, row); !slices.Equal(got, want) {
					t.Fatalf("%q is %q, want %q", row, got, want)
				}
			}
		}
	})
}
