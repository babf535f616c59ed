package curve

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"brainstates/internal/testkit"
)

var nan = math.NaN()

func TestCDE(t *testing.T) {
	got := CDE([]float64{nan, 1, 2, 4, 8, 16, 32, nan}, 4)
	if want := []float64{nan, nan, nan, 15, 30, nan, nan, nan}; !floats.Same(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestGroupHasNoStepWhereARunEnds(t *testing.T) {
	group := NewGroup(5)
	group.Add([]float64{nan, 1, 1, 1, 1})
	group.Add([]float64{nan, 5, 5})
	group.Add([]float64{nan, nan})
	if mean, runs := group.Mean(); !floats.Same(mean, []float64{nan, 3, 3, 3, 3}) || !slices.Equal(runs, []int{0, 2, 2, 1, 1}) {
		t.Errorf("got %v from %v runs", mean, runs)
	}
}

func frames(extrema []Extremum) (maxima, minima []int) {
	for _, e := range extrema {
		if e.Maximum {
			maxima = append(maxima, e.Frame+1)
		} else {
			minima = append(minima, e.Frame+1)
		}
	}
	return maxima, minima
}

// through returns straight lines through the points frame, value, frame, value.
func through(points ...float64) (values []float64) {
	for i := 2; i < len(points); i += 2 {
		values = append(values, floats.Span(make([]float64, int(points[i]-points[i-2])+1), points[i-1], points[i+1])[1:]...)
	}
	return values
}

func TestCleanedExtrema(t *testing.T) {
	for name, c := range map[string]struct {
		values         []float64
		maxima, minima []int
	}{
		"ends are neither":     {through(0, 0, 30, 1), nil, nil},
		"nor those of a gap":   {[]float64{1, 2, nan, 3, 1}, nil, nil},
		"a level top":          {[]float64{0, 1, 1, 1, 0}, []int{3}, nil},
		"a level step":         {[]float64{0, 1, 1, 2}, nil, nil},
		"eight frames apart":   {through(0, 0, 10, 1, 18, 0.5, 30, 2), []int{10}, []int{18}},
		"a balanced chain":     {through(0, 0, 10, 1, 17, 0.5, 30, 2), nil, nil},
		"a chain of maxima":    {through(0, 0, 10, 1, 14, 0.5, 20, 2, 40, 0), []int{20}, nil},
		"a chain of minima":    {through(0, 3, 10, 0, 14, 2, 20, 1, 40, 3), nil, []int{10}},
		"a shallow pair":       {through(0, 0, 10, 1, 20, 0.999, 30, 2, 40, 0), []int{30}, nil},
		"no chain across gaps": {[]float64{0, 1, 0, nan, 0, 1, 0}, []int{2, 6}, nil},
	} {
		if maxima, minima := frames(Clean(Extrema(c.values))); !slices.Equal(maxima, c.maxima) || !slices.Equal(minima, c.minima) {
			t.Errorf("%s: got %v and %v, want %v and %v", name, maxima, minima, c.maxima, c.minima)
		}
	}
}

func TestAuthorsCurveGivesThePapersLists(t *testing.T) {
	maxima, minima := frames(Clean(Extrema(testkit.Column(t, testkit.Data(t, "hcp-wm/reference/cde_K3_W30.tsv"), "group"))))
	if !slices.Equal(maxima, []int{68, 107, 165, 206, 265, 306, 356}) || !slices.Equal(minima, []int{41, 76, 140, 175, 239, 278, 334, 375}) {
		t.Errorf("got %v and %v", maxima, minima)
	}
}
