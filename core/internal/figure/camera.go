package figure

import (
	"math"

	"brainstates/core/internal/anatomy"
)

// Camera is the direction from which a brain is seen, in degrees. Azimuth is 0 from the left, 90 from the
// front and 180 from the right. Elevation is 90 from above.
type Camera struct{ Azimuth, Elevation float64 }

var fromLeft, fromAbove, fromRight = Camera{0, 0}, Camera{270, 90}, Camera{180, 0}

// middleOfBrain is the place that a camera turns about.
var middleOfBrain = anatomy.Point{0, -17, 8}

// axes are the directions to the right and the top of a picture, and toward its viewer.
type axes struct{ right, up, near anatomy.Point }

func (c Camera) axes() axes {
	sinA, cosA := math.Sincos(c.Azimuth * math.Pi / 180)
	sinE, cosE := math.Sincos(c.Elevation * math.Pi / 180)
	return axes{
		right: anatomy.Point{-sinA, -cosA, 0},
		up:    anatomy.Point{cosA * sinE, -sinA * sinE, cosE},
		near:  anatomy.Point{-cosA * cosE, sinA * cosE, sinE},
	}
}

func inner(a, b anatomy.Point) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

func minus(a, b anatomy.Point) anatomy.Point {
	return anatomy.Point{a[0] - b[0], a[1] - b[1], a[2] - b[2]}
}

// viewport puts a camera's picture on a figure, with the brain's middle at x and y and so many pixels a millimetre.
type viewport struct {
	axes
	x, y, zoom float64
}

func (v viewport) at(p anatomy.Point) (x, y float64) {
	p = minus(p, middleOfBrain)
	return v.x + v.zoom*inner(p, v.right), v.y - v.zoom*inner(p, v.up)
}
