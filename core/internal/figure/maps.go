package figure

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/input/region"
	"brainstates/core/internal/result"
)

// A picture of a map has greys, then heats from red to yellow, and last a colour that is clear.
const mapGreys, mapHeats, clearPixel = 64, 64, 128

var mapPalette = func() (palette color.Palette) {
	for i := range mapGreys {
		palette = append(palette, color.Gray{uint8(4 * i)})
	}
	for i := range mapHeats {
		palette = append(palette, color.RGBA{uint8(min(190+3*i, 255)), uint8(20 + 210*i/mapHeats), 0, 255})
	}
	return append(palette, color.RGBA{})
}()

// heatScale runs from a map's threshold to its highest z.
type heatScale struct{ low, high float64 }

func newHeatScale(m result.StatisticMap, z []float32) heatScale {
	return heatScale{m.Threshold, max(float64(slices.Max(z)), m.Threshold+0.5)}
}

func (s heatScale) pixel(z float32) uint8 {
	return mapGreys + uint8((mapHeats-1)*min(max((float64(z)-s.low)/(s.high-s.low), 0), 1))
}

func (s heatScale) bar(x, y float64) g.Node {
	const step = 2.5
	bar := g.Group{text(x-8, y+5, "end", "z", muted.fill()), sized(x, y+20, 11, "middle", decimals(s.low, 1), muted.fill()), sized(x+step*mapHeats, y+20, 11, "middle", decimals(s.high, 1), muted.fill())}
	for i := range mapHeats {
		bar = append(bar, rect(x+step*float64(i), y, step+0.5, 10, filled(mapPalette[mapGreys+i]), crisp))
	}
	return bar
}

// Place writes a point's coordinates to the millimetre.
func Place(at [3]float64) string {
	return decimals(at[0], 0) + ", " + decimals(at[1], 0) + ", " + decimals(at[2], 0)
}

func gridOf(a *result.Activation) region.Grid {
	grid, _ := region.NewGrid(a.Shape, a.Affine) // an activation's is sound
	return grid
}

// GlassMap projects a map's significant voxels through the brain, from the left, from above and from behind.
func GlassMap(a *result.Activation, m result.StatisticMap, title, detail string) string {
	const width, zoom, side = brainWidth, 1.9, 190 // the last in millimetres, which are the picture's pixels
	grid := gridOf(a)
	z := result.Thresholded(m, grid.Voxels())
	heats, reach := newHeatScale(m, z), max(grid.Size(0), grid.Size(1), grid.Size(2), 1)/2
	var views g.Group
	middle := below + 14 + zoom*side/2
	for i, view := range []struct {
		camera Camera
		name   string
	}{{fromLeft, "From the left"}, {fromAbove, "From above"}, {Camera{270, 0}, "From behind"}} {
		v := viewport{view.camera.axes(), width * (float64(i) + 0.5) / 3, middle, zoom}
		onPicture, picture := viewport{v.axes, side / 2, side / 2, 1}, image.NewPaletted(image.Rect(0, 0, side, side), mapPalette)
		for voxel, value := range z {
			if value == 0 {
				continue
			}
			x, y := onPicture.at(grid.Centre(voxel))
			box := image.Rect(int(math.Round(x-reach)), int(math.Round(y-reach)), int(math.Round(x+reach)), int(math.Round(y+reach))).Intersect(picture.Rect)
			for pixel := range box.Dx() * box.Dy() {
				at := picture.PixOffset(box.Min.X+pixel%box.Dx(), box.Min.Y+pixel/box.Dx())
				picture.Pix[at] = max(picture.Pix[at], heats.pixel(value))
			}
		}
		for at, pixel := range picture.Pix {
			picture.Pix[at] = cmp.Or(pixel, clearPixel)
		}
		views = append(views, v.anatomy(), embedded(picture, v.x-zoom*side/2, middle-zoom*side/2, zoom*side, zoom*side, g.Attr("opacity", "0.85")),
			v.compass(78), text(v.x, below+4, "middle", view.name, muted.fill()))
		for _, node := range a.Nodes {
			if voxel, _ := grid.Nearest(node.At); z[voxel] > 0 {
				x, y := v.at(node.At)
				views = append(views, g.El("circle", number("cx", x), number("cy", y), number("r", 5), ink.stroke(1.5), tip(node.Name)))
			}
		}
	}
	bottom := middle + zoom*side/2
	return document(width, bottom+36, title+", in the glass brain", heading(width, title, detail), views, heats.bar(width-200, bottom+4))
}

