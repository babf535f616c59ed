package figure

import (
	"math"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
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
	split  = paint{"split", "#5b3fa8"}
	chosen = paint{"chosen", "#a8447f"}
)

func (p paint) fill() g.Node {
	return g.Group{g.Attr("class", "fill-"+p.class), g.Attr("fill", p.colour)}
}

func (p paint) stroke(width float64) g.Node {
	return g.Group{g.Attr("class", "stroke-"+p.class), g.Attr("stroke", p.colour), number("stroke-width", width), g.Attr("fill", "none")}
}

const margin = 12

var (
	bold   = g.Attr("font-weight", "600")
	dashed = g.Attr("stroke-dasharray", "4 5")
	crisp  = g.Attr("shape-rendering", "crispEdges")
	// passive lets the pointer through to what lies beneath.
	passive = g.Attr("pointer-events", "none")
)

// document returns a whole figure on its own ground.
func document(width, height float64, label string, content ...g.Node) string {
	var out strings.Builder
	_ = g.El("svg", // a strings.Builder never fails
		g.Attr("xmlns", "http://www.w3.org/2000/svg"), number("width", width), number("height", height),
		g.Attr("viewBox", "0 0 "+format(width)+" "+format(height)), g.Attr("role", "img"), g.Attr("aria-label", legal(label)),
		g.Attr("font-family", "Inter, 'Helvetica Neue', Arial, sans-serif"), number("font-size", fontSize),
		g.Attr("stroke-linejoin", "round"), g.Attr("stroke-linecap", "round"),
		rect(0, 0, width, height, ground.fill()), g.Group(content),
	).Render(&out)
	return out.String()
}

// point writes a place in a path, to a tenth of a pixel.
func point(x, y float64) string {
	return format(math.Round(10*x)/10) + " " + format(math.Round(10*y)/10)
}

func format(v float64) string { return strconv.FormatFloat(math.Round(v*100)/100, 'f', -1, 64) }

func number(name string, v float64) g.Node { return g.Attr(name, format(v)) }

func line(x1, y1, x2, y2 float64, style ...g.Node) g.Node {
	return g.El("line", number("x1", x1), number("y1", y1), number("x2", x2), number("y2", y2), g.Group(style))
}

func rect(x, y, width, height float64, style ...g.Node) g.Node {
	return g.El("rect", number("x", x), number("y", y), number("width", width), number("height", height), g.Group(style))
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

// extent returns the least and the greatest defined value of the curves, with that
// share of their range to spare on each side.
func extent(room float64, curves ...result.Curve) (low, high float64, found bool) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, curve := range curves {
		for _, v := range curve {
			if v < low { // false for NaN
				low = v
			}
			if v > high {
				high = v
			}
		}
	}
	if low > high {
		return 0, 1, false
	}
	spare := max(room*(high-low), 0.005)
	return low - spare, high + spare, true
}

// grid draws level lines at round values of y, with those values at their left.
func grid(left, right float64, y scale) (nodes g.Group) {
	for _, tick := range y.ticks(24) {
		nodes = append(nodes, line(left, tick.at, right, tick.at, rule.stroke(1)), text(left-8, tick.at, "end", tick.label, muted.fill()))
	}
	return nodes
}

func axis(x scale, y float64, title string) g.Group {
	nodes := g.Group{line(x.from, y, x.to, y, muted.stroke(1)), text(x.from-10, y+15, "end", title, muted.fill())}
	for _, tick := range x.ticks(56) {
		nodes = append(nodes, line(tick.at, y, tick.at, y+4, muted.stroke(1)), text(tick.at, y+15, "middle", tick.label, muted.fill()))
	}
	return nodes
}
