package report

import (
	"math"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
)

// paint is a colour for a light ground, with the class by which a page's style
// sheet may replace it. The hues are those of Okabe and Ito's colour-blind-safe
// set, darkened to be legible as text.
type paint struct{ class, colour string }

var (
	ink    = paint{"ink", "#17212b"}
	muted  = paint{"muted", "#56626f"}
	rule   = paint{"rule", "#e3e7ec"}
	ground = paint{"ground", "#ffffff"}
	change = paint{"change", "#c24e00"}
	state  = paint{"state", "#0072b2"}
	truth  = paint{"truth", "#00845f"}
	task   = paint{"task", "#8a99ab"}
	chosen = paint{"chosen", "#a8447f"}
)

func (p paint) fill() g.Node {
	return g.Group{g.Attr("class", "fill-"+p.class), g.Attr("fill", p.colour)}
}

func (p paint) stroke(width float64) g.Node {
	return g.Group{g.Attr("class", "stroke-"+p.class), g.Attr("stroke", p.colour), number("stroke-width", width), g.Attr("fill", "none")}
}

// letterWidth is a generous width of a character in the figures' 12-pixel font.
const letterWidth = 6.6

func format(v float64) string { return strconv.FormatFloat(math.Round(v*100)/100, 'f', -1, 64) }

func number(name string, v float64) g.Node { return g.Attr(name, format(v)) }

func line(x1, y1, x2, y2 float64, style ...g.Node) g.Node {
	return g.El("line", number("x1", x1), number("y1", y1), number("x2", x2), number("y2", y2), g.Group(style))
}

func rect(x, y, width, height float64, style ...g.Node) g.Node {
	return g.El("rect", number("x", x), number("y", y), number("width", width), number("height", height), g.Group(style))
}

// text writes words that are centred on y, with their start, middle or end at x.
func text(x, y float64, anchor, words string, style ...g.Node) g.Node {
	return g.El("text", number("x", x), number("y", y+4), g.Attr("text-anchor", anchor), g.Group(style), plain(words))
}

// plain is users' text, less the characters that XML forbids even when escaped.
func plain(words string) g.Node {
	return g.Text(strings.Map(func(r rune) rune {
		if r < ' ' || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, words))
}

// scale maps a range of values to a range of pixels.
type scale struct{ low, high, from, to float64 }

func (s scale) at(v float64) float64 { return s.from + (v-s.low)/(s.high-s.low)*(s.to-s.from) }

type tick struct {
	at    float64
	label string
}

// ticks returns round values, at least about that many pixels apart.
func (s scale) ticks(apart float64) (ticks []tick) {
	least := (s.high - s.low) * apart / math.Abs(s.to-s.from)
	power := math.Floor(math.Log10(least))
	step := math.Pow(10, power)
	for _, factor := range []float64{1, 2, 5, 10} {
		if step*factor >= least {
			step *= factor
			break
		}
	}
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	for i := math.Ceil(s.low / step); i*step <= s.high && len(ticks) < 100; i++ {
		ticks = append(ticks, tick{s.at(i * step), strconv.FormatFloat(float64(int(i))*step, 'f', decimals, 64)})
	}
	return ticks
}

// trace draws a curve whose first value is at x = 1, with gaps where it is NaN.
// Whole tenths of a pixel keep the path short, since there may be hundreds.
func trace(values []float64, x, y scale, p paint, width float64, style ...g.Node) g.Node {
	path := make([]byte, 0, 8*len(values))
	stride := max(1, len(values)/int(2*(x.to-x.from)))
	var lastX, lastY int64
	drawing := false
	for t := 0; t < len(values); t += stride {
		if math.IsNaN(values[t]) {
			drawing = false
			continue
		}
		atX, atY := int64(10*x.at(float64(t+1))+0.5), int64(10*y.at(values[t])+0.5)
		if !drawing {
			path = append(path, 'm')
		}
		path = append(strconv.AppendInt(path, atX-lastX, 10), ' ')
		path = append(strconv.AppendInt(path, atY-lastY, 10), ' ')
		if !drawing {
			path = append(path, "l0 0 "...) // a lone value shows as a dot
		}
		lastX, lastY, drawing = atX, atY, true
	}
	return g.El("path", g.Attr("d", string(path)), g.Attr("transform", "scale(0.1)"), p.stroke(10*width), g.Group(style))
}