// MapSlices lays a map's significant voxels over axial slices of the mean image: those of its main peaks, and others between.
func MapSlices(a *result.Activation, m result.StatisticMap, title, detail string) string {
	const width, inRow, count, pixels = brainWidth, 6, 12, 120
	const side = (width - 2*margin) / float64(inRow)
	grid := gridOf(a)
	z, level := result.Thresholded(m, grid.Voxels()), region.BrainLevel(a.Background)
	heats := newHeatScale(m, z)
	low, high := [3]float64{math.Inf(1), math.Inf(1), math.Inf(1)}, [3]float64{math.Inf(-1), math.Inf(-1), math.Inf(-1)}
	for voxel := range z {
		if m.Inside[voxel/8]>>(voxel%8)&1 == 1 {
			for axis, v := range grid.Centre(voxel) {
				low[axis], high[axis] = min(low[axis], v), max(high[axis], v)
			}
		}
	}
	step := (max(high[0]-low[0], high[1]-low[1]) + 2*max(grid.Size(0), grid.Size(1))) / pixels
	var content g.Group
	levels := sliceLevels(m.Clusters, low[2], high[2], count)
	for i, at := range levels {
		picture := image.NewPaletted(image.Rect(0, 0, pixels, pixels), mapPalette)
		for pixel := range picture.Pix {
			x, y := float64(pixel%pixels)-pixels/2+0.5, float64(pixel/pixels)-pixels/2+0.5
			switch voxel, found := grid.Nearest([3]float64{(low[0]+high[0])/2 + step*x, (low[1]+high[1])/2 - step*y, at}); {
			case !found:
			case z[voxel] > 0:
				picture.Pix[pixel] = heats.pixel(z[voxel])
			case level > 0:
				picture.Pix[pixel] = uint8((mapGreys - 1) * min(max(a.Background[voxel]/(1.8*level), 0), 1))
			}
		}
		x, y, light := margin+side*float64(i%inRow), below+side*float64(i/inRow), g.Attr("fill", "#ffffff")
		content = append(content, embedded(picture, x, y, side, side), text(x+5, y+side-10, "start", "z = "+decimals(at, 0), light),
			g.If(i == 0, g.Group{text(x+5, y+11, "start", "L", light), text(x+side-5, y+11, "end", "R", light)}))
	}
	bottom := below + side*math.Ceil(float64(len(levels))/inRow)
	if len(m.Clusters) == 0 {
		return document(width, bottom+12, title+", over slices", heading(width, title, "Nothing is significant. "+detail), content)
	}
	return document(width, bottom+42, title+", over slices", heading(width, title, detail), content, heats.bar(width-200, bottom+10))
}

// sliceLevels spreads that many heights evenly, and moves the nearest to each of the first clusters' peaks.
func sliceLevels(clusters []result.Cluster, low, high float64, count int) []float64 {
	levels, step := make([]float64, count), (high-low)/float64(count)
	for i := range levels {
		levels[i] = low + step*(float64(i)+0.5)
	}
	for _, c := range slices.Backward(clusters[:min(len(clusters), count)]) {
		at := c.Peaks[0].At[2]
		levels[min(int((at-low)/max(step, 1e-9)), count-1)] = at
	}
	return slices.Compact(levels)
}

// Design shows a run's regressors side by side, with its frames from the top down.
func Design(m result.DesignMatrix, run string) string {
	const height, left, most = 360.0, 64.0, 1000
	frames, column := len(m.Columns[0]), min(44, (brainWidth-left-margin)/float64(len(m.Columns)))
	picture := image.NewPaletted(image.Rect(0, 0, len(m.Columns), min(frames, most)), diverging)
	room := widest(m.Names, 11, 190)
	var labels g.Group
	for i, values := range m.Columns {
		low, high, _ := extent(0, values)
		for row := range picture.Rect.Dy() {
			picture.SetColorIndex(i, row, Shade(values[row*frames/picture.Rect.Dy()]/max(-low, high)))
		}
		name, size := fit(m.Names[i], 11, room), min(11, column)
		labels = append(labels, upright(left+column*(float64(i)+0.5), below+room-textWidth(name, size)/2, size, name, ink.fill()))
	}
	top, width := below+room+6, max(left+column*float64(len(m.Columns))+margin, 480)
	return document(width, top+height+margin, "The design matrix of "+run, heading(width, "The design matrix", run), labels,
		grid(left-4, left, scale{0.5, float64(frames) + 0.5, top, top + height}), upright(14, top+height/2, fontSize, "Frame", muted.fill()),
		embedded(picture, left, top, column*float64(len(m.Columns)), height, g.Attr("image-rendering", "pixelated")))
}

// embedded stretches a picture over a box.
func embedded(picture image.Image, x, y, width, height float64, style ...g.Node) g.Node {
	var data bytes.Buffer
	_ = png.Encode(&data, picture) // a buffer never fails
	return g.El("image", number("x", x), number("y", y), number("width", width), number("height", height), g.Attr("preserveAspectRatio", "none"),
		g.Attr("href", "data:image/png;base64,"+base64.StdEncoding.EncodeToString(data.Bytes())), g.Group(style))
}
