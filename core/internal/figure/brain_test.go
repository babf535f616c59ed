package figure

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"brainstates/core/internal/anatomy"
	"brainstates/core/internal/result"
)

func TestNoNodeHidesAnother(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, nodes := range []int{35, 400, 1000} {
		places, apart := make([][2]float64, nodes), 2.1*min(4.3, 29/math.Sqrt(float64(nodes)))
		for i := range nodes / 2 { // as both hemispheres seen from the side
			places[2*i] = [2]float64{150 * rng.Float64(), 90 * rng.Float64()}
			places[2*i+1] = places[2*i]
		}
		before := slices.Clone(places)
		spread(places, apart)
		for a, p := range places {
			if moved := math.Hypot(p[0]-before[a][0], p[1]-before[a][1]); moved > 2*apart {
				t.Errorf("of %d nodes, one moves %.1f mm", nodes, moved)
			}
			for _, q := range places[:a] {
				if distance := math.Hypot(p[0]-q[0], p[1]-q[1]); distance < 0.9*apart {
					t.Errorf("of %d nodes, two lie %.2f of a diameter apart", nodes, distance/apart)
				}
			}
		}
	}
}

func TestViewsPutLeftOnTheLeft(t *testing.T) {
	leftFront := anatomy.Point{-50, 40, 8}
	for camera, want := range map[Camera][2]bool{fromLeft: {true, false}, fromAbove: {true, true}, fromRight: {false, false}, {Azimuth: 90}: {false, false}} {
		if x, y := (viewport{camera.axes(), 0, 0, 1}).at(leftFront); (x < 0) != want[0] || (y < -1) != want[1] {
			t.Errorf("%v draws it at %.0f, %.0f", camera, x, y)
		}
	}
}

// The template reaches from −72 to 72, −106 to 74 and −70 to 84 mm.
func TestOutlinesHaveTheTemplatesSize(t *testing.T) {
	for camera, want := range map[Camera][2]float64{fromLeft: {180, 154}, fromAbove: {144, 180}} {
		var xs, ys []float64
		for _, part := range anatomy.Load().Parts {
			for _, p := range (viewport{camera.axes(), 0, 0, 1}).silhouette(&part) {
				xs, ys = append(xs, p[0]), append(ys, p[1])
			}
		}
		if width, height := slices.Max(xs)-slices.Min(xs), slices.Max(ys)-slices.Min(ys); math.Abs(width-want[0]) > 5 || math.Abs(height-want[1]) > 5 {
			t.Errorf("%v sees %.0f by %.0f mm", camera, width, height)
		}
	}
}

func TestStrongestAgreesWithSorting(t *testing.T) {
	rng, edges := rand.New(rand.NewPCG(1, 1)), make([]float64, 30*29/2)
	for i := range edges {
		edges[i] = math.Tanh(rng.NormFloat64())
	}
	matrix := result.Square(edges, 30, 1)
	slices.SortFunc(edges, func(a, b float64) int { return int(math.Copysign(1, math.Abs(b)-math.Abs(a))) })
	for _, count := range []int{1, 40, len(edges)} {
		if !slices.EqualFunc(strongest(matrix, count), edges[:count], func(l Link, want float64) bool { return l.Weight == want }) {
			t.Errorf("the strongest %d differ", count)
		}
	}
}

func TestShortNames(t *testing.T) {
	for _, c := range [][2][]string{
		{{"7Networks_LH_Vis_1", "7Networks_RH_Vis_1"}, {"LH_Vis_1", "RH_Vis_1"}},
		{{"atlas.Insula", "atlas.Inferior"}, {"Insula", "Inferior"}},
		{{"node 1", "node 2"}, {"node 1", "node 2"}},
		{{"a_", "a_b"}, {"a_", "a_b"}},
	} {
		if got := ShortNames(c[0]); !slices.Equal(got, c[1]) {
			t.Errorf("got %q, want %q", got, c[1])
		}
	}
}
