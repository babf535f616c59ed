package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/internal/figure"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/words"
	"brainstates/core/study"
)

// Exhibit is a figure or a table, for a page to show.
type Exhibit struct {
	// Kind says what it is, such as "circle".
	Kind           string
	Title, Caption string
	// File is the name among [Report.Files] of the figure, or of the table in full.
	File string
	// Markup draws it: a figure as an SVG document, a table as an HTML element.
	Markup func() string
}

func figureOf(kind, name, title, caption string, draw func() string) Exhibit {
	return Exhibit{kind, title, caption, "figures/" + name + ".svg", draw}
}

func tableOf(kind, name, title, caption string, build func() shown) Exhibit {
	return Exhibit{kind + "-table", title, caption, "tables/" + name + ".tsv", func() string { return build().html() }}
}

// stateName begins the names of a state's files.
func (r Report) stateName(s study.State) string {
	if s.Pattern > 0 {
		return fmt.Sprint("pattern-", s.Pattern)
	}
	return fmt.Sprintf("%s-%0*d", figure.Noun(r.Result), max(3, len(strconv.Itoa(len(r.Result.Group.CDE)))), s.Frame)
}

// OfSegments returns the report whose [Report.Overview] and [Report.State] show the segments.
func (r Report) OfSegments() Report {
	r.Result = r.Result.OfSegments()
	return r
}

// own returns the name of a file that states, segments and patterns each have.
func (r Report) own(name string) string {
	noun := figure.Noun(r.Result)
	if noun == "state" {
		return name
	} else if name == "states" {
		return noun + "s"
	}
	return noun + "-" + name
}

// Changes returns the exhibits on boundaries and change points, apart from the [Timeline].
func (r Report) Changes() (all []Exhibit) {
	result := r.Result
	if len(result.Boundaries) > 0 {
		all = append(all, tableOf("boundaries", "boundaries", "Boundaries", "A boundary is the last frame before a change. It is one of connectivity if it stands without the evoked response and with each side rescaled, "+
			"of amplitude if only without that response, and else of activation. A slow change has no one frame: its interval is for the best single cut.", func() shown { return showBoundaries(result) }))
	}
	if len(result.ChangePoints) > 0 {
		caption := "Peaks of the group curve after cleaning, as in the paper. From five runs on, they get p-values that are corrected over the whole run."
		if result.TR > 0 && len(result.Events) > 0 {
			caption += " The lag counts from the last start or end of an event. The blood’s response alone takes about 5 seconds."
		}
		all = append(all, tableOf("changes", "change_points", "Change points", caption, func() shown { return showChanges(result) }))
	}
	if len(result.Sweep) > 0 {
		all = append(all, figureOf("sweep", "sweep", "Which change points persist",
			fmt.Sprintf("The group curve under other windows (W) and numbers of communities (K). A fraction says under how many of them a change point is found again within %s. Persistence is no test: noise in the data persists too.",
				words.Count(result.Settings.Nearness(), "frame")), func() string { return figure.Sweep(result, r.width()) }))
	}
	return all
}

