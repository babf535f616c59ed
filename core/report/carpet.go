package report

import (
	"bytes"
	"context"
	"image"
	"image/png"
	"math"

	"brainstates/core/cohort"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/sched"
	"brainstates/core/pool"
)

// Carpet returns a run as it was read, as a PNG with a column a frame and a row a
// node. Each node is standardised, and coloured from blue at −3 standard
// deviations through white to orange at +3; missing and constant values are grey.
// Past 1200 frames or 400 nodes, that many are picked evenly.
func Carpet(ctx context.Context, run cohort.Run, p *pool.Pool) (picture []byte, err error) {
	return carpet(ctx, run, false, p)
}

// TurnedCarpet is like [Carpet] with frames and nodes swapped. It shows the other reading of a run whose layout is open.
func TurnedCarpet(ctx context.Context, run cohort.Run, p *pool.Pool) (picture []byte, err error) {
	return carpet(ctx, run, true, p)
}

type carpetRequest struct {
	Run    source.Stored
	Turned bool
}

func carpet(ctx context.Context, run cohort.Run, turned bool, p *pool.Pool) (picture []byte, err error) {
	inner := source.Handle(run).Run()
	task := sched.Task[carpetRequest]{Input: carpetRequest{inner.Stored, turned}, Files: inner.Stored.Needs(), Reusable: true}
	err = sched.Map(ctx, p, inner.Files.FS, carpetKind, []sched.Task[carpetRequest]{task}, func(_ int, out []byte) error {
		picture = out
		return nil
	})
	return picture, err
}

var carpetKind = sched.Define("carpet", drawCarpet)

func drawCarpet(_ context.Context, env *sched.Env, in carpetRequest) ([]byte, error) {
	s, err := in.Run.Read(env)
	if err != nil {
		return nil, err
	}
	if in.Turned {
		s.Transpose()
	}
	width, height := min(s.Frames, 1200), min(s.Nodes, 400)
	picture := image.NewPaletted(image.Rect(0, 0, width, height), figure.Diverging())
	row := make([]float64, width)
	for y := range height {
		for x := range row {
			row[x] = s.Values[(x*s.Frames/width)*s.Nodes+y*s.Nodes/height]
		}
		standardise(row)
		for x, z := range row {
			picture.SetColorIndex(x, y, figure.Shade(z/3))
		}
	}
	var out bytes.Buffer
	err = png.Encode(&out, picture)
	return out.Bytes(), err
}

// standardise turns values into z-scores. Missing ones stay NaN, and constant ones become it.
func standardise(values []float64) {
	var n, mean, spread float64
	for _, v := range values {
		if !math.IsNaN(v) {
			n++
			step := v - mean
			mean += step / n
			spread += step * (v - mean)
		}
	}
	for i, v := range values {
		values[i] = (v - mean) / math.Sqrt(spread/n)
	}
}
