package hmm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"brainstates/core/internal/model/principal"
	"brainstates/core/internal/model/vector"
)

// Space is the leading principal components of a cohort, each scaled to give unit variance.
type Space [][]float32

// Covariance sums the products of standardised runs, one run at a time.
type Covariance struct {
	sums                [][]float64
	frames, independent float64
}

// tableOf returns rows of equal length in single precision.
func tableOf[T float32 | float64](rows [][]T) vector.Table {
	table := vector.NewTable(len(rows), len(rows[0]))
	for i, row := range rows {
		into := table.Row(i)
		for j, v := range row {
			into[j] = float32(v)
		}
	}
	return table
}

func transposed(t vector.Table) vector.Table {
	out := vector.NewTable(t.N, t.Rows())
	for i := range t.Rows() {
		for j, v := range t.Row(i)[:t.N] {
			out.Data[j*out.Stride+i] = v
		}
	}
	return out
}

// scatter returns the sum of each row's products with itself, row after row.
func scatter(t vector.Table) []float64 {
	columns, sums := transposed(t), make([]float64, t.N*t.N)
	vector.Dots(sums, columns, columns)
	return sums
}

// Add takes in a run's kept frames, which are given frame after frame.
func (c *Covariance) Add(values []float64, nodes int) {
	run := tableOf(principal.Standardised(values, nodes))
	if c.sums == nil {
		c.sums = slices.Collect(slices.Chunk(make([]float64, nodes*nodes), nodes))
	}
	products := scatter(run)
	for i, row := range c.sums {
		floats.Add(row, products[i*nodes:][:nodes])
	}
	c.frames += float64(run.Rows())
	c.independent += float64(run.Rows()) / dependence(run)
}

// The bounds on the number of components. The last three were fitted to trials on task data.
const (
	mostComponents = 40
	// framesAComponent is the fewest frames of a subject for each, so that its covariance can be told.
	framesAComponent = 6
	// componentsARoot times the root of all independent frames is what patterns can be estimated in.
	// Patterns of a few subjects need not hold for others, and can have more.
	componentsARoot, componentsARootOfFew = 0.6, 1.3
)

// Space returns as many components as that many subjects' frames support.
func (c *Covariance) Space(subjects int) (space Space) {
	factor := componentsARoot
	if subjects < LeastSubjects {
		factor += (componentsARootOfFew - componentsARoot) / float64(subjects)
	}
	count := min(mostComponents, c.frames/float64(subjects)/framesAComponent, factor*math.Sqrt(c.independent))
	vectors, variances := principal.Components(c.sums, max(int(count), 2))
	for k, component := range vectors {
		if variances[k] < 1e-5*variances[0] { // which is rounding
			break
		}
		scaled := make([]float32, len(component))
		for i, v := range component {
			scaled[i] = float32(v / math.Sqrt(variances[k]/c.frames))
		}
		space = append(space, scaled)
	}
	return space
}

// Run is one recording in a [Space].
type Run struct {
	// Frames are those that are kept, rising. Scores has a row for each.
	Frames []int
	Scores vector.Table
	// Pace is the length of its frames, as a multiple of the cohort's usual one.
	Pace float64
	// Dependence is how many of its frames count as one, once it is aligned.
	Dependence float64
}

// Project returns a run's standardised frames in the space.
func (s Space) Project(standardised [][]float64, frames []int, pace float64) Run {
	scores := vector.NewTable(len(frames), len(s))
	vector.AddProduct(scores, tableOf(standardised), transposed(tableOf(s)))
	return Run{Frames: frames, Scores: scores, Pace: pace}
}

// Slice returns a run's kept frames from one position up to another.
func (r Run) Slice(from, to int) Run {
	r.Frames, r.Scores = r.Frames[from:to], r.Scores.Slice(from, to)
	r.Scores.Data = slices.Clone(r.Scores.Data)
	return r
}

