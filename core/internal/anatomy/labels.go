package anatomy

import (
	"bytes"
	"compress/gzip"
	_ "embed"
	"io"
	"sync"
)

// The grid of the AAL atlas's labels: its voxels along each axis, their size, and the centre of the first.
var (
	LabelShape  = [3]int{51, 62, 50}
	LabelOrigin = Point{-75, -108, -62}
)

// LabelSize is a voxel's in millimetres.
const LabelSize = 3

// packedLabels has a byte a voxel, gzipped.
//
//go:embed labels.gz
var packedLabels []byte

var labels = sync.OnceValue(func() []byte {
	packed, err := gzip.NewReader(bytes.NewReader(packedLabels))
	var all []byte
	if err == nil {
		all, err = io.ReadAll(packed)
	}
	if err != nil {
		panic("anatomy: " + err.Error())
	}
	return all
})

// NameAt returns that of the AAL region which holds a point, or else of the nearest within 8 mm, or "".
func NameAt(p Point) string {
	const reach = 8.0
	name, nearest := "", reach*reach
	for voxel, label := range labels() {
		if label == 0 {
			continue
		}
		distance, rest := 0.0, voxel
		for axis, n := range LabelShape {
			apart := LabelOrigin[axis] + LabelSize*float64(rest%n) - p[axis]
			distance, rest = distance+apart*apart, rest/n
		}
		if distance < nearest {
			name, nearest = Load().Atlases[0].Regions[label-1].Name, distance
		}
	}
	return name
}
