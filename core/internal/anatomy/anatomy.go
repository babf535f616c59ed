// Package anatomy holds the shape of a template brain, and the centres of the regions of some atlases.
// All places are in MNI millimetres.
//
// The program in the folder derive makes anatomy.json from the templates of MRIcron. CREDITS.txt has their
// sources and terms.
package anatomy

import (
	_ "embed"
	"encoding/json"
	"math"
	"sync"
)

// Point is x, y and z: toward the right, the front and the top.
type Point = [3]float64

// Template is all that anatomy.json holds.
type Template struct {
	Parts   []Part
	Atlases []Atlas
}

// Part is a hemisphere, the cerebellum or the brain stem. Each ray from its centre meets its surface once.
type Part struct {
	Name   string
	Centre Point
	// Radii holds the distance to the surface in half millimetres, for Rings latitudes from the top
	// to the bottom, and for twice as many longitudes from the right toward the front.
	Rings int
	Radii []byte
	Folds []Fold
}

// Fold is a sulcus or a fissure, as a line on the surface.
type Fold struct {
	Name string
	// Main marks those that every textbook draws.
	Main   bool `json:",omitempty"`
	Points []Point
}

// Atlas is regions in the order of their labels.
type Atlas struct {
	Name    string
	Regions []Region
}

// Region is one of an atlas. Code is the number that some releases give it in place of its label.
type Region struct {
	Name   string
	Code   string `json:",omitempty"`
	Centre Point
}

//go:embed anatomy.json
var stored []byte

// Load returns the template. Do not change it.
var Load = sync.OnceValue(func() *Template {
	var t Template
	if err := json.Unmarshal(stored, &t); err != nil {
		panic("anatomy: " + err.Error())
	}
	return &t
})

// Direction returns the unit vector at a ring and a longitude of a grid with that many rings.
func Direction(ring, longitude float64, rings int) Point {
	down, around := math.Pi*(ring+0.5)/float64(rings), math.Pi*longitude/float64(rings)
	return Point{math.Sin(down) * math.Cos(around), math.Sin(down) * math.Sin(around), math.Cos(down)}
}

// Radius returns the distance from the centre to the surface along a unit vector.
func (p *Part) Radius(toward Point) float64 {
	rings := float64(p.Rings)
	ring := min(max(math.Acos(min(max(toward[2], -1), 1))/math.Pi*rings-0.5, 0), rings-1)
	longitude := math.Atan2(toward[1], toward[0])/math.Pi*rings + 2*rings
	along := func(ring int) float64 {
		row, at := p.Radii[min(ring, p.Rings-1)*2*p.Rings:], int(longitude)
		share := longitude - float64(at)
		return (1-share)*float64(row[at%(2*p.Rings)]) + share*float64(row[(at+1)%(2*p.Rings)])
	}
	share := ring - math.Floor(ring)
	return ((1-share)*along(int(ring)) + share*along(int(ring)+1)) / 2
}
