package hmm

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"

	"brainstates/core/internal/model/vector"
)

// The steps are uneven, as gaps and other TRs make them. The twin takes the exponential of the rate matrix.
func TestChainIsThatOfEnumeration(t *testing.T) {
	const k, dwell, power = 3, 5.0, 0.4
	rng, times := rand.New(rand.NewPCG(1, 1)), []float64{0, 1, 2, 9, 9.5, 10}
	c := chain{k: k}
	evidence := c.extend(times)
	for at := range evidence {
		evidence[at] = 4*rng.NormFloat64() - 50
	}
	transition := func(from, to int, gap float64) float64 {
		rates := mat.NewDense(k, k, slices.Repeat([]float64{gap / dwell / (k - 1)}, k*k))
		for p := range k {
			rates.Set(p, p, -gap/dwell)
		}
		var after mat.Dense
		after.Exp(rates)
		return after.At(from, to)
	}
	total, want := 0.0, make([]float64, len(evidence))
	for _, path := range combin.Cartesian(slices.Repeat([]int{k}, len(times))) {
		weight := 1.0 / k
		for step, p := range path {
			weight *= math.Exp(power * evidence[step*k+p])
			if step > 0 {
				weight *= transition(path[step-1], p, times[step]-times[step-1])
			}
		}
		total += weight
		for step, p := range path {
			want[step*k+p] += weight
		}
	}
	floats.Scale(1/total, want)
	if got := c.forward(power, dwell); math.Abs(got-math.Log(total)) > 1e-9 {
		t.Errorf("the log likelihood is %v, want %v", got, math.Log(total))
	}
	if got := c.backward(); !floats.EqualApprox(got, want, 1e-9) {
		t.Errorf("got %.4f, want %.4f", got, want)
	}
}

type normal struct {
	mean       []float64
	covariance *mat.SymDense
}

// expectedLog returns the mean log density of n, less its constant, over another Gaussian or at a point.
func (n normal) expectedLog(over normal) float64 {
	var factor mat.Cholesky
	factor.Factorize(n.covariance)
	distance := stat.Mahalanobis(mat.NewVecDense(len(n.mean), over.mean), mat.NewVecDense(len(n.mean), n.mean), &factor)
	sum := distance*distance + factor.LogDet()
	if over.covariance != nil {
		var ratio mat.Dense
		_ = factor.SolveTo(&ratio, over.covariance)
		sum += ratio.Trace()
	}
	return -sum / 2
}

// gaussian returns a random one, and its moments.
func gaussian(d int, rng *rand.Rand) (normal, []float32) {
	frames, mean := mat.NewDense(3*d, d, nil), make([]float64, d)
	frames.Apply(func(int, int, float64) float64 { return rng.NormFloat64() }, frames)
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, frames, nil)
	moments := []float32{1}
	for i := range d {
		mean[i] = 0.5 * rng.NormFloat64()
		moments = append(moments, float32(mean[i]))
		for j := range i + 1 {
			moments = append(moments, float32(covariance.At(i, j)+mean[i]*mean[j]))
		}
	}
	return normal{mean, &covariance}, moments
}

func noise(frames, d int, rng *rand.Rand) Run {
	run := Run{Scores: vector.NewTable(frames, d), Pace: 1, Dependence: 1}
	for t := range frames {
		run.Frames = append(run.Frames, t)
		for j := range d {
			run.Scores.Row(t)[j] = float32(rng.NormFloat64())
			if t > 0 {
				run.Scores.Row(t)[j] += 0.6 * run.Scores.Row(t - 1)[(j+1)%d]
			}
		}
	}
	return run
}

func TestEvidenceIsTheGaussianLikelihoodOfDirections(t *testing.T) {
	const d = 5
	rng := rand.New(rand.NewPCG(2, 2))
	pattern, moments := gaussian(d, rng)
	run := noise(6, d, rng)
	run.Frames = []int{0, 1, 3, 4, 5, 13} // in blocks of 3, 2 and 1
	want := make([]float64, 3)
	for at, block := range []int{0, 0, 0, 1, 1, 2} {
		x := make([]float64, d)
		for j := range x {
			x[j] = float64(run.Scores.Row(at)[j])
		}
		floats.Scale(math.Sqrt(d)/floats.Norm(x, 2), x)
		want[block] += pattern.expectedLog(normal{mean: x}) - 0.5
	}
	own, got := newBlocks(run, 4, blocks{}), make([]float64, 3)
	vector.Dots(got, own.moments, weightsOf([][]float32{moments}))
	if !floats.EqualApprox(got, want, 1e-4) || !slices.Equal(own.times, []float64{0, 4, 12}) {
		t.Errorf("got %v at %v, want %v", got, own.times, want)
	}
}

func TestSeparationIsTheDivergence(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	own, pattern := gaussian(4, rng)
	all, pooled := gaussian(4, rng)
	moved := normal{own.mean, all.covariance}
	got, whole, ofMean := separation(pattern, pooled), own.expectedLog(own)-all.expectedLog(own), moved.expectedLog(moved)-all.expectedLog(moved)
	if math.Abs(got.Activation-ofMean) > 1e-4 || math.Abs(got.Activation+got.Connectivity-whole) > 1e-4 {
		t.Errorf("got %+v, want %v of %v", got, ofMean, whole)
	}
}

func TestCopiesKeepEveryLaggedCovariance(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for _, frames := range []int{50, 61} {
		run := noise(frames, 3, rng)
		other := phaseRandomised(run, 1, rng)[0]
		product := func(r Run, i, j, lag int) (sum float64) {
			for t := range frames {
				sum += float64(r.Scores.Row(t)[i] * r.Scores.Row((t + lag) % frames)[j])
			}
			return sum
		}
		for _, at := range combin.Cartesian([]int{3, 3, frames}) {
			if got, want := product(other, at[0], at[1], at[2]), product(run, at[0], at[1], at[2]); math.Abs(got-want) > 1e-3 {
				t.Fatalf("%d frames, at %v: got %v, want %v", frames, at, got, want)
			}
		}
		if slices.Equal(other.Scores.Data, run.Scores.Data) {
			t.Error("the copy is the run")
		}
	}
}

func TestPatternsMustPassBothChecks(t *testing.T) {
	for _, c := range []struct {
		name   string
		trials []Trial
		k      int
		found  bool
	}{
		{"stable, and stationary", []Trial{{K: 2, P: 0.4, Stability: 0.9}, {K: 3, P: 0.2, Stability: 0.8}}, 3, false},
		{"changing, and unstable", []Trial{{K: 2, Stability: 0.2}, {K: 3, Stability: 0.1}}, 2, false},
		{"significant only before correction", []Trial{{K: 2, P: 0.04, Stability: 0.9}, {K: 3, P: 0.9}}, 2, false},
		{"levelling off", []Trial{{K: 2, Excess: 1, Stability: 0.9}, {K: 3, Excess: 2, Stability: 0.9}, {K: 4, Excess: 2.05, Stability: 0.7}}, 3, true},
	} {
		if got, found := Choose(c.trials); got.K != c.k || found != c.found {
			t.Errorf("%s: got %d, %v", c.name, got.K, found)
		}
	}
}
