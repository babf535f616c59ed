package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

// EffectUnit names what a comparison estimates of a correlation.
func EffectUnit(c *result.Comparison) string {
	if c.Kind == result.Score {
		return "Slope in Fisher z"
	}
	return "Difference in Fisher z"
}

// BlockName says which networks a block lies in or between.
func BlockName(n *result.Networks, b result.Block) string { return pairName(n, b.Networks) }

// MeasureName words a measure, as part of a sentence.
func MeasureName(n *result.Networks, m result.Measure) string {
	switch m.Of {
	case result.OfBlock:
		return "connectivity " + pairName(n, m.Networks)
	case result.OfRelativeBlock:
		return "relative connectivity " + pairName(n, m.Networks)
	case result.OfOccupancy:
		return fmt.Sprint("occupancy of pattern ", m.Pattern)
	case result.OfDwell:
		return fmt.Sprint("dwell time in pattern ", m.Pattern)
	}
	return "the switching rate"
}

// MeasureUnit names that of a measure.
func MeasureUnit(m result.Measure) string {
	return cmp.Or(map[string]string{result.OfOccupancy: "share of the run", result.OfDwell: "seconds", result.OfSwitching: "per minute"}[m.Of], "Fisher z")
}

func pairName(n *result.Networks, pair [2]int) string {
	first, second := n.Names[pair[0]-1], n.Names[pair[1]-1]
	if pair[0] == pair[1] {
		return "within " + first
	}
	return "between " + first + " and " + second
}

// Differing returns the edges that are significant, the largest difference first.
func Differing(difference, p result.Matrix) (links []Link) {
	for a, row := range p {
		for b, own := range row[:a] {
			if own <= Level {
				links = append(links, Link{A: b, B: a, Weight: difference[a][b]})
			}
		}
	}
	slices.SortStableFunc(links, func(p, q Link) int { return cmp.Compare(math.Abs(q.Weight), math.Abs(p.Weight)) })
	return links
}

// BlockEffects has a cell for each pair of networks, in which those that are significant are framed.
func BlockEffects(r *result.Result) string {
	c := r.Individual.Comparison
	var cells []blockCell
	for _, b := range c.Blocks {
		cell := blockCell{b.Networks, math.NaN(), "not tested", false}
		if e := b.Effect; e != nil {
			cell = blockCell{b.Networks, e.Size, "size " + Size(e) + ", p = " + P(e.Corrected), e.Corrected <= Level}
		}
		cells = append(cells, cell)
	}
	return blockGrid(r.Networks, cells, 0.1, Asked(c), "By pair of networks", "Size of the effect")
}

// blockCell is a pair of networks with a value, or NaN.
type blockCell struct {
	networks    [2]int
	value       float64
	detail      string
	significant bool
}

// blockGrid colours the cells on a scale that goes at least to reach.
func blockGrid(n *result.Networks, cells []blockCell, reach float64, title, detail, unit string) string {
	const strip = 20.0
	room := widest(n.Names, fontSize, 300)
	left, top := margin+room+8+strip, below+strip
	side := min(72, (heatWidth-margin-left)/float64(n.K))
	for _, cell := range cells {
		if !math.IsNaN(cell.value) {
			reach = max(reach, math.Ceil(10*math.Abs(cell.value))/10)
		}
	}
	var nodes g.Group
	for i, name := range n.Names {
		along := side * float64(i)
		nodes = append(nodes, chip(left-strip, top+along, strip-3, side-1, i+1), chip(left+along, top-strip, side-1, strip-3, i+1),
			fitted(left-strip-8, top+along+side/2, min(fontSize, side), "end", name, room, ink.fill()))
	}
	for _, cell := range cells {
		colour, says := diverging[Shade(cell.value/reach)], "–"
		if !math.IsNaN(cell.value) {
			says = decimals(cell.value, 2)
		}
		for _, at := range slices.Compact([][2]int{cell.networks, {cell.networks[1], cell.networks[0]}}) {
			x, y := left+side*float64(at[0]-1), top+side*float64(at[1]-1)
			nodes = append(nodes, rect(x, y, side-1, side-1, filled(colour), tip("Edges "+pairName(n, cell.networks)+": "+cell.detail)),
				g.If(cell.significant, rect(x+1.5, y+1.5, side-4, side-4, g.Attr("fill", "none"), g.Attr("stroke", ink.colour), number("stroke-width", 2.5), passive)),
				g.If(side >= 25, sized(x+side/2, y+side/2, min(13, side/3.2), "middle", says, legibleOn(colour), g.If(cell.significant, bold), passive)))
		}
	}
	bottom := top + side*float64(n.K)
	return document(heatWidth, bottom+48, title+", by pair of networks", heading(heatWidth, title, detail+"; those in a frame have a corrected p ≤ 0.05"),
		nodes, colourBar(max(left+side*float64(n.K)-192, 170), bottom+14, 180, reach, true, unit))
}

