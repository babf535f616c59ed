package paired

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// draw returns noise whose columns are correlated, with a shift in the first.
func draw(rng *rand.Rand, rows, columns int, shift float64) [][]float64 {
	differences := make([][]float64, rows)
	for r := range differences {
		shared := rng.NormFloat64()
		for range columns {
			differences[r] = append(differences[r], shared+rng.NormFloat64())
		}
		differences[r][0] += shift
	}
	return differences
}

func TestMatchesEnumerationOfStudentsT(t *testing.T) {
	const rows, columns = 7, 5
	rng := rand.New(rand.NewPCG(1, 1))
	differences := draw(rng, rows, columns, 2.5)
	absT := func(pattern int) (all []float64) {
		for c := range columns {
			var column []float64
			for r, row := range differences {
				column = append(column, row[c]*float64(1-2*(pattern>>r&1)))
			}
			mean, sd := stat.MeanStdDev(column, nil)
			all = append(all, math.Abs(mean/sd))
		}
		return all
	}
	got, flips := Test(differences, rng)
	for c, observed := range absT(0) {
		want := 0.0
		for pattern := range 1 << rows {
			if slices.Max(absT(pattern)) >= observed-1e-12 {
				want += 1.0 / (1 << rows)
			}
		}
		if got[c] != want || flips != 64 {
			t.Errorf("column %d: p is %v of %d flips, want %v", c, got[c], flips, want)
		}
	}
}

func TestHoldsItsLevelAndFindsAShift(t *testing.T) {
	const studies = 400
	rng, alarms := rand.New(rand.NewPCG(2, 2)), 0
	for range studies {
		if p, _ := Test(draw(rng, 20, 15, 0), rng); slices.Min(p) <= 0.05 {
			alarms++
		}
	}
	if alarms < 8 || alarms > 34 { // three standard deviations about 20
		t.Errorf("%d false alarms in %d studies", alarms, studies)
	}
	differences := draw(rng, 40, 15, 2)
	for _, row := range differences {
		row[1] = 0
	}
	if p, _ := Test(differences, rng); p[0] > 0.001 || p[1] != 1 {
		t.Errorf("a large shift has p = %v, and no difference at all %v", p[0], p[1])
	}
}
