package hierarchy

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/model/blockmodel"
)

var blocks = []float64{0.5, 0.1, -0.1, 0.1, 0.4, 0.2, -0.1, 0.2, 0.6}

func covariance(labels []int) *mat.SymDense {
	c := mat.NewSymDense(len(labels), nil)
	for i, a := range labels {
		for j, b := range labels {
			c.SetSym(i, j, blocks[3*a+b])
		}
		c.SetSym(i, i, 1)
	}
	return c
}

func matrix(m mat.Matrix) blockmodel.Matrix {
	n, _ := m.Dims()
	return blockmodel.Matrix{N: n, Data: mat.DenseCopyOf(m).RawMatrix().Data}
}

func draw(labels []int, frames int, rng *rand.Rand) blockmodel.Matrix {
	var root mat.Cholesky
	var values mat.Dense
	var x mat.SymDense
	root.Factorize(covariance(labels))
	white := mat.NewDense(frames, len(labels), nil)
	white.Apply(func(int, int, float64) float64 { return rng.NormFloat64() }, white)
	values.Mul(white, root.RawU())
	stat.CorrelationMatrix(&x, &values, nil)
	return matrix(&x)
}

func TestLikelihoodsAreThoseOfTheWholeGaussian(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	x := draw([]int{0, 0, 1, 1, 2, 2, 0}, 12, rng)
	whole := func(labels []int) float64 {
		var solved mat.Dense
		if err := solved.Solve(covariance(labels), mat.NewDense(x.N, x.N, x.Data)); err != nil {
			t.Fatal(err)
		}
		return -(math.Log(mat.Det(covariance(labels))) + mat.Trace(&solved)) / 2
	}
	r, got := newRun(x, make([]int, x.N), 3, blocks), make([]float64, 3)
	for range 60 { // through empty communities and lone nodes
		i := rng.IntN(x.N)
		r.logLikelihoods(i, got)
		for label := range 3 {
			other := slices.Clone(r.labels)
			other[i] = label
			if want := whole(other) - whole(r.labels); math.Abs(got[label]-got[r.labels[i]]-want) > 1e-9 {
				t.Fatalf("labels %v, node %d to %d: %g, want %g", r.labels, i, label, got[label]-got[r.labels[i]], want)
			}
		}
		r.move(i, rng.IntN(3))
	}
}

func TestThePriorLearnsWhichNodesVary(t *testing.T) {
	rng, group := rand.New(rand.NewPCG(2, 2)), slices.Repeat([]int{0, 1, 2}, 6)
	m := New(matrix(covariance(group)), group, 3)
	var runs [][]float64
	for run := range 200 {
		own := slices.Clone(group)
		if run%5 < 2 {
			own[0] = 1
		}
		_, likelihoods := m.Fit(draw(own, 20, rng), 19)
		runs = append(runs, likelihoods)
	}
	m = m.Learn(runs)
	if math.Abs(m.Prior[1]-0.4) > 0.08 {
		t.Errorf("a node that is in the second community in 40%% of runs has %v", m.Prior[:3])
	}
	for i := 1; i < len(group); i++ {
		if m.Prior[3*i+group[i]] < 0.93 {
			t.Errorf("node %d never varies, and has %v", i, m.Prior[3*i:][:3])
		}
	}
}

func TestDependenceOfAnAutoregression(t *testing.T) {
	rng, values := rand.New(rand.NewPCG(3, 3)), make([]float64, 4*20_000)
	for at := 4; at < len(values); at++ {
		values[at] = 0.7*values[at-4] + rng.NormFloat64()
	}
	if got, want := Dependence(values, 4), (1+0.49)/(1-0.49); math.Abs(got-want) > 0.1 {
		t.Errorf("got %g, want %g", got, want)
	}
}
