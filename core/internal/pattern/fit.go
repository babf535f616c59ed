package pattern

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const mostSteps = 20

// sample is runs of several segments, each split into its mean and its departures from that.
type sample struct {
	runs       []points
	means      [][]float64
	departures [][]float64 // of all runs
	weights    []float64   // theirs
	squares    float64     // their weighted sum
}

func newSample(runs []points) *sample {
	s := &sample{runs: runs}
	for _, run := range runs {
		mean := make([]float64, len(run.edges[0]))
		for i, x := range run.edges {
			floats.AddScaled(mean, run.weights[i]/floats.Sum(run.weights), x)
		}
		s.means, s.weights = append(s.means, mean), append(s.weights, run.weights...)
		for i, x := range run.edges {
			departure := floats.SubTo(make([]float64, len(x)), x, mean)
			s.departures, s.squares = append(s.departures, departure), s.squares+run.weights[i]*floats.Dot(departure, departure)
		}
	}
	return s
}

// fit returns the best of several searches for k patterns, each of which alternates between labels and centres.
func (s *sample) fit(k, searches int, rng *rand.Rand) (best Set) {
	least := math.Inf(1)
	for range searches {
		var set Set
		var missed float64
		labels := s.seed(k, rng)
		for step, last := 0, []int(nil); step < mostSteps && !slices.Equal(labels, last); step++ {
			set, missed = s.centres(labels, k)
			last, labels = labels, set.assignAll(s.runs)
		}
		if missed < least {
			best, least = set, missed
		}
	}
	return best
}

func (s Set) assignAll(runs []points) (labels []int) {
	products := s.products()
	for _, run := range runs {
		labels = append(labels, s.against(run, products).best(s.Firmness)...)
	}
	return labels
}

// seed labels the departures by the nearest of k that are drawn far apart, as in k-means++.
func (s *sample) seed(k int, rng *rand.Rand) []int {
	labels, nearest, odds := make([]int, len(s.weights)), slices.Repeat([]float64{math.Inf(1)}, len(s.weights)), slices.Clone(s.weights)
	for p := range k {
		at := 0
		for left := rng.Float64()*floats.Sum(odds) - odds[0]; left > 0 && at+1 < len(odds); left -= odds[at] {
			at++
		}
		drawn := s.departures[at]
		length := floats.Dot(drawn, drawn)
		for i, x := range s.departures {
			if distance := floats.Dot(x, x) - 2*floats.Dot(x, drawn) + length; distance < nearest[i] {
				labels[i], nearest[i], odds[i] = p, distance, s.weights[i]*distance
			}
		}
	}
	return labels
}

// centres returns the least-squares patterns for the labels, with each run's offset left
// free, and the squares that they leave. The offsets' mean is made zero.
func (s *sample) centres(labels []int, k int) (set Set, missed float64) {
	size := len(s.means[0])
	sums, normal, shares := table(k, size), table(k, k), table(len(s.runs), k)
	for i, p := range labels {
		floats.AddScaled(sums[p], s.weights[i], s.departures[i])
	}
	for r, run := range s.runs {
		total := floats.Sum(run.weights)
		for i, w := range run.weights {
			shares[r][labels[i]] += w / total
		}
		for p, share := range shares[r] {
			normal[p][p] += total * share
			floats.AddScaled(normal[p], -total*share, shares[r])
		}
		labels = labels[len(run.weights):]
	}
	set.Centres, missed = solve(normal, sums), s.squares
	for p, centre := range set.Centres {
		missed -= floats.Dot(centre, sums[p])
	}

	offsets, shift := make([][]float64, len(s.runs)), make([]float64, size)
	for r, mean := range s.means {
		offsets[r] = slices.Clone(mean)
		for p, share := range shares[r] {
			floats.AddScaled(offsets[r], -share, set.Centres[p])
		}
		floats.AddScaled(shift, 1/float64(len(s.runs)), offsets[r])
	}
	for _, centre := range set.Centres {
		floats.Add(centre, shift)
	}
	noise, spread := max(missed, 1e-9)/float64(len(s.weights)-len(s.runs)), 0.0
	for r, offset := range offsets {
		floats.Sub(offset, shift)
		spread += floats.Dot(offset, offset)/float64(max(len(s.runs)-1, 1)) - noise/floats.Sum(s.runs[r].weights)/float64(len(s.runs))
	}
	set.Firmness = noise / max(spread, noise/1e4)
	return set, missed
}

// solve returns the shortest x with a x = b, for a positive semidefinite a, which it overwrites.
func solve(a, b [][]float64) (x [][]float64) {
	const ridge = 1e-3 // frames
	for p := range a {
		a[p][p] += ridge
		x = append(x, slices.Clone(b[p]))
	}
	for p := range a {
		floats.Scale(1/a[p][p], x[p])
		floats.Scale(1/a[p][p], a[p])
		for q := range a {
			if q != p {
				floats.AddScaled(x[q], -a[q][p], x[p])
				floats.AddScaled(a[q], -a[q][p], a[p])
			}
		}
	}
	return x
}

func table(rows, columns int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, rows*columns), columns))
}
