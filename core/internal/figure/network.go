package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
)

// Fitted returns the states that have networks.
func Fitted(r *result.Result) []result.State {
	return slices.DeleteFunc(slices.Clone(r.States), func(s result.State) bool { return s.Network == nil })
}

// Noun returns "state", or "segment" or "pattern" for a result that shows those in their place.
func Noun(r *result.Result) string {
	if len(r.States) == 0 {
		return "state"
	}
	return string(result.KindOf(r.States[0]))
}

// Short names a state by its frame, a segment by its first and last, and a pattern by its number.
func Short(s result.State) string {
	switch result.KindOf(s) {
	case result.KindSegment:
		return fmt.Sprintf("%d–%d", s.First, s.Last)
	case result.KindPattern:
		return patternName(s.Pattern)
	}
	return strconv.Itoa(s.Frame)
}

// Title names a state, a segment or a pattern in full.
func Title(s result.State) string {
	title := "State at frame " + Short(s)
	switch result.KindOf(s) {
	case result.KindSegment:
		title = "Segment of frames " + Short(s)
	case result.KindPattern:
		title = fmt.Sprint("Pattern ", s.Pattern)
	}
	return strings.TrimSuffix(title+" · "+s.Name, " · ")
}

// Members is the nodes of a community, from 0, with its label's index and its number.
type Members struct {
	Label, Community int
	Nodes            []int
}

// Communities returns those of a network that are not empty, by number.
func Communities(n *result.Network) []Members {
	all := make([]Members, n.K)
	for node, label := range n.Labels {
		all[label-1] = Members{label - 1, n.Communities[label-1], append(all[label-1].Nodes, node)}
	}
	return slices.DeleteFunc(all, func(m Members) bool { return m.Nodes == nil })
}

// Link is an edge between two nodes, from 0.
type Link struct {
	A, B   int
	Weight float64
}

// Strongest returns that percentage of a network's edges, the largest in size first.
func Strongest(n *result.Network, percent float64) []Link {
	var sizes []float64
	for a, row := range n.Matrix {
		for _, weight := range row[:a] {
			sizes = append(sizes, math.Abs(weight))
		}
	}
	count := min(int(math.Round(percent/100*float64(len(sizes)))), len(sizes))
	if count <= 0 {
		return nil
	}
	slices.Sort(sizes)
	var links []Link
	for a, row := range n.Matrix {
		for b, weight := range row[:a] {
			if math.Abs(weight) >= sizes[len(sizes)-count] {
				links = append(links, Link{b, a, weight})
			}
		}
	}
	slices.SortFunc(links, func(p, q Link) int {
		return cmp.Or(cmp.Compare(math.Abs(q.Weight), math.Abs(p.Weight)), p.A-q.A, p.B-q.B)
	})
	return links[:min(count, len(links))]
}

// reach returns the size of the largest entry off the diagonals, rounded up to two digits.
func reach(matrices ...result.Matrix) float64 {
	largest := 1e-6
	for _, m := range matrices {
		for i, row := range m {
			for _, v := range row[:i] {
				if math.Abs(v) > largest {
					largest = math.Abs(v)
				}
			}
		}
	}
	step := math.Pow(10, math.Floor(math.Log10(largest))-1)
	return math.Ceil(largest/step) * step
}

// sharedReach is the one scale of all states' matrices.
func sharedReach(r *result.Result) float64 {
	var matrices []result.Matrix
	for _, s := range Fitted(r) {
		matrices = append(matrices, s.Matrix)
	}
	return reach(matrices...)
}

// ofNodes marks an element as showing these nodes, from 0.
func ofNodes(nodes ...int) g.Node {
	var list []byte
	for _, node := range nodes {
		list = strconv.AppendInt(append(list, ' '), int64(node+1), 10)
	}
	return g.Attr("data-node", string(list[1:]))
}

// Describe says in words where a node stands in a network.
func Describe(r *result.Result, n *result.Network, node int) string {
	says := fmt.Sprintf("%s · community %d · certainty %.0f%%", r.Nodes[node], n.Community(node), 100*n.Certainty().Nodes[node])
	if n.AcrossSubjects == nil {
		says += ", given the matrix"
	}
	return says
}

// heading is a figure's title, and the line under it.
func heading(width float64, title, detail string) g.Node {
	return g.Group{
		sized(margin, 18, 14, "start", fit(title, 15, width-2*margin), ink.fill(), bold),
		text(margin, 37, "start", fit(detail, fontSize, width-2*margin), muted.fill()),
	}
}

// below is where a figure's content starts under its heading.
const below = 56
