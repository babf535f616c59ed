package source

import (
	"slices"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/notice"
)

// hasRepeatingKeys reports whether a narrow table has a column that counts the same
// round again and again, and another that changes from one round to the next.
func hasRepeatingKeys(g *grid) bool {
	const mostColumns, enough = 12, 200
	if g.width < 3 || g.width > mostColumns || len(g.rows) < leastFrames {
		return false
	}
	first := 0
	if isWords(g.cells(0)) {
		first = 1
	}
	var rows [][]string
	at := func(r, c int) string {
		for len(rows) <= r {
			rows = append(rows, append(slices.Clip(g.cells(first+len(rows))), make([]string, g.width)...))
		}
		return rows[r][c]
	}
	length := min(len(g.rows)-first, 1<<16)
	for slow := range g.width {
		round := 1
		for round < length && at(round, slow) == at(0, slow) {
			round++
		}
		for fast := 0; fast < g.width && round > 1 && 2*round <= length; fast++ {
			repeats := at(0, fast) != at(1, fast) && count([]string{at(0, slow), at(0, fast)}, delimited.Missing) == 0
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

// isLong reports whether a narrow table has a value a row, and columns that say whose it is.
func isLong(g *grid) bool {
	header := g.cells(0)
	if g.width > 12 || g.width < 3 || len(g.rows) < 8 || count(header, delimited.Text) < g.width-1 {
		return false
	}
	node := anyColumn(header, "region", "roi", "node", "parcel", "name", "label", "variable", "channel", "source", "node_a")
	if node < 0 || node >= g.width {
		return false
	}
	seen := map[string]bool{}
	for r := 1; r < len(g.rows); r++ {
		if cells := g.cells(r); node < len(cells) {
			seen[cells[node]] = true
		}
	}
	_, placed := placeColumns(header)
	return !placed && 3*len(seen) < len(g.rows)
}

func longTable(first []string) *Problem {
	return notice.LongTable(first)
}