// dependence returns 1 + 2 Σ ρ², by which smoothness swells the variance of a covariance
// (Bartlett's formula). ρ is the columns' joint autocorrelation at each lag.
func dependence(t vector.Table) float64 {
	const lags = 20
	product := func(lag int) float64 {
		var sum [1]float64
		flat := func(data []float32) vector.Table { return vector.Table{N: len(data), Stride: len(data), Data: data} }
		vector.Dots(sum[:], flat(t.Data[lag*t.Stride:]), flat(t.Data[:len(t.Data)-lag*t.Stride]))
		return sum[0]
	}
	sum, variance := 1.0, product(0)
	for lag := 1; lag <= min(lags, t.Rows()/4) && variance > 0; lag++ {
		rho := product(lag) / variance
		sum += 2 * rho * rho
	}
	return sum
}

// Align takes a subject's own covariance out of its runs, or else the patterns would be subjects.
// Its runs share one alignment, so they can still differ. Spikes are shortened on the way.
func Align(runs []Run) {
	for i := range runs {
		shortenSpikes(runs[i].Scores)
		runs[i].Dependence = dependence(runs[i].Scores)
	}
	whitening := whitening(runs)
	for i, run := range runs {
		aligned := vector.NewTable(run.Scores.Rows(), run.Scores.N)
		vector.AddProduct(aligned, run.Scores, whitening)
		shortenSpikes(aligned)
		runs[i].Scores, runs[i].Dependence = aligned, dependence(aligned)
	}
}

// whitening returns ((1 − λ) C + λ I)^(−1/2), where C is the runs' covariance scaled to a mean
// variance of 1. λ is the share of its distance from I that chance explains (Ledoit and Wolf, 2004).
func whitening(runs []Run) vector.Table {
	const leastShrinkage = 0.05
	d := runs[0].Scores.N
	sums, independent := make([]float64, d*d), 0.0
	for _, run := range runs {
		floats.Add(sums, scatter(run.Scores))
		independent += float64(len(run.Frames)) / run.Dependence
	}
	covariance := mat.NewSymDense(d, sums)
	floats.Scale(float64(d)/max(covariance.Trace(), 1e-30), sums)
	squares := floats.Dot(sums, sums)
	chance, distance := (float64(d*d)+squares)/independent, squares-float64(d)
	shrinkage := min(max(chance/max(distance, 1e-12), leastShrinkage), 1)

	out := vector.NewTable(d, d)
	var eigen mat.EigenSym
	if !eigen.Factorize(covariance, true) {
		panic("hmm: a subject's covariance is not finite")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for k, variance := range eigen.Values(nil) {
		scale := 1 / math.Sqrt((1-shrinkage)*variance+shrinkage)
		for i := range d {
			for j := range d {
				out.Row(i)[j] += float32(scale * vectors.At(i, k) * vectors.At(j, k))
			}
		}
	}
	return out
}

func squaredLength(row []float32) (sum float64) {
	for _, v := range row {
		sum += float64(v) * float64(v)
	}
	return sum
}

// shortenSpikes cuts each frame down to the length that one Gaussian frame in a thousand
// exceeds, as the median tells it, and centres the scores again.
func shortenSpikes(scores vector.Table) {
	lengths, gaussian := make([]float64, scores.Rows()), distuv.ChiSquared{K: float64(scores.N)}
	for t := range lengths {
		lengths[t] = squaredLength(scores.Row(t))
	}
	longest := slices.Sorted(slices.Values(lengths))[len(lengths)/2] * gaussian.Quantile(0.999) / gaussian.Quantile(0.5)
	means := make([]float64, scores.N)
	for t, length := range lengths {
		row, scale := scores.Row(t), 1.0
		if length > longest {
			scale = math.Sqrt(longest / length)
		}
		for j := range means {
			row[j] *= float32(scale)
			means[j] += float64(row[j]) / float64(len(lengths))
		}
	}
	for t := range lengths {
		for j, mean := range means {
			scores.Row(t)[j] -= float32(mean)
		}
	}
}
