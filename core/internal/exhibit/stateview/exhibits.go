// Package stateview shows what states, segments and patterns have in common. It is given the view
// of a result that has those as its States.
package stateview

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

// stateName begins the names of a state's files.
func stateName(v exhibit.View, s result.State) string {
	if result.KindOf(s) == result.KindPattern {
		return fmt.Sprint("pattern-", s.Pattern)
	}
	return fmt.Sprintf("%s-%0*d", figure.Noun(v.Result), max(3, len(strconv.Itoa(len(v.Result.Group.CDE)))), s.Frame)
}

// FileName returns the name of a file that states, segments and patterns each have.
func FileName(v exhibit.View, name string) string {
	noun := figure.Noun(v.Result)
	if noun == "state" {
		return name
	} else if name == "states" {
		return noun + "s"
	}
	return noun + "-" + name
}

// Overview returns the exhibits that span all states.
func Overview(v exhibit.View) (all []exhibit.Exhibit) {
	r, states := v.Result, figure.Fitted(v.Result)
	if len(states) == 0 {
		return nil
	}
	noun := figure.Noun(r)
	choice := fmt.Sprintf(
		"The discrepancy (PPDI) of each state’s matrix against the number of communities, K. The elbow is the smallest K that makes %g%% of the curve’s whole fall. The curve falls even where there are no communities, so judge them by their certainty.",
		100*community.ElbowShare,
	)
	about := "Agreement compares independent searches for the labels: 1 is the same, 0 is chance. Certainty is the mean over nodes."
	if noun != "state" {
		about += " The model’s own posterior of K lies too high, since it takes edges as independent, and chooses nothing."
		choice = "The error of predicting one half of the data from communities fitted to the other. K is the smallest within one standard error of the best."
	}
	if slices.ContainsFunc(states, result.IsCoarse) {
		const coarse = " Where the edges fall into no few clear blocks, the communities are the cohort’s networks, and a node leaves its own only if it clearly fits another across subjects."
		about, choice = about+coarse, choice+coarse
	}
	all = append(all, exhibit.Table("states", FileName(v, "states"), strings.ToUpper(noun[:1])+noun[1:]+"s", about, func() exhibit.Shown { return showStates(r) }),
		exhibit.Figure("labels", FileName(v, "labels"), "Labels", "A number and its colour mean the same community in every "+noun+", as far as its nodes allow.",
			func() string { return figure.Labels(r, v.Width) }))
	if len(states) > 1 {
		all = append(
			all,
			exhibit.Figure(
				"flow",
				FileName(v, "flow"),
				"Flow",
				"Nodes of low certainty change community by chance too.",
				func() string { return figure.Flow(r, v.Width) },
			),
		)
	}
	all = append(all, exhibit.Figure("local-fit", FileName(v, "local-fit"), "How many communities", choice, func() string { return figure.LocalFit(r, v.Width) }))
	if len(r.Conditions) > 0 {
		all = append(all, exhibit.Table(
			"conditions",
			FileName(v, "conditions"),
			"Nodes that stay together",
			"Groups of nodes that share a community in every "+noun+" of a condition. Several numbers mean that a group moves as a whole. Conditions follow the column "+words.Quote(
				v.Result.Settings.ConditionColumn,
			)+" of the events.",
			func() exhibit.Shown { return showConditions(r) },
		))
	}
	return append(all, variation(v)...)
}

// Details returns the exhibits on one state, which must have a network.
func Details(v exhibit.View, s result.State) (all []exhibit.Exhibit) {
	r, name := v.Result, stateName(v, s)
	if r.Coordinates != nil {
		all = append(
			all,
			exhibit.Figure("brain", name+"-brain", "In the brain", figure.BrainCaption+" Numbers count the nodes.",
				func() string { return figure.Brain(r, s, v.Sparsity) }),
		)
	}
	certainty := "Certainty and 95% intervals come from resampling subjects. Those given the group matrix are the model’s own, and far too sure."
	if s.AcrossSubjects == nil {
		certainty = "Certainty and intervals need three subjects. The file has the model’s own, which are far too sure."
	}
	return append(
		all,
		exhibit.Figure(
			"circle",
			name+"-circle",
			"Connectogram",
			"A link is wider the stronger its correlation.",
			func() string { return figure.Circle(r, s, v.Sparsity) },
		),
		exhibit.Figure(
			"matrix",
			name+"-matrix",
			"Group matrix",
			"The mean over runs of their correlations, which include co-activation by the task. In few frames of a smooth signal they lie below those of a whole run.",
			func() string { return figure.Matrix(r, s) },
		),
		exhibit.Figure(
			"blocks",
			name+"-blocks",
			"Blocks",
			"A block is the edges inside one community or between two. The diagonal of the matrix is left out.",
			func() string { return figure.Blocks(s) },
		),
		exhibit.Table("nodes", FileName(v, "labels"), "Nodes by community", certainty, func() exhibit.Shown { return showNodes(r, s) }),
		exhibit.Table(
			"blocks",
			FileName(v, "blocks"),
			"Blocks with their intervals",
			certainty+" They are for correlations in this many frames, which a smooth signal draws toward zero. The model’s prior draws the means of small blocks toward its own.",
			func() exhibit.Shown { return showBlocks(s) },
		),
	)
}

// variation returns the exhibits on the runs' own communities in the states, if those were fitted.
func variation(v exhibit.View) []exhibit.Exhibit {
	r, noun := v.Result, figure.Noun(v.Result)
	if figure.Variation(r) == nil {
		return nil
	}
	return []exhibit.Exhibit{
		exhibit.Figure(
			"membership",
			FileName(v, "membership"),
			"Membership and flexibility",
			"Each run has its own labels, which leave the group’s only as far as its frames demand. Flexibility is how often a node’s community changes from one "+noun+" to the next.",
			func() string { return figure.Membership(r, v.Width) },
		),
		exhibit.Figure(
			"allegiance",
			FileName(v, "allegiance"),
			"Allegiance",
			"How often two nodes share a community, by the runs’ own labels.",
			func() string { return figure.Allegiance(r) },
		),
	}
}

// Sections returns the overview under that title, and the details of each state.
func Sections(v exhibit.View, title string) []exhibit.Section {
	all := []exhibit.Section{{Place: exhibit.Overview, Title: title, Exhibits: Overview(v)}}
	for _, s := range figure.Fitted(v.Result) {
		all = append(all, exhibit.Section{Place: exhibit.Details, Title: figure.Title(s), Exhibits: Details(v, s)})
	}
	return all
}
