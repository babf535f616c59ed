package main

import (
	"math"

	"brainstates/core/internal/anatomy"
)

// AAL's labels from this one on are the cerebellum's.
const firstOfCerebellum = 91

// isInStem holds for an ellipse that narrows from the midbrain down, and leans back as the stem does.
func isInStem(p anatomy.Point) bool {
	middle, depth, width := -25.0, 17.0, 17.0
	if below := -34 - p[2]; below > 0 {
		middle, depth, width = middle-0.62*min(below, 26)-0.15*max(below-26, 0), max(depth-0.45*below, 8), max(width-0.4*below, 8)
	}
	return p[2] < -8 && math.Hypot(p[0]/width, (p[1]-middle)/depth) < 1
}

// parts returns the stem, the cerebellum and the hemispheres of the Colin 27 brain. AAL was drawn on that brain.
func parts(brain, aal volume) []anatomy.Part {
	cerebellum := brain.where(func(p anatomy.Point) bool { return aal.at(p) >= firstOfCerebellum }).blurred(2)
	stem := brain.where(func(p anatomy.Point) bool { return brain.at(p) > 50 && aal.at(p) == 0 && isInStem(p) }).blurred(2)
	cortex := brain.where(func(p anatomy.Point) bool { return aal.at(p) > 0 && aal.at(p) < firstOfCerebellum }).blurred(2)
	hemisphere := func(name string, side float64) anatomy.Part {
		mask := brain.where(func(p anatomy.Point) bool {
			return side*p[0] > 0.5 && brain.at(p) > 0 && (cortex.at(p) > 0.3 || (p[2] > -8 && cerebellum.at(p) < 0.1))
		})
		part := surface(name, mask.blurred(1.8), anatomy.Point{30 * side, -12, 10}, 72)
		part.Folds = trace(part, aal, sulci, side)
		return part
	}
	little := surface("cerebellum", cerebellum, anatomy.Point{0, -62, -32}, 40)
	little.Folds = append(trace(little, aal, fissures, -1), trace(little, aal, fissures, 1)...)
	return []anatomy.Part{surface("stem", stem, anatomy.Point{0, -33, -38}, 36), little, hemisphere("left", -1), hemisphere("right", 1)}
}

// surface finds, along each ray from the centre, the last place where the mask holds.
func surface(name string, mask volume, centre anatomy.Point, rings int) anatomy.Part {
	part := anatomy.Part{Name: name, Centre: centre, Rings: rings}
	for ring := range rings {
		for longitude := range 2 * rings {
			direction, halves := anatomy.Direction(float64(ring), float64(longitude), rings), 255
			for halves > 1 && mask.at(along(centre, direction, float64(halves)/2)) < 0.42 {
				halves--
			}
			part.Radii = append(part.Radii, byte(halves))
		}
	}
	return part
}
