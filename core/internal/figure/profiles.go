package figure

import (
	"fmt"
	"math"
	"strings"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
)

// patternKey names the patterns' colours from x on, as many as fit before the right edge.
func patternKey(in *result.Individual, x, y, right float64) g.Group {
	nodes, step := g.Group{text(x-6, y, "end", "Pattern", muted.fill())}, min(31, (right-x)/float64(len(in.Patterns)))
	for p := range in.Patterns {
		nodes = append(nodes, patternChip(x+step*float64(p), y-7, step-3, 14, p+1))
	}
	return nodes
}

// ConditionShares has a bar for each condition, which the patterns divide.
func ConditionShares(in *result.Individual, width float64) string {
	const most, row = 24, 28.0
	conditions, detail := in.Conditions, "The share of each condition’s frames, over all runs"
	if len(conditions) > most {
		conditions, detail = conditions[:most], fmt.Sprintf("%s; the %d longest of %d", detail, most, len(conditions))
	}
	var names []string
	for _, c := range conditions {
		names = append(names, c.Name)
	}
	room := widest(names, fontSize, width/4)
	x, y := scale{0, 100, margin + max(room+8, 56), width - margin - 14}, float64(below)
	var nodes g.Group
	for _, c := range conditions {
		nodes = append(nodes, fitted(x.from-8, y+row/2-2, fontSize, "end", c.Name, room, ink.fill()))
		from := 0.0
		for p, share := range c.Shares {
			label := fmt.Sprintf("%s: %.0f%%", patternName(p+1), 100*share)
			nodes = append(nodes, labelledBox(x.at(from), y, x.at(from+100*share)-x.at(from), row-4, patternHue(p+1), label, crisp, tip(c.Name+" · "+label)))
			from += 100 * share
		}
		y += row
	}
	const title = "Patterns in each condition"
	return document(width, y+54, title, heading(width, title, detail), nodes, axis(x, y, "%"), patternKey(in, x.from, y+40, x.to))
}

// FaintActivation is the mean, in standard deviations, under which a node does not count as active.
const FaintActivation = 0.1

// Activation has a cell for each node's mean in each pattern, with the nodes sorted by network.
func Activation(r *result.Result, width float64) string {
	names := ShortNames(r.Nodes)
	const top, strip = below + 40, 14.0
	in, order := r.Individual, byNetwork(r)
	_, row, room := nodeRows(r)
	left := margin + room + 8 + strip
	column := min((width-left-margin)/float64(len(in.Profiles)), 120)
	reach := 2 * FaintActivation // so that noise does not fill the scale
	for _, profile := range in.Profiles {
		for _, mean := range profile.Mean {
			reach = max(reach, math.Ceil(100*math.Abs(mean))/100)
		}
	}
	var nodes g.Group
	for p, s := range in.Patterns {
		x := left + column*float64(p)
		nodes = append(nodes, patternChip(x, top-36, column-3, 16, p+1), fitted(x+column/2, top-10, 11, "middle", s.Name, column-3, muted.fill()))
	}
	for at, node := range order {
		y, size := top+row*float64(at), min(11, row-1)
		cells, means := g.Group{rect(left-strip, y, strip-4, row, filled(Hue(r.Networks.Labels[node])))}, []string{}
		for p, profile := range in.Profiles {
			cells = append(cells, rect(left+column*float64(p), y, column-3, row, filled(diverging[Shade(profile.Mean[node]/reach)])))
			means = append(means, patternName(p+1)+" "+decimals(profile.Mean[node], 2))
		}
		nodes = append(nodes, g.El("g", ofNodes(node), tip(describeInNetwork(r, node)+": "+strings.Join(means, ", ")), crisp, cells,
			g.If(room > 0, fitted(left-strip-6, y+row/2, size, "end", names[node], room, ink.fill()))))
	}
	width = max(left+column*float64(len(in.Profiles))+margin, 520)
	bottom := top + row*float64(len(order))
	key, height := networkKey(r.Networks, bottom+58, width)
	const title = "Mean activation in each pattern"
	return document(width, height, title, heading(width, title, "A row for each node, sorted by network"), nodes,
		colourBar(width-margin-196, bottom+14, 180, reach, true, "Standard deviations from the run’s mean"), key)
}