// EdgeEffects shows all edges' effects below the diagonal, and above it those that stand the test.
func EdgeEffects(r *result.Result) string {
	const strip = 16
	c, order := r.Individual.Comparison, byNetwork(r)
	h, reach := newHeat(r, order, strip), reach(c.Edges.Difference)
	groups := make([]Members, r.Networks.K)
	for node, label := range r.Networks.Labels {
		groups[label-1] = Members{label - 1, label, append(groups[label-1].Nodes, node)}
	}
	return h.document(Asked(c)+", edge by edge", Asked(c), testedDetail, reach, EffectUnit(c),
		h.tested(c.Edges.Difference, c.Edges.P, reach), h.frames(groups, strip), h.rows(func(node int) string { return describeInNetwork(r, node) }))
}

// EdgesInBrain draws the edges that stand a comparison's test. The result must have coordinates.
func EdgesInBrain(r *result.Result) string {
	c := r.Individual.Comparison
	links := Differing(c.Edges.Difference, c.Edges.P)
	detail := words.Count(len(links), "edge") + " with a corrected p ≤ 0.05"
	if len(links) > mostInBrain {
		detail, links = fmt.Sprintf("The %d largest of %s", mostInBrain, detail), links[:mostInBrain]
	}
	const width = brainWidth
	views, bottom := ofNetworks(r, signedLinks(links)).threeViews()
	key, height := networkKey(r.Networks, bottom+24, width)
	return document(width, height, Asked(c)+", in the brain", heading(width, Asked(c), detail), views, key, signedKey(margin, bottom, "Higher", "Lower"))
}

// signedLinks draws differences in two colours, and the larger ones wider.
func signedLinks(links []Link) func(path func(a, b int) string) g.Node {
	const widths = 3
	crowd := min(1, math.Sqrt(120/float64(len(links)+1)))
	return func(path func(a, b int) string) g.Node {
		var higher, lower [widths]strings.Builder
		for _, link := range links {
			paths, share := &lower, math.Abs(link.Weight)/max(math.Abs(links[0].Weight), 1e-9)
			if link.Weight > 0 {
				paths = &higher
			}
			paths[min(int(share*widths), widths-1)].WriteString(path(link.A, link.B))
		}
		all := g.Group{passive, number("stroke-opacity", max(0.85*crowd, 0.4))}
		for i := range widths {
			width := (0.9 + 0.9*float64(i)) * max(crowd, 0.5)
			all = append(all, g.El("path", g.Attr("d", lower[i].String()), state.stroke(width)), g.El("path", g.Attr("d", higher[i].String()), change.stroke(width)))
		}
		return g.El("g", all...)
	}
}

func signedKey(x, y float64, higher, lower string) g.Node {
	next := x + 44 + textWidth(higher, fontSize)
	return g.Group{
		line(x, y, x+22, y, change.stroke(2.5)), text(x+28, y, "start", higher, muted.fill()),
		line(next, y, next+22, y, state.stroke(2.5)), text(next+28, y, "start", lower, muted.fill()),
	}
}
