package hmm

import (
	"math"

	"brainstates/core/internal/model/vector"
)

// blockFrames is how many frames are scored as one while patterns are fitted. A tempered
// likelihood hardly changes its mind within so few, and the work falls by as many times.
const blockFrames = 4

// momentCount returns the length of the moments of d scores. Those are the lower triangle, row
// after row, of z zᵀ with z = (1, x): the count, and then each score's sum and its products.
func momentCount(d int) int { return (d + 1) * (d + 2) / 2 }

// momentAt returns where row i of the triangle begins.
func momentAt(i int) int { return i * (i + 1) / 2 }

// blocks is a run in short stretches of frames, each summed into its moments.
type blocks struct {
	moments vector.Table
	// times holds when each begins, in the cohort's usual frames.
	times      []float64
	dependence float64
}

// newBlocks sums the kept frames within each stretch of that width, with every frame scaled to
// one length. It reuses the memory of old, which may be empty.
func newBlocks(run Run, width int, old blocks) blocks {
	d := run.Scores.N
	b := blocks{moments: vector.NewTable(0, momentCount(d)), times: old.times[:0], dependence: run.Dependence}
	var starts []int
	for t, frame := range run.Frames {
		if t == 0 || frame/width != run.Frames[t-1]/width {
			starts, b.times = append(starts, t), append(b.times, float64(frame/width*width)*run.Pace)
		}
	}
	if size := len(starts) * b.moments.Stride; cap(old.moments.Data) >= size {
		b.moments.Data = old.moments.Data[:size]
	} else {
		b.moments.Data = make([]float32, size)
	}
	starts = append(starts, len(run.Frames))

	rows, columns, square := vector.NewTable(width, d+1), vector.NewTable(d+1, width), vector.NewTable(d+1, d+1)
	for block := range b.times {
		columns.N = starts[block+1] - starts[block]
		for t := range columns.N {
			scores, z := run.Scores.Row(starts[block] + t)[:d], rows.Row(t)
			scale := float32(math.Sqrt(float64(d) / max(squaredLength(scores), 1e-30)))
			z[0], columns.Data[t] = 1, 1
			for j, v := range scores {
				z[j+1], columns.Data[(j+1)*columns.Stride+t] = scale*v, scale*v
			}
		}
		clear(square.Data)
		vector.AddProduct(square, columns, rows)
		moments := b.moments.Row(block)
		for i := range d + 1 {
			copy(moments[momentAt(i):], square.Row(i)[:i+1])
		}
	}
	return b
}
