package region

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
)

// WellCovered is the coverage below which a region is marked.
const WellCovered = 0.5

// SliceSide is the width and the height of a slice's picture, in pixels.
const SliceSide = 168

// Slice is a picture of the mean image with the regions' outlines. The first of the other two axes
// runs to the right, and the second up.
type Slice struct {
	Axis int
	At   float64
	PNG  []byte
}

// The colours of a slice, which follow its greys.
const (
	greys = 64 + iota
	beyond
	covered
	uncovered
)

// The colours of what lies beyond the image, and of the outlines of regions by their coverage.
var (
	Beyond    = color.RGBA{0x2b, 0x3a, 0x55, 0xff}
	Covered   = color.RGBA{0x38, 0xc6, 0xff, 0xff}
	Uncovered = color.RGBA{0xff, 0x8a, 0x1f, 0xff}
)

// drawSlices cuts through regions' centres, in a frame that holds both them and the image.
func drawSlices(g *Grid, bright []float32, level float32, set Set, coverage []float64) (all []Slice) {
	var palette color.Palette
	for i := range greys + 1 {
		palette = append(palette, color.Gray{uint8(255 * i / greys)})
	}
	palette = append(palette, Beyond, Covered, Uncovered)
	frame, centres := g.bounds(), set.Centres()
	for _, c := range centres {
		frame.add(c)
	}
	step := 1.06 * max(frame.high[0]-frame.low[0], frame.high[1]-frame.low[1], frame.high[2]-frame.low[2]) / SliceSide
	for _, cut := range []struct {
		axis     int
		quantile float64
	}{{2, 0.08}, {2, 0.25}, {2, 0.42}, {2, 0.58}, {2, 0.75}, {2, 0.92}, {1, 0.5}, {0, 0.75}} {
		var values []float64
		for _, c := range centres {
			values = append(values, math.Round(c[cut.axis]))
		}
		slices.Sort(values)
		at := values[int(cut.quantile*float64(len(values)))]
		if slices.ContainsFunc(all, func(s Slice) bool { return s.Axis == cut.axis && s.At == at }) {
			continue
		}
		picture, regionAt := image.NewPaletted(image.Rect(0, 0, SliceSide, SliceSide), palette), set.near(cut.axis, at)
		across, up := [3]int{1, 0, 0}[cut.axis], [3]int{2, 2, 1}[cut.axis]
		regions := make([]int, len(picture.Pix))
		for pixel := range picture.Pix {
			var p Point
			p[cut.axis] = at
			p[across] = (frame.low[across]+frame.high[across])/2 + step*(float64(pixel%SliceSide)-SliceSide/2+0.5)
			p[up] = (frame.low[up]+frame.high[up])/2 - step*(float64(pixel/SliceSide)-SliceSide/2+0.5)
			picture.Pix[pixel], regions[pixel] = beyond, regionAt(p)
			if voxel := g.nearest(p); voxel != outside {
				picture.Pix[pixel] = uint8(greys * min(bright[voxel]/max(2.2*level, 1e-30), 1))
			}
		}
		outline(picture.Pix, regions, coverage)
		var data bytes.Buffer
		_ = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&data, picture) // a buffer never fails
		all = append(all, Slice{cut.axis, at, data.Bytes()})
	}
	return all
}

// outline marks the regions' edges, and of two well covered neighbours only one's.
func outline(pixels []uint8, regions []int, coverage []float64) {
	for pixel, region := range regions {
		for _, next := range [4]int{pixel - 1, pixel + 1, pixel - SliceSide, pixel + SliceSide} {
			switch {
			case region == outside || next < 0 || next >= len(regions) || regions[next] == region:
			case coverage[region] < WellCovered:
				pixels[pixel] = uncovered
			case regions[next] < region:
				pixels[pixel] = covered
			}
		}
	}
}
