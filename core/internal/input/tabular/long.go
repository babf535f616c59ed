package tabular

import (
	"slices"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
)

// HasRepeatingKeys reports whether a narrow table has a column that counts the same
// round again and again, and another that changes from one round to the next.
func HasRepeatingKeys(g *Grid) bool {
	const mostColumns, enough = 12, 200
	if g.Width < 3 || g.Width > mostColumns || len(g.Rows) < timeseries.LeastFrames {
		return false
	}
	first := 0
	if IsWords(g.Cells(0)) {
		first = 1
	}
	var rows [][]string
	at := func(r, c int) string {
		for len(rows) <= r {
			rows = append(rows, append(slices.Clip(g.Cells(first+len(rows))), make([]string, g.Width)...))
		}
		return rows[r][c]
	}
	length := min(len(g.Rows)-first, 1<<16)
	for slow := range g.Width {
		round := 1
		for round < length && at(round, slow) == at(0, slow) {
			round++
		}
		for fast := 0; fast < g.Width && round > 1 && 2*round <= length; fast++ {
			repeats := at(0, fast) != at(1, fast) && CountCells([]string{at(0, slow), at(0, fast)}, delimited.Missing) == 0
			for r := round; repeats && r < min(length, max(2*round, enough)); r++ {
				repeats = at(r, fast) == at(r-round, fast) && at(r, slow) == at(r-r%round, slow)
			}
			if repeats {
				return true
			}
		}
	}
	return false
}

// IsLong reports whether a narrow table has a value a row, and columns that say whose it is.
func IsLong(g *Grid) bool {
	header := g.Cells(0)
	if g.Width > 12 || g.Width < 3 || len(g.Rows) < 8 || CountCells(header, delimited.Text) < g.Width-1 {
		return false
	}
	node := AnyColumn(header, "region", "roi", "node", "parcel", "name", "label", "variable", "channel", "source", "node_a")
	if node < 0 || node >= g.Width {
		return false
	}
	seen := map[string]bool{}
	for r := 1; r < len(g.Rows); r++ {
		if cells := g.Cells(r); node < len(cells) {
			seen[cells[node]] = true
		}
	}
	_, placed := PlaceColumns(header)
	return !placed && 3*len(seen) < len(g.Rows)
}

func LongTable(first []string) *notice.Remark {
	return notice.LongTable(first)
}
