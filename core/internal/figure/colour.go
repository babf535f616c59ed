package figure

import (
	"fmt"
	"image/color"
	"math"
	"strconv"

	g "maragu.dev/gomponents"
)

// hues are the communities' colours: Okabe and Ito's set, then Tol's muted and
// light ones. Past the first few no palette is safe for everyone, so a community
// is also marked with its number.
var hues = [...]uint32{
	0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0xe3d534, 0x6a5acd, 0x999933,
	0x9e3a6b, 0x99ddcc, 0xffaabb, 0x8c6d4f, 0xbbcc33, 0xaa4499, 0x5f7d8c, 0xeec39a, 0x2f7d32,
}

// Hue returns the colour of a community, numbered from 1.
func Hue(community int) color.RGBA { return rgb(hues[(community-1)%len(hues)]) }

func rgb(v uint32) color.RGBA { return color.RGBA{uint8(v >> 16), uint8(v >> 8), uint8(v), 255} }

// Shades is the number of colours on each side of zero in [Diverging].
const Shades = 32

// Diverging returns grey for what is undefined, then blue through white to orange.
func Diverging() color.Palette {
	palette := color.Palette{color.Gray{Y: 150}}
	for i := -Shades; i <= Shades; i++ {
		end, depth := [3]float64{0, 84, 147}, math.Abs(float64(i))/Shades
		if i > 0 {
			end = [3]float64{194, 78, 0}
		}
		mix := func(channel int) uint8 { return uint8(250 + depth*(end[channel]-250)) }
		palette = append(palette, color.RGBA{mix(0), mix(1), mix(2), 255})
	}
	return palette
}

var diverging = Diverging()

// Shade returns the index in [Diverging] of a value from −1 to 1, or of NaN.
func Shade(v float64) uint8 {
	if math.IsNaN(v) {
		return 0
	}
	return uint8(1 + math.Round((min(max(v, -1), 1)+1)*Shades))
}

func hex(c color.Color) string {
	r, g, b, _ := c.RGBA()
	return fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
}

func filled(c color.Color) g.Node { return g.Attr("fill", hex(c)) }

// legibleOn fills text with black or white, whichever stands out more.
func legibleOn(c color.Color) g.Node {
	if color.GrayModel.Convert(c).(color.Gray).Y < 118 {
		return filled(color.White)
	}
	return filled(color.Black)
}

// chip is a box in a community's colour, with its number if that fits.
func chip(x, y, width, height float64, community int, style ...g.Node) g.Node {
	return labelledBox(x, y, width, height, Hue(community), strconv.Itoa(community), style...)
}

func labelledBox(x, y, width, height float64, hue color.Color, label string, style ...g.Node) g.Node {
	size := min(11, height-1)
	return g.Group{
		rect(x, y, width, height, filled(hue), g.Group(style)),
		g.If(size >= 8 && textWidth(label, size) < width, sized(x+width/2, y+height/2, size, "middle", label, legibleOn(hue), passive)),
	}
}

// colourBar shows the diverging scale from −reach, or from 0, to reach.
func colourBar(x, y, width, reach float64, signed bool, title string) g.Node {
	first, ends := 1+Shades, []float64{0, reach}
	if signed {
		first, ends = 1, []float64{-reach, 0, reach}
	}
	bar, step := g.Group{text(x-8, y+5, "end", title, muted.fill())}, width/float64(len(diverging)-first)
	for i, c := range diverging[first:] {
		bar = append(bar, rect(x+float64(i)*step, y, step+0.5, 10, filled(c), crisp))
	}
	for i, v := range ends {
		bar = append(bar, sized(x+width*float64(i)/float64(len(ends)-1), y+20, 11, "middle", brief(v), muted.fill()))
	}
	return bar
}
