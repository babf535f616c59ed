package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/model/community"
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

// Timed is like [Title], in seconds where the TR is known.
func Timed(r *result.Result, s result.State) string {
	if result.KindOf(s) != result.KindSegment {
		return Title(s)
	}
	title := "From " + Span(r, s.First, s.Last)
	if len(r.Segments) == 1 && len(r.Boundaries) == 0 {
		return "The whole run"
	}
	return strings.TrimSuffix(title+" · "+Doing(r, s), " · ")
}

// Doing returns a segment's name, and says so if its events share it with many others.
func Doing(r *result.Result, s result.State) string {
	from, to := float64(s.First-1)*r.TR-r.Settings.ResponseDelay, float64(s.Last)*r.TR-r.Settings.ResponseDelay
	own, others := 0.0, 0.0
	for _, e := range r.Events {
		overlap := max(min(e.Onset+e.Duration, to)-max(e.Onset, from), 0)
		if e.Condition == s.Name {
			own += overlap
		} else {
			others += overlap
		}
	}
	if own > 0 && 2*others > own {
		return s.Name + " and more"
	}
	return s.Name
}

// Span words the time between two changes, given the first and the last frame between them.
func Span(r *result.Result, first, last int) string {
	if r.TR == 0 {
		return fmt.Sprintf("frame %d to %d", first, last)
	}
	return fmt.Sprintf("%.0f to %.0f s", float64(first-1)*r.TR, float64(last)*r.TR)
}

// Moment words when a change happens that follows the frame, such as "at 77 s". That is the time of the next frame, as lags count it.
func Moment(r *result.Result, frame int) string {
	if r.TR == 0 {
		return fmt.Sprint("after frame ", frame)
	}
	return fmt.Sprintf("at %.0f s", float64(frame)*r.TR)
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
	count := int(math.Round(min(percent, 100) / 100 * float64(community.Edges(len(n.Matrix)))))
	return strongest(n.Matrix, count)
}

// strongest returns that many edges of a matrix of correlations, the largest in size first.
func strongest(matrix result.Matrix, count int) []Link {
	if count <= 0 {
		return nil
	}
	// A histogram finds a size that at least so many reach, and spares sorting the others.
	const bins = 1024
	binOf := func(weight float64) int {
		if size := math.Abs(weight); size > 0 { // not NaN
			return int(min(size, 1) * (bins - 1))
		}
		return 0
	}
	var histogram [bins]int
	for a, row := range matrix {
		for _, weight := range row[:a] {
			histogram[binOf(weight)]++
		}
	}
	least := bins
	for found := 0; found < count && least > 0; found += histogram[least] {
		least--
	}
	var links []Link
	for a, row := range matrix {
		for b, weight := range row[:a] {
			if binOf(weight) >= least && !math.IsNaN(weight) {
				links = append(links, Link{b, a, weight})
			}
		}
	}
	slices.SortFunc(links, func(p, q Link) int {
		return cmp.Or(cmp.Compare(math.Abs(q.Weight), math.Abs(p.Weight)), p.A-q.A, p.B-q.B)
	})
	return links[:min(count, len(links))]
}

// reach returns the end of a colour scale for the entries off the diagonals, rounded up to two
// digits. The largest hundredth lie beyond it, so that they do not pale the rest.
func reach(matrices ...result.Matrix) float64 {
	const mostSampled = 4000
	sizes := []float64{1e-6}
	for _, m := range matrices {
		step, at := max(1, community.Edges(len(m))/mostSampled), 0
		for i, row := range m {
			for ; at < i; at += step {
				if !math.IsNaN(row[at]) {
					sizes = append(sizes, math.Abs(row[at]))
				}
			}
			at -= i
		}
	}
	slices.Sort(sizes)
	largest := max(sizes[len(sizes)-1-len(sizes)/100], 1e-6)
	step := math.Pow(10, math.Floor(math.Log10(largest))-1)
	return math.Ceil(largest/step) * step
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
	says := fmt.Sprintf("%s · community %d", r.Nodes[node], n.Community(node))
	if n.AcrossSubjects != nil {
		says += fmt.Sprintf(" · certainty %.0f%%", 100*n.AcrossSubjects.Nodes[node])
	}
	return says
}

// heading is a figure's title, and the line under it.
func heading(width float64, title, detail string) g.Node {
	return g.Group{
		fitted(margin, 18, 14, "start", title, (width-2*margin)*14/15, ink.fill(), bold),
		fitted(margin, 37, fontSize, "start", detail, width-2*margin, muted.fill()),
	}
}

// below is where a figure's content starts under its heading.
const below = 56
