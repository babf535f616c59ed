package source

import (
	"fmt"

	"brainstates/core/internal/delimited"
	"brainstates/internal/words"
)

// Places is a table of nodes: their names, their coordinates, or both.
type Places struct {
	Names       []string     // or nil
	Coordinates [][3]float64 // in MNI millimetres, or nil
}

// anyColumn returns where a header has the first of these names that it has, or -1.
func anyColumn(header []string, names ...string) int {
	for _, name := range names {
		if c := column(header, name); c >= 0 {
			return c
		}
	}
	return -1
}

// placeColumns returns the columns of x, y and z, if the header is that of coordinates.
func placeColumns(header []string) (axes [3]int, found bool) {
	axes = [3]int{column(header, "x"), column(header, "y"), column(header, "z")}
	return axes, len(header) < 12 && min(axes[0], axes[1], axes[2]) >= 0
}

// readPlaces reads a table whose header has x, y and z, or without a header a
// BrainNet .node file: x, y, z, colour, size and name.
func readPlaces(table *delimited.Table, headed bool) (content, *Problem) {
	first := table.Cells(table.Rows[0])
	g, rows, axes, name := grid{table: table}, table.Rows, [3]int{0, 1, 2}, 5
	if headed {
		g.header, rows, name = first, rows[1:], anyColumn(first, "name", "label", "region", "roi", "node")
		axes, _ = placeColumns(first)
	}
	places := &Places{}
	for _, row := range rows {
		cells := table.Cells(row)
		if count(cells, delimited.Missing) == len(cells) {
			continue
		}
		if len(cells) != len(first) || len(cells) < 3 {
			return content{}, refuse(fmt.Sprintf("line %d", row.Line), "This row has %s where there should be %d. Correct the row or leave the coordinates out.",
				words.Count(len(cells), "cell"), max(len(first), 3))
		}
		var at [3]float64
		for axis, c := range axes {
			var is delimited.Content
			if at[axis], is = delimited.Number(cells[c]); !is.IsNumber() {
				return content{}, refuse(g.place(row, c), "%s is not a coordinate in millimetres. Correct the cell or leave the coordinates out.", words.Quote(cells[c]))
			}
		}
		places.Coordinates = append(places.Coordinates, at)
		if name >= 0 && name < len(cells) && (headed || cells[name] != "-") {
			places.Names = append(places.Names, cells[name])
		}
	}
	if len(places.Coordinates) == 0 {
		return content{}, unrelated("It is a table of nodes without nodes.")
	}
	if len(places.Names) != len(places.Coordinates) {
		places.Names = nil
	}
	found := content{places: places}
	if table.Legacy {
		found.guesses = append(found.guesses, legacyGuess)
	}
	return found, nil
}
