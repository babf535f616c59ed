package clean

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// levelSeries is about how many series tell each frame's loss. mostGain bounds the factor that makes up for it.
const levelSeries, mostGain = 2000, 3

// level rescales the kept frames of residuals, so that noise has the same variance in all of them.
//
// A flexible response to a task takes most noise from the frames just after each event begins or ends. Those are the
// same frames in every subject, and would pass for a shared change of amplitude. The loss depends on how smooth the
// noise is, so it is measured on the residuals themselves, turned in time so that they no longer fit the regressors.
func level(values []float64, nodes int, kept []int, basis [][]float64) {
	n := len(kept)
	left, series := make([]float64, n), make([]float64, n)
	for trial := range levelSeries {
		_, turn := math.Modf(float64(trial+1) * math.Phi)
		for i := range kept {
			series[i] = values[kept[(i+int(turn*float64(n)))%n]*nodes+trial%nodes]
		}
		size := norm(series)
		if !(size > 0) {
			continue
		}
		for _, direction := range basis {
			remove(series, direction)
		}
		for i, v := range series {
			left[i] += (v / size) * (v / size)
		}
	}
	most := slices.Max(left)
	for i := 0; i < n && most > 0; i++ {
		floats.Scale(min(math.Sqrt(most/left[i]), mostGain), values[kept[i]*nodes:][:nodes])
	}
}

// Rotate moves each kept frame's values back by that many kept frames, and the first ones to the end.
func Rotate(values []float64, kept []bool, by int) {
	var rows [][]float64
	nodes := len(values) / len(kept)
	for frame, isKept := range kept {
		if isKept {
			rows = append(rows, values[frame*nodes:][:nodes])
		}
	}
	before := slices.Concat(rows...)
	for i, row := range rows {
		copy(row, before[(i+by)%len(rows)*nodes:])
	}
}
