package testkit

import (
	"fmt"
	"math"
	"math/rand/v2"

	"brainstates/internal/phantom"
)

// Image is a NIfTI image that a function fills.
type Image = phantom.Image

// Painted returns a run in which each of up to 18 nodes fills a cube of 12 mm around a level of 1000.
// The rows are its frames.
func Painted(rows [][]float64) Image {
	m := PaintedAtlas(len(rows[0]))
	label := m.Value
	m.Frames, m.TR, m.Value = len(rows), 2, func(x, y, z, frame int) float64 {
		if node := int(label(x, y, z, 0)); node > 0 {
			return 1000 + 10*rows[frame][node-1]
		}
		return 0
	}
	return m
}

// PaintedAtlas returns the atlas of those cubes, whose labels count from 1.
func PaintedAtlas(nodes int) Image {
	return Image{Grid: [3]int{12, 12, 8}, Frames: 1, Size: 4, Origin: [3]float64{-20, -20, -12}, Value: func(x, y, z, _ int) float64 {
		if label := 1 + x/4 + 3*(y/4) + 9*(z/4); label <= nodes && max(x%4, y%4, z%4) < 3 {
			return float64(label)
		}
		return 0
	}}
}

// PaintedCentres returns a table of those cubes' centres.
func PaintedCentres(nodes int) string {
	table := "name\tx\ty\tz\n"
	for node := range nodes {
		table += fmt.Sprintf("cube %c\t%d\t%d\t%d\n", 'A'+node, 16*(node%3)-16, 16*(node/3%3)-16, 16*(node/9)-8)
	}
	return table
}

// Head returns a run on the MNI grid of 2 mm, with noise inside an ellipsoid that is shifted to the front.
func Head(frames int, whole bool, shift float64) Image {
	m, rng := Image{Grid: [3]int{91, 109, 91}, Frames: frames, Size: 2, Origin: [3]float64{-90, -126, -72}, TR: 0.72, Whole: whole}, rand.New(rand.NewPCG(1, 1))
	m.Value = func(x, y, z, _ int) float64 {
		a, b, c := float64(x-45)/39, (float64(y-54)-shift/2)/48, float64(z-40)/42
		if depth := a*a + b*b + c*c; depth < 1 {
			return math.Round(7000+4000*depth) + 300*rng.Float64()
		}
		return 0
	}
	return m
}
