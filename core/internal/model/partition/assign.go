package partition

import (
	"math"
	"slices"
)

// assign gives each row a column of its own, so that the sum of their gains is the
// largest. There are at least as many columns as rows. It is the Hungarian method:
// rows join one by one, along the shortest augmenting path.
func assign(gain [][]float64) (columnOf []int) {
	if len(gain) == 0 {
		return nil
	}
	columns := len(gain[0])
	rowPrice, price := make([]float64, len(gain)), make([]float64, columns)
	columnOf, rowOf := make([]int, len(gain)), slices.Repeat([]int{-1}, columns)
	for start := range gain {
		distance, via, reached := slices.Repeat([]float64{math.Inf(1)}, columns), make([]int, columns), make([]bool, columns)
		nearest, far := -1, 0.0
		for row := start; row >= 0; row = rowOf[nearest] {
			nearest = -1
			for c := range columns {
				if reached[c] {
					continue
				}
				if d := far - gain[row][c] - rowPrice[row] - price[c]; d < distance[c] {
					distance[c], via[c] = d, row
				}
				if nearest < 0 || distance[c] < distance[nearest] {
					nearest = c
				}
			}
			reached[nearest], far = true, distance[nearest]
		}
		rowPrice[start] += far
		for c, row := range rowOf {
			if reached[c] && row >= 0 {
				rowPrice[row] += far - distance[c]
				price[c] -= far - distance[c]
			}
		}
		for row := -1; row != start; {
			row = via[nearest]
			rowOf[nearest] = row
			columnOf[row], nearest = nearest, columnOf[row]
		}
	}
	return columnOf
}
