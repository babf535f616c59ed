package arrayfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// size returns the rows and columns of a family that is a cell array with several of both, or zeros.
func (f family) size() (rows, columns int) {
	for _, a := range f.arrays {
		rows, columns = max(rows, a.Row), max(columns, a.Column)
	}
	if rows < 2 || columns < 2 || rows*columns != len(f.arrays) {
		return 0, 0
	}
	return rows, columns
}

// sides returns the columns of such an array as families, or its rows if those are fewer.
// They are likely the conditions.
func (f family) sides() (sides []family) {
	rows, columns := f.size()
	for i := 1; i <= min(rows, columns); i++ {
		index, place := fmt.Sprintf(":,%d", i), func(a Array) int { return a.Column }
		if rows < columns {
			index, place = fmt.Sprintf("%d,:", i), func(a Array) int { return a.Row }
		}
		arrays := slices.DeleteFunc(slices.Clone(f.arrays), func(a Array) bool { return place(a) != i })
		sides = append(sides, family{strings.Replace(f.name, ":", index, 1), arrays})
	}
	return sides
}

// byPlace puts the arrays in the order of their rows and columns, and returns labels such as r2c1.
func (f family) byPlace() (labels []string) {
	slices.SortStableFunc(f.arrays, func(a, b Array) int { return cmp.Or(a.Row-b.Row, a.Column-b.Column) })
	for _, a := range f.arrays {
		labels = append(labels, fmt.Sprintf("r%dc%d", a.Row, a.Column))
	}
	return labels
}
