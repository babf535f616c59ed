package principal

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

func TestComponentsAreThoseOfAWholeDecomposition(t *testing.T) {
	const nodes, frames, count = 60, 300, 6
	rng, values := rand.New(rand.NewPCG(1, 1)), make([]float64, nodes*frames)
	for i := range values {
		values[i] = rng.NormFloat64() / math.Sqrt(float64(1+i%nodes))
	}
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, mat.NewDense(frames, nodes, values), nil)
	var eigen mat.EigenSym
	var want mat.Dense
	eigen.Factorize(&covariance, true)
	eigen.VectorsTo(&want)
	vectors, variances := Components(slices.Collect(slices.Chunk(mat.DenseCopyOf(&covariance).RawMatrix().Data, nodes)), count)
	if len(vectors) != count {
		t.Fatalf("got %d components", len(vectors))
	}
	for k, vector := range vectors {
		cosine := math.Abs(floats.Dot(vector, mat.Col(nil, nodes-1-k, &want)))
		if math.Abs(variances[k]-eigen.Values(nil)[nodes-1-k]) > 1e-9 || math.Abs(cosine-1) > 1e-6 {
			t.Errorf("component %d has the variance %g and the cosine %g", k+1, variances[k], cosine)
		}
	}
}
