package figure

import (
	"cmp"
	"math"
	"slices"
)

// spread pushes discs apart until their centres are that far from one another, and moves no other.
func spread(places [][2]float64, apart float64) {
	const rounds = 40
	order := inOrder(len(places))
	for range rounds {
		slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(places[a][0], places[b][0]), a-b) })
		worst := 0.0
		for i, a := range order {
			for _, b := range order[i+1:] {
				dx, dy := places[b][0]-places[a][0], places[b][1]-places[a][1]
				if dx > apart {
					break
				}
				distance := math.Sqrt(dx*dx + dy*dy)
				if distance >= apart {
					continue
				}
				worst = max(worst, apart-distance)
				if distance < 1e-3 { // any direction will do that differs from pair to pair
					dy, dx = math.Sincos(float64(a + 2*b))
				} else {
					dx, dy = dx/distance, dy/distance
				}
				push := 0.55 * (apart - distance)
				places[a] = [2]float64{places[a][0] - push*dx, places[a][1] - push*dy}
				places[b] = [2]float64{places[b][0] + push*dx, places[b][1] + push*dy}
			}
		}
		if worst < apart/20 {
			return
		}
	}
}
