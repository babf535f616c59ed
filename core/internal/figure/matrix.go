package figure

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/png"
	"math"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
)

// mostNamed is the most rows that get a name each.
const mostNamed = 64

// heat lays out a square of cells, with the nodes' names at its left.
type heat struct {
	names           []string
	order           []int // the node of each row
	size, room      float64
	left, top, side float64
	shares          bool // so no value is below zero
}

const heatWidth = 640

// newHeat leaves a strip free between the names and the cells, and above them.
func newHeat(r *result.Result, order []int, strip float64) heat {
	h := heat{names: ShortNames(r.Nodes), order: order, size: min(11, 440/float64(len(order))), top: below + strip}
	if len(order) <= mostNamed {
		h.room = widest(h.names, h.size, 230)
	}
	h.left = margin + max(h.room+6, 30) + strip
	h.side = min(heatWidth-margin-h.left, 540)
	return h
}

func (h heat) cell() float64 { return h.side / float64(len(h.order)) }

// cells draws values from −1 to 1: as shapes while they are few, and else as a picture.
func (h heat) cells(value func(a, b int) float64) g.Node {
	n := len(h.order)
	if n > mostNamed {
		picture := image.NewPaletted(image.Rect(0, 0, n, n), diverging)
		for y, a := range h.order {
			for x, b := range h.order {
				picture.Pix[y*n+x] = Shade(value(a, b))
			}
		}
		var data bytes.Buffer
		_ = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&data, picture) // a buffer never fails
		return g.El("image", number("x", h.left), number("y", h.top), number("width", h.side), number("height", h.side),
			g.Attr("image-rendering", "optimizeSpeed"), g.Attr("href", "data:image/png;base64,"+base64.StdEncoding.EncodeToString(data.Bytes())))
	}
	paths := make([][]byte, len(diverging))
	for y, a := range h.order {
		for x, b := range h.order {
			shade := Shade(value(a, b))
			paths[shade] = fmt.Appendf(paths[shade], "M%d %dh1v1h-1z", x, y)
		}
	}
	shapes := g.Group{g.Attr("transform", fmt.Sprintf("translate(%s) scale(%.5f)", point(h.left, h.top), h.cell())), crisp}
	for shade, path := range paths {
		if path != nil {
			shapes = append(shapes, g.El("path", g.Attr("d", string(path)), filled(diverging[shade])))
		}
	}
	return g.El("g", shapes...)
}

// rows names each row, or some of their numbers, and lets it be pointed at.
func (h heat) rows(describe func(node int) string) (rows g.Group) {
	for i, node := range h.order {
		y := h.top + float64(i)*h.cell()
		rows = append(rows, g.El("g", ofNodes(node), tip(describe(node)), rect(h.left, y, h.side, h.cell(), g.Attr("fill", "transparent")),
			g.If(h.room > 0, fitted(margin+max(h.room, 24), y+h.cell()/2, h.size, "end", h.names[node], h.room, ink.fill()))))
	}
	return rows
}

// frames marks the groups, in whose order the rows are, in the strips and on the diagonal.
func (h heat) frames(groups []Members, strip float64) (frames g.Group) {
	from := 0.0
	for _, group := range groups {
		length := h.cell() * float64(len(group.Nodes))
		frames = append(frames, chip(h.left-strip, h.top+from, strip-2, length, group.Community), chip(h.left+from, h.top-strip, length, strip-2, group.Community),
			rect(h.left+from, h.top+from, length, length, g.Attr("fill", "none"), g.Attr("stroke", ink.colour)))
		from += length
	}
	return frames
}

func (h heat) document(label, title, detail string, reach float64, unit string, content ...g.Node) string {
	bottom := h.top + h.side
	return document(heatWidth, bottom+48, label, heading(heatWidth, title, detail), g.Group(content),
		colourBar(h.left+h.side-196, bottom+14, 180, reach, !h.shares, unit))
}

// Matrix is a state's correlations, sorted by community.
func Matrix(r *result.Result, s result.State) string {
	const strip = 16
	groups, order := Communities(s.Network), []int{}
	for _, group := range groups {
		order = append(order, group.Nodes...)
	}
	h, reach := newHeat(r, order, strip), reach(s.Matrix)
	cells := h.cells(func(a, b int) float64 {
		if a == b {
			return math.NaN()
		}
		return s.Matrix[a][b] / reach
	})
	over := fmt.Sprintf("Frames %d to %d", s.First, s.Last)
	if result.KindOf(s) == result.KindPattern {
		over = "All visits"
	}
	return h.document("Correlation matrix of the "+Title(s), Timed(r, s), over+", with nodes sorted by community", reach, "Correlation",
		cells, h.frames(groups, strip), h.rows(func(node int) string { return Describe(r, s.Network, node) }))
}

// Level is the corrected p-value up to which an edge is said to differ.
const Level = 0.05

// Contrast shows all differences below the diagonal, and above it those that stand the test.
func Contrast(r *result.Result, c result.Contrast) string {
	order := inOrder(len(r.Nodes))
	h, reach := newHeat(r, order, 0), reach(c.Difference)
	h.top += 16
	var numbers g.Group
	for i := range order {
		if every := 5 * int(math.Ceil(float64(len(order))/50)); (i+1)%every == 0 || len(order) <= 20 {
			at := (float64(i) + 0.5) * h.cell()
			numbers = append(numbers, sized(h.left+at, h.top-9, 11, "middle", fmt.Sprint(i+1), muted.fill()),
				g.If(h.room == 0, sized(h.left-5, h.top+at, 11, "end", fmt.Sprint(i+1), muted.fill())))
		}
	}
	title := "Contrast: " + Side(c.A, c.StatesA) + " less " + Side(c.B, c.StatesB)
	return h.document(title, title, testedDetail, reach, "Difference in correlation",
		h.tested(c.Difference, c.P, reach), numbers, h.rows(func(node int) string { return r.Nodes[node] }))
}

// Side names one side of a contrast, which has the states at those frames.
func Side(name string, frames []int) string {
	if len(frames) == 1 && name == fmt.Sprint(frames[0]) {
		return "state " + name
	}
	return name
}

// testedDetail says how to read what [heat.tested] draws.
const testedDetail = "Below the diagonal, all edges; above it, those with a corrected p ≤ 0.05"

// tested draws all differences below the diagonal, and above it those that are significant.
func (h heat) tested(difference, p result.Matrix, reach float64) g.Node {
	const mostDots = 2000
	rows := make([]int, len(h.order))
	for row, node := range h.order {
		rows[node] = row
	}
	nodes := g.Group{h.cells(func(a, b int) float64 {
		if a == b {
			return math.NaN()
		} else if rows[a] < rows[b] && !(p[a][b] <= Level) {
			return 0
		}
		return difference[a][b] / reach
	})}
	// Edges that are few, in cells too small to see, get a dot each.
	if links := Differing(difference, p); h.cell() < 4 && len(links) <= mostDots {
		for _, link := range links {
			x, y := float64(max(rows[link.A], rows[link.B]))+0.5, float64(min(rows[link.A], rows[link.B]))+0.5
			nodes = append(nodes, g.El("circle", number("cx", h.left+x*h.cell()), number("cy", h.top+y*h.cell()), g.Attr("r", "2"),
				filled(diverging[Shade(math.Copysign(1, link.Weight))])))
		}
	}
	return nodes
}
