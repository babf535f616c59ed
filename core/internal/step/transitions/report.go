package transitions

import (
	"fmt"
	"slices"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

// Clearest returns the boundary at which most edges change, among those of connectivity if there are any.
func Clearest(r *result.Result) (clearest result.Boundary, found bool) {
	var best []int
	for _, b := range r.Boundaries {
		if _, _, fitted := result.Sides(r, b.Frame); !fitted {
			continue
		}
		rank := []int{0, 0}
		if b.Kind == "connectivity" {
			rank[0] = 1
		}
		if t := result.TransitionAt(r, b.Frame); t != nil {
			rank[1] = t.Stronger + t.Weaker
		}
		if slices.Compare(rank, best) > 0 {
			clearest, best = b, rank
		}
	}
	return clearest, best != nil
}

// leastNamed is the fewest changing edges by which the finding names a change.
const leastNamed = 3

func finding(r *result.Result) exhibit.Finding {
	b, found := Clearest(r)
	t := result.TransitionAt(r, b.Frame)
	if !found || t == nil || len(t.Edges) < leastNamed {
		return exhibit.Finding{}
	}
	before, after, _ := result.Sides(r, b.Frame)
	between := ""
	if before.Name != after.Name {
		between = fmt.Sprintf(", from %s to %s", figure.Doing(r, before), figure.Doing(r, after))
	}
	lead := "The clearest is"
	if len(r.Boundaries) == 1 {
		lead = "It comes"
	}
	if b.Kind == "connectivity" { // in another kind, edges move only with the signals' level or size
		between += place(r, t)
	}
	return exhibit.Finding{Follows: result.StepBoundaries, Summary: fmt.Sprintf("%s %s%s.", lead, figure.Moment(r, b.Frame), between)}
}

// place goes on a sentence with the pair of networks that has most of the changing edges of one sign.
func place(r *result.Result, t *result.Transition) string {
	if r.Networks == nil {
		return ""
	}
	type change struct {
		networks [2]int
		rises    bool
	}
	counts, commonest := map[change]int{}, change{}
	for _, edge := range t.Edges {
		a, b := r.Networks.Labels[edge.Nodes[0]-1], r.Networks.Labels[edge.Nodes[1]-1]
		own := change{[2]int{min(a, b), max(a, b)}, edge.Difference > 0}
		counts[own]++
		if counts[own] > counts[commonest] {
			commonest = own
		}
	}
	verb := "weaken"
	if commonest.rises {
		verb = "strengthen"
	}
	return fmt.Sprintf(", when edges %s %s", verb, figure.BlockName(r.Networks, result.Block{Networks: commonest.networks}))
}

// Exhibits returns those on one boundary, or none if a segment beside it has no network.
func Exhibits(v exhibit.View, b result.Boundary, camera figure.Camera) []exhibit.Exhibit {
	r := v.Result
	before, after, found := result.Sides(r, b.Frame)
	if !found {
		return nil
	}
	t, moved := result.TransitionAt(r, b.Frame), "No node changes its community."
	var names []string
	for _, node := range result.Moved(before, after) {
		names = append(names, r.Nodes[node])
	}
	if names != nil {
		moved = "The community changes for " + words.List(names, 6) + "."
	}
	caption := moved
	if t != nil {
		caption = fmt.Sprintf("The difference shows the edges with a corrected p ≤ 0.05, from %d frames on each side in %s. ", t.Window, words.Count(t.Subjects, "subject")) +
			"The same data placed the boundary, so that test is somewhat optimistic. " + moved
	}
	all := []exhibit.Exhibit{exhibit.Figure("transition", fmt.Sprintf("boundary-%03d", b.Frame), "Before, after and the difference", caption,
		func() string { return figure.Transition(r, b, v.Sparsity, camera) })}
	if t != nil && len(t.Edges) > 0 {
		all = append(all, exhibit.Table("transition", "transitions", "The edges that change most", "The file has up to 300 for each boundary.", func() exhibit.Shown { return showEdges(r, t) }))
	}
	return all
}

func sections(v exhibit.View) (all []exhibit.Section) {
	for _, b := range v.Result.Boundaries {
		all = append(all, exhibit.Section{Place: exhibit.Boundary, Title: fmt.Sprint("Boundary after frame ", b.Frame), Exhibits: Exhibits(v, b, figure.Camera{})})
	}
	return all
}

func showEdges(r *result.Result, t *result.Transition) exhibit.Shown {
	shown := exhibit.Shown{Header: []string{"Node", "Other node", "Change in correlation", "Corrected p"}}
	for _, edge := range t.Edges[:min(len(t.Edges), 10)] {
		shown.Add(r.Nodes[edge.Nodes[0]-1], r.Nodes[edge.Nodes[1]-1], exhibit.ThreeDigits(edge.Difference), fmt.Sprintf("%.2g", edge.P))
	}
	return shown
}

func files(v exhibit.View) []exhibit.File {
	if len(v.Result.Transitions) == 0 {
		return nil
	}
	return []exhibit.File{v.TSV("transitions", "frame node_a node_b name_a name_b difference p_corrected", func(r *result.Result, add func(...any)) {
		for _, t := range r.Transitions {
			for _, edge := range t.Edges {
				add(t.Frame, edge.Nodes[0], edge.Nodes[1], r.Nodes[edge.Nodes[0]-1], r.Nodes[edge.Nodes[1]-1], edge.Difference, edge.P)
			}
		}
	})}
}

func methods(p *exhibit.Paragraph, v exhibit.View) {
	if len(v.Result.Transitions) > 0 {
		p.Say("At each boundary, each edge’s correlation in equally many frames before and after was compared by a paired t-test across subjects, with Bonferroni’s correction.")
	}
}
