package figure

import (
	"math"
	"slices"
	"strings"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/anatomy"
)

var tissue, fold = paint{"tissue", "#f3f4f6"}, paint{"fold", "#a5aeb9"}

// anatomy draws the hemispheres with their sulci, the cerebellum and the stem, the farthest first.
func (v viewport) anatomy() g.Node {
	parts := slices.Clone(anatomy.Load().Parts) // the stem, the cerebellum, the left and the right
	if v.near[1] > 0.4 {
		parts[0], parts[1] = parts[1], parts[0]
	}
	if v.near[0] < 0 {
		parts[2], parts[3] = parts[3], parts[2]
	}
	if v.near[2] < -0.35 {
		parts = append(parts[2:4:4], parts[:2]...)
	}
	width := max(0.55*v.zoom, 0.9)
	return g.El("g", passive, g.Map(parts, func(part anatomy.Part) g.Node {
		outline := g.Attr("d", smooth(v.silhouette(&part), true))
		return g.Group{
			g.El("path", outline, tissue.fill()),
			g.El("path", g.Attr("d", v.folds(&part, false)), fold.stroke(0.7*width), g.Attr("stroke-opacity", "0.75")),
			g.El("path", g.Attr("d", v.folds(&part, true)), fold.stroke(1.15*width)),
			g.El("path", outline, muted.stroke(1.25*width)),
		}
	}))
}

// silhouette returns a part's outline. In each direction of the picture it lies at
//
//	max over φ of r(θ, φ) cos φ,
//
// where φ tilts the ray from the part's centre toward the viewer.
func (v viewport) silhouette(part *anatomy.Part) (points [][2]float64) {
	const mostTilt, tilts = 1.1, 10
	x, y := v.at(part.Centre)
	corners := 2 * part.Rings
	for corner := range corners {
		sin, cos := math.Sincos(2 * math.Pi * float64(corner) / float64(corners))
		reach := 0.0
		for tilt := -tilts; tilt <= tilts; tilt++ {
			toward, across := math.Sincos(mostTilt * float64(tilt) / tilts)
			var ray anatomy.Point
			for axis := range ray {
				ray[axis] = across*(cos*v.right[axis]+sin*v.up[axis]) + toward*v.near[axis]
			}
			reach = max(reach, across*part.Radius(ray))
		}
		points = append(points, [2]float64{x + v.zoom*reach*cos, y - v.zoom*reach*sin})
	}
	return points
}

// folds returns the path of those main or lesser ones that face the viewer. The surface is taken for an ellipsoid there.
func (v viewport) folds(part *anatomy.Part, main bool) string {
	var halfAxes anatomy.Point
	for axis := range halfAxes {
		var ahead, behind anatomy.Point
		ahead[axis], behind[axis] = 1, -1
		halfAxes[axis] = (part.Radius(ahead) + part.Radius(behind)) / 2
	}
	var path strings.Builder
	for _, f := range part.Folds {
		var seen [][2]float64
		for i := 0; i < len(f.Points) && f.Main == main; i++ {
			normal := minus(f.Points[i], part.Centre)
			for axis := range normal {
				normal[axis] /= halfAxes[axis] * halfAxes[axis]
			}
			if inner(normal, v.near) > 0.1*math.Sqrt(inner(normal, normal)) {
				x, y := v.at(f.Points[i])
				seen = append(seen, [2]float64{x, y})
			} else {
				path.WriteString(smooth(seen, false))
				seen = nil
			}
		}
		path.WriteString(smooth(seen, false))
	}
	return path.String()
}

// smooth returns a path that rounds the corners between points, or nothing for fewer than three.
func smooth(points [][2]float64, closed bool) string {
	n := len(points)
	if n < 3 {
		return ""
	}
	between := func(i, j int) string {
		a, b := points[i%n], points[j%n]
		return point((a[0]+b[0])/2, (a[1]+b[1])/2)
	}
	start, corners, end := between(0, 0), n-2, "L"+between(n-1, n-1)
	if closed {
		start, corners, end = between(0, 1), n, "z"
	}
	var path strings.Builder
	path.WriteString("M" + start)
	for i := 1; i <= corners; i++ {
		path.WriteString("Q" + between(i, i) + " " + between(i, i+1))
	}
	return path.String() + end
}

// compass labels the sides of the picture with the directions that point there.
func (v viewport) compass(reach float64) (letters g.Group) {
	for axis, ends := range [2][2]string{{"L", "R"}, {"Back", "Front"}} {
		across := v.right[axis]
		if math.Abs(across) < 0.7 {
			continue
		}
		for end, sign := range []float64{-1, 1} {
			letters = append(letters, sized(v.x+sign*math.Copysign(reach, across)*v.zoom, v.y+72*v.zoom, 11, "middle", ends[end], muted.fill()))
		}
	}
	return letters
}
