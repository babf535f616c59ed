package simulate

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/sched"
)

type runRequest struct {
	Truth sidefile.Truth
	Run   uint64
}

var runKind = sched.Define("simulate", drawRun)

// drawRun builds each value of the signal from standard normals g (of the frame),
// h (of the community) and e (its own), which gives the covariance without factoring it:
//
//	√b g + √(a − b) h + √(1 − a) e
func drawRun(_ context.Context, _ *sched.Env, in runRequest) ([]byte, error) {
	rng, kernel := newRand(in.Truth.Seed, in.Run), response(in.Truth.ResponseTR)
	nodes := len(in.Truth.Segments[0].Labels)
	var signal []float64
	for at, s := range in.Truth.Segments {
		labels, shared, frames := slices.Clone(s.Labels), make([]float64, s.K), s.Last-s.First+1
		for _, i := range rng.Perm(nodes)[:in.Truth.Varied] {
			labels[i] = 1 + rng.IntN(s.K)
		}
		if at == 0 {
			frames += len(kernel) - 1 // the response is under way when the run begins
		}
		for range frames {
			g := math.Sqrt(s.Between) * rng.NormFloat64()
			for k := range shared {
				shared[k] = g + math.Sqrt(s.Within-s.Between)*rng.NormFloat64()
			}
			for _, label := range labels {
				signal = append(signal, shared[label-1]+math.Sqrt(1-s.Within)*rng.NormFloat64())
			}
		}
	}

	frame, names := make([]float64, nodes), make([]string, nodes)
	for i := range names {
		names[i] = timeseries.Name(nil, i)
	}
	tsv, noise := delimited.AppendHeader(nil, names...), math.Pow(10, -in.Truth.SNR/20)
	for t := len(kernel) - 1; t < len(signal)/nodes; t++ {
		for i := range frame {
			frame[i] = noise * rng.NormFloat64()
		}
		for lag, weight := range kernel {
			floats.AddScaled(frame, weight, signal[(t-lag)*nodes:][:nodes])
		}
		tsv = delimited.AppendRow(tsv, 6, frame...)
	}
	return tsv, nil
}

// response returns the canonical double gamma over 32 seconds,
//
//	t⁵e⁻ᵗ/5! − t¹⁵e⁻ᵗ/(6 · 15!)
//
// scaled to keep the signal's variance, and so its SNR. A TR of 0 gives no smoothing.
func response(tr float64) (kernel []float64) {
	if tr == 0 {
		return []float64{1}
	}
	for lag := range int(32/tr) + 1 {
		t := float64(lag) * tr
		kernel = append(kernel, math.Exp(-t)*(math.Pow(t, 5)/math.Gamma(6)-math.Pow(t, 15)/(6*math.Gamma(16))))
	}
	floats.Scale(1/floats.Norm(kernel, 2), kernel)
	return kernel
}

// delay returns for how many frames after a change the old network still makes up
// most of the covariance, to which each lag adds the square of its weight.
func delay(kernel []float64) (frames int) {
	for share := kernel[0] * kernel[0]; share < 0.5; share += kernel[frames] * kernel[frames] {
		frames++
	}
	return frames
}
