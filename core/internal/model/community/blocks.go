package community

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/vector"
)

// tail is the chance on each side of a 95% interval.
const tail = 0.025

// Estimate is a value with its 95% interval, or all NaN where it is undefined.
type Estimate struct{ Value, Low, High float64 }

var undefined = Estimate{math.NaN(), math.NaN(), math.NaN()}

// Blocks holds the mean and the variance of k x k blocks, row after row.
type Blocks struct{ Mean, Variance []Estimate }

func newBlocks(k int) Blocks { return Blocks{make([]Estimate, k*k), make([]Estimate, k*k)} }

// offDiagonal returns the blocks of x without its diagonal. A community's own
// block holds both triangles, as in the model.
func offDiagonal(x blockmodel.Matrix, labels []int, k int) []blockmodel.Block {
	// Row a of these has, for each node, its entries toward the later members of a.
	n, sizes := len(labels), make([]int, k)
	sums, squares := make([]float64, k*n), make([]float64, k*n)
	for i, a := range labels {
		vector.AddWithSquares(sums[a*n:], squares[a*n:], x.Row(i)[:i], 1)
		sizes[a]++
	}
	blocks := make([]blockmodel.Block, k*k)
	for a := range k {
		for j, b := range labels {
			blocks[a*k+b].Sum += sums[a*n+j]
			blocks[a*k+b].Squares += squares[a*n+j]
		}
	}
	for a := range k {
		for b := range a + 1 {
			one, mirror, count := blocks[a*k+b], blocks[b*k+a], sizes[a]*sizes[b]
			if a == b {
				count -= sizes[a]
			}
			whole := blockmodel.Block{Count: count, Sum: one.Sum + mirror.Sum, Squares: one.Squares + mirror.Squares}
			blocks[a*k+b], blocks[b*k+a] = whole, whole
		}
	}
	return blocks
}

// Posterior returns each block's posterior means and credible intervals, given x
// and the labels, and leaving the diagonal out:
//
//	σ² ~ InvGamma(νₙ/2, ρₙ/2)    μ ~ ξₙ + √(κₙ²ρₙ/νₙ) Student-t(νₙ)
func Posterior(prior blockmodel.Prior, x blockmodel.Matrix, labels []int, k int) Blocks {
	out := newBlocks(k)
	for at, block := range offDiagonal(x, labels, k) {
		out.Mean[at], out.Variance[at] = undefined, undefined
		if block.Count == 0 {
			continue
		}
		post := prior.Update(block)
		half := math.Sqrt(post.Kappa2*post.Rho/post.Nu) * student(post.Nu)
		out.Mean[at] = Estimate{post.Xi, post.Xi - half, post.Xi + half}
		if variance := (distuv.InverseGamma{Alpha: post.Nu / 2, Beta: post.Rho / 2}); post.Nu > 2 {
			out.Variance[at] = Estimate{variance.Mean(), variance.Quantile(tail), variance.Quantile(1 - tail)}
		}
	}
	return out
}

// student returns how many scales the 95% interval of Student's t reaches to each side.
func student(degrees float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: degrees}.Quantile(1 - tail)
}
