package figure

import (
	"fmt"
	"math"
	"strconv"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
)

// Forest shows one measure's effect at each site, over all of them, and without each in turn.
func Forest(c *result.Combined, e result.CombinedEffect) string {
	const width, row = 900, 22.0
	ends := result.Curve{0, e.Interval[0], e.Interval[1]}
	var names []string
	for _, site := range e.Sites {
		ends, names = append(ends, site.Interval[:]...), append(names, site.Name)
	}
	low, high, _ := extent(0.05, ends)
	room := max(widest(names, fontSize, 190), 110)
	x := scale{low, high, margin + room + 16, width - 400}
	y := below + 8.0
	nodes := g.Group{text(x.to+16, y, "start", "Estimate (95%)", muted.fill()), text(width-140, y, "end", "Weight", muted.fill()), text(width-margin, y, "end", "p without this site", muted.fill())}
	add := func(name string, own result.Estimated, mark g.Node, style ...g.Node) {
		from, to := max(x.at(own.Interval[0]), x.from), min(x.at(own.Interval[1]), x.to)
		nodes = append(nodes, fitted(margin, y, fontSize, "start", name, room, ink.fill(), g.Group(style)), line(from, y, to, y, ink.stroke(1.2)), mark,
			fitted(x.to+16, y, fontSize, "start", withDecimals(own, decimalsFor(e.Interval)), 190, ink.fill(), g.Group(style)))
	}
	for _, site := range e.Sites {
		y += row
		side := 4 + 12*math.Sqrt(site.Share)
		add(site.Name, site.Estimated, rect(x.at(site.Estimate)-side/2, y-side/2, side, side, state.fill()))
		nodes = append(nodes, text(width-140, y, "end", decimals(100*site.Share, 0)+"%", muted.fill()))
		if site.Without != nil {
			nodes = append(nodes, text(width-margin, y, "end", ExactP(site.Without.P), muted.fill()))
		}
	}
	diamond := func(own result.Estimated, p paint) g.Node {
		at := min(max(x.at(own.Estimate), x.from), x.to)
		return g.El("path", g.Attr("d", "M"+point(at-8, y)+"l8 -7l8 7l-8 7z"), p.fill())
	}
	y += row + 6
	all := result.Estimated{Estimate: e.Estimate, Interval: e.Interval}
	add("All sites", all, diamond(all, change), bold)
	detail := "Corrected p = " + ExactP(e.P)
	if e.Random != nil {
		y += row
		add("Random effects", *e.Random, diamond(*e.Random, muted))
		detail += fmt.Sprintf(" · heterogeneity I² = %.0f%% (p = %s)", 100**e.Heterogeneity, ExactP(*e.HeterogeneityP))
	}
	title := Capital(MeasureName(&c.Protocol.Networks, e.Measure))
	nodes = append(nodes, line(x.at(0), below+18, x.at(0), y+16, muted.stroke(1), dashed), axis(x, y+16, ""),
		fitted((x.from+x.to)/2, y+50, fontSize, "middle", SharedQuestion(c.Protocol.Question)+", "+MeasureUnit(e.Measure), x.to-x.from+2*room, muted.fill()))
	return document(width, y+66, "Forest plot: "+title, heading(width, title, detail), nodes)
}

// SharedQuestion says what a protocol asks.
func SharedQuestion(q result.SharedQuestion) string {
	return Asked(&result.Comparison{Question: q.Question, Kind: q.Kind})
}

// WithInterval writes an estimate and its interval, all to the decimals that its width calls for.
func WithInterval(e result.Estimated) string { return withDecimals(e, decimalsFor(e.Interval)) }

func decimalsFor(interval [2]float64) int {
	return min(max(1-int(math.Floor(math.Log10(interval[1]-interval[0]))), 0), 8)
}

func withDecimals(e result.Estimated, places int) string {
	return fmt.Sprintf("%s (%s to %s)", decimals(e.Estimate, places), decimals(e.Interval[0], places), decimals(e.Interval[1], places))
}

// ExactP is like [P] for a p-value that comes from a formula, and may be far smaller.
func ExactP(p float64) string {
	if p < 1e-4 {
		return strconv.FormatFloat(p, 'e', 0, 64)
	}
	return P(p)
}

// CombinedBlocks has a cell for each pair of networks, with the z of its effect.
func CombinedBlocks(c *result.Combined, effects []result.CombinedEffect, title string) string {
	var cells []blockCell
	for _, e := range effects {
		cells = append(cells, blockCell{e.Networks, e.Z, "z = " + decimals(e.Z, 2) + ", p = " + ExactP(e.P), e.P <= Level})
	}
	return blockGrid(&c.Protocol.Networks, cells, 3, title, SharedQuestion(c.Protocol.Question), "z")
}

// CombinedInBrain joins the nodes of each pair of networks whose effect is given. The protocol must have coordinates.
func CombinedInBrain(c *result.Combined, effects []result.CombinedEffect, detail string) string {
	const width, aBlock = brainWidth, 60
	o := c.Protocol
	r := &result.Result{Networks: &o.Networks, Coordinates: o.Coordinates}
	members := make([][]int, o.Networks.K+1)
	for node, label := range o.Networks.Labels {
		r.Nodes, members[label] = append(r.Nodes, fmt.Sprint("Node ", node+1)), append(members[label], node)
	}
	var links []Link
	for _, e := range effects {
		first, second := members[e.Networks[0]], members[e.Networks[1]]
		// Steps of the golden ratio pick edges evenly from all of a block's.
		for i := range min(aBlock, mostInBrain/len(effects), len(first)*len(second)) {
			_, along := math.Modf(float64(i) * math.Phi)
			if a, b := first[i%len(first)], second[int(along*float64(len(second)))]; a != b {
				links = append(links, Link{a, b, e.Z})
			}
		}
	}
	views, bottom := ofNetworks(r, signedLinks(links)).threeViews()
	key, height := networkKey(r.Networks, bottom+24, width)
	title := SharedQuestion(o.Question)
	return document(width, height, title+", in the brain", heading(width, title, detail), views, key, g.If(links != nil, signedKey(margin, bottom, "Higher", "Lower")))
}