// Overview returns the exhibits that span all states.
func (r Report) Overview() (all []Exhibit) {
	result, states := r.Result, figure.Fitted(r.Result)
	if len(states) == 0 {
		return nil
	}
	noun := figure.Noun(result)
	choice := fmt.Sprintf("The discrepancy (PPDI) of each state’s matrix against the number of communities, K. The elbow is the smallest K that makes %g%% of the curve’s whole fall. The curve falls even where there are no communities, so judge them by their certainty.", 100*community.ElbowShare)
	about := "Agreement compares independent searches for the labels: 1 is the same, 0 is chance. Certainty is the mean over nodes."
	if noun != "state" {
		about += " The model’s own posterior of K lies too high, since it takes edges as independent, and chooses nothing."
		choice = "The error of predicting one half of the data from communities fitted to the other. K is the smallest within one standard error of the best."
	}
	if slices.ContainsFunc(states, isCoarse) {
		const coarse = " Where the edges fall into no few clear blocks, the communities are the cohort’s networks, and a node leaves its own only if it clearly fits another across subjects."
		about, choice = about+coarse, choice+coarse
	}
	all = append(all, tableOf("states", r.own("states"), strings.ToUpper(noun[:1])+noun[1:]+"s", about, func() shown { return showStates(result) }),
		figureOf("labels", r.own("labels"), "Labels", "A number and its colour mean the same community in every "+noun+", as far as its nodes allow.",
			func() string { return figure.Labels(result, r.width()) }))
	if len(states) > 1 {
		all = append(all, figureOf("flow", r.own("flow"), "Flow", "Nodes of low certainty change community by chance too.", func() string { return figure.Flow(result, r.width()) }))
	}
	all = append(all, figureOf("local-fit", r.own("local-fit"), "How many communities", choice, func() string { return figure.LocalFit(result, r.width()) }))
	if len(result.Conditions) > 0 {
		all = append(all, tableOf("conditions", r.own("conditions"), "Nodes that stay together",
			"Groups of nodes that share a community in every "+noun+" of a condition. Several numbers mean that a group moves as a whole. Conditions follow the column "+words.Quote(result.Settings.ConditionColumn)+" of the events.", func() shown { return showConditions(result) }))
	}
	return append(all, r.variation()...)
}

// State returns the exhibits on one state, which must have a network.
func (r Report) State(s study.State) (all []Exhibit) {
	result, name := r.Result, r.stateName(s)
	if result.Coordinates != nil {
		all = append(all, figureOf("brain", name+"-brain", "In the brain", "MNI space, seen through an outline of the Colin 27 template. Numbers in circles count the nodes.",
			func() string { return figure.Brain(result, s, r.sparsity()) }))
	}
	certainty := "Certainty and 95% intervals come from resampling subjects. Those given the group matrix are the model’s own, and far too sure."
	if s.AcrossSubjects == nil {
		certainty = "With fewer than three subjects, certainty and 95% intervals are only the model’s own, given the matrix. They are far too sure."
	}
	return append(all,
		figureOf("circle", name+"-circle", "Connectogram", "A link is wider the stronger its correlation.", func() string { return figure.Circle(result, s, r.sparsity()) }),
		figureOf("matrix", name+"-matrix", "Group matrix", "The mean over runs of their correlations, which include co-activation by the task. In few frames of a smooth signal they lie below those of a whole run.", func() string { return figure.Matrix(result, s) }),
		figureOf("blocks", name+"-blocks", "Blocks", "A block is the edges inside one community or between two. The diagonal of the matrix is left out.", func() string { return figure.Blocks(s) }),
		tableOf("nodes", r.own("labels"), "Nodes by community", certainty, func() shown { return showNodes(result, s) }),
		tableOf("blocks", r.own("blocks"), "Blocks with their intervals", certainty+" They are for correlations in this many frames, which a smooth signal draws toward zero. The model’s prior draws the means of small blocks toward its own.", func() shown { return showBlocks(s) }))
}

// Contrast returns the exhibits on the result's contrast at that index.
func (r Report) Contrast(index int) []Exhibit {
	c := r.Result.Contrasts[index]
	caption := fmt.Sprintf("%s against %s, in %s. Paired permutation test with %d patterns of signs, corrected over all edges. "+
		"Frames that were chosen from the same data make this test optimistic: confirm what it finds in other runs.",
		statesAt(c.StatesA), statesAt(c.StatesB), words.Count(c.Subjects, "subject"), c.Permutations)
	return []Exhibit{
		figureOf("contrast", fmt.Sprint("contrast-", index+1), c.A+" against "+c.B, caption, func() string { return figure.Contrast(r.Result, c) }),
		tableOf("contrast", "contrasts", contrastFinding(r.Result, c), "The largest differences that stand the test, if any does.", func() shown { return showDiffering(r.Result, c.Difference, c.P) }),
	}
}

func statesAt(frames []int) string {
	if len(frames) == 1 {
		return "Frame " + strconv.Itoa(frames[0])
	}
	return "Frames " + words.Numbers(frames, 8)
}
