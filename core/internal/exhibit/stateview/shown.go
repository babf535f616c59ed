package stateview

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

func showStates(r *result.Result) exhibit.Shown {
	t := exhibit.Shown{
		Header: []string{
			"Pattern",
			"Frame",
			"Name",
			"Condition",
			"Frames",
			"Runs",
			"Communities",
			"Nodes that leave their network",
			"Chains at the mode",
			"Agreement",
			"Certainty",
			"Posterior K",
			"Match with the truth",
		},
	}
	for _, s := range figure.Fitted(r) {
		communities, certainty, condition := strconv.Itoa(s.K), exhibit.Percent(stat.Mean(s.Certainty().Nodes, nil)), s.Condition
		if empty := s.K - len(figure.Communities(s.Network)); empty > 0 {
			communities += fmt.Sprintf(" (%d empty)", empty)
		}
		if s.AcrossSubjects == nil {
			certainty = ""
		}
		if r.Settings.ConditionColumn == result.TypeColumn {
			condition = ""
		}
		frames, posterior := fmt.Sprintf("%d–%d", s.First, s.Last), ""
		pattern, frame := "", ""
		switch result.KindOf(s) {
		case result.KindPattern:
			pattern, frames = figure.Short(s), ""
		case result.KindState:
			frame = figure.Short(s)
		}
		if len(s.PosteriorOfK) > 0 {
			likeliest := floats.MaxIdx(s.PosteriorOfK)
			posterior = fmt.Sprintf("%d (%s)", likeliest+1, exhibit.Percent(s.PosteriorOfK[likeliest]))
		}
		chains, agreement, moved := fmt.Sprintf("%d of %d", s.Chains.AtMode, s.Chains.Count), fmt.Sprintf("%.2f", s.Chains.Agreement), ""
		if s.Coarse {
			chains, agreement, moved = "", "", movedNodes(r, s)
		}
		t.Add(
			pattern,
			frame,
			s.Name,
			condition,
			frames,
			strconv.Itoa(s.Runs),
			communities,
			moved,
			chains,
			agreement,
			certainty,
			posterior,
			exhibit.Optional("%.2f", s.AdjustedRand),
		)
	}
	return t
}

// movedNodes names those whose community in a coarse state is not their network.
func movedNodes(r *result.Result, s result.State) string {
	var names []string
	for node, network := range r.Networks.Labels {
		if s.Community(node) != network {
			names = append(names, r.Nodes[node])
		}
	}
	if names == nil {
		return "none"
	}
	return words.List(names, 4)
}

func showConditions(r *result.Result) exhibit.Shown {
	t := exhibit.Shown{Header: []string{"Condition", "At frames", "Community", "Nodes"}}
	for _, c := range r.Conditions {
		name, frames := c.Name, words.Numbers(c.States, 20)
		if len(c.States) == 1 {
			t.Add(name, frames, "", "A single "+figure.Noun(r)+": see its own communities.")
			continue
		}
		if len(c.Together) == 0 {
			t.Add(name, frames, "", "No two nodes stay together.")
		}
		for _, core := range c.Together {
			var nodes []string
			for _, node := range core.Nodes {
				nodes = append(nodes, r.Nodes[node-1])
			}
			t.Add(name, frames, words.JoinNumbers(slices.Compact(slices.Clone(core.Communities))), strings.Join(nodes, ", "))
			name, frames = "", ""
		}
	}
	return t
}

func showNodes(r *result.Result, s result.State) exhibit.Shown {
	t := exhibit.Shown{Header: []string{"Community", "Size", "Nodes, each with its certainty"}}
	if s.AcrossSubjects == nil {
		t.Header[2] = "Nodes"
	}
	for _, group := range figure.Communities(s.Network) {
		var nodes []string
		for _, node := range group.Nodes {
			name := r.Nodes[node]
			if s.AcrossSubjects != nil {
				name += " (" + exhibit.Percent(s.AcrossSubjects.Nodes[node]) + ")"
			}
			nodes = append(nodes, name)
		}
		t.Add(strconv.Itoa(group.Community), strconv.Itoa(len(nodes)), strings.Join(nodes, ", "))
	}
	return t
}

func showBlocks(s result.State) exhibit.Shown {
	t := exhibit.Shown{
		Header: []string{"Communities", "Mean, across subjects", "Variance, across subjects", "Mean, given the group matrix", "Variance, given the group matrix"},
	}
	groups := figure.Communities(s.Network)
	for i, a := range groups {
		for _, b := range groups[i:] {
			cells := []string{fmt.Sprintf("%d and %d", a.Community, b.Community), "", ""}
			if a.Label == b.Label {
				cells[0] = fmt.Sprint("inside ", a.Community)
			}
			interval := func(of result.Intervals, digits int) string {
				if v := of.Value[a.Label][b.Label]; !math.IsNaN(v) && s.AcrossSubjects == nil {
					return fmt.Sprintf("%.*f", digits, v)
				} else if !math.IsNaN(v) {
					return fmt.Sprintf("%.*f (%.*f to %.*f)", digits, v, digits, of.Low[a.Label][b.Label], digits, of.High[a.Label][b.Label])
				}
				return "undefined"
			}
			if s.AcrossSubjects != nil {
				cells[1], cells[2] = interval(s.AcrossSubjects.Mean, 3), interval(s.AcrossSubjects.Variance, 5)
			}
			t.Add(append(cells, interval(s.GivenMatrix.Mean, 3), interval(s.GivenMatrix.Variance, 5))...)
		}
	}
	return t
}
