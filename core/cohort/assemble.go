package cohort

import (
	"io/fs"
	"slices"

	"brainstates/core/internal/source"
	"brainstates/internal/words"
)

// assemble makes a cohort of surveyed entries, which are in the order of their names.
func assemble(fsys fs.FS, entries []*entry) *Cohort {
	notices := &noticeList{}
	var runs []*source.Run
	var events, truths, places []*entry
	c := &Cohort{}
	for _, e := range entries {
		switch found := e.found; {
		case found.Run != nil:
			e.run = &source.Run{FS: fsys, Summary: found.Run, Stored: source.Stored{Ref: e.ref, Name: e.name, Digest: found.Run.Digest}}
			runs = append(runs, e.run)
		case found.Events != nil:
			events = append(events, e)
		case found.Places != nil:
			places = append(places, e)
		case found.Result:
			c.results = append(c.results, e.path)
		case found.Truth != nil:
			truths = append(truths, e)
		case found.Single:
			notices.add(Warning, e.name, "Skipped. It holds a single row or column. For one file a node, put each run's files in a folder of their own.")
		case found.Problem.Unrelated:
			notices.addProblem(Info, e.name, *found.Problem)
		default:
			notices.addProblem(Error, e.name, *found.Problem)
		}
		for _, guess := range e.found.Guesses {
			notices.add(Info, e.name, "%s", guess)
		}
	}
	runs, model, nodes := matchNodes(runs, notices)
	c.nodes = nodes
	for _, run := range runs {
		c.runs = append(c.runs, Run(source.Wrap(run)))
	}
	remarkOnRuns(runs, notices)
	c.events = sharedEvents(events, notices)
	c.truth = matchTruth(truths, runs, model, notices)
	c.placeNodes(places, model, notices)
	c.inputs = usedInputs(entries)
	c.notices = notices.list()
	return c
}

// usedInputs lists the files of the runs that were accepted, and the side files.
func usedInputs(entries []*entry) (inputs []Input) {
	for _, e := range entries {
		if e.run == nil && e.found.Events == nil && e.found.Places == nil && e.found.Truth == nil {
			continue
		}
		if e.run == nil || e.run.Stored.Columns != nil {
			inputs = append(inputs, e.inputs...)
		}
	}
	return slices.Compact(inputs) // the runs of an array share its file
}

func remarkOnRuns(runs []*source.Run, notices *noticeList) {
	firstWith := map[string]string{}
	var longest *source.Run
	for _, run := range runs {
		if longest == nil || run.Summary.Frames > longest.Summary.Frames {
			longest = run
		}
	}
	for _, run := range runs {
		name, summary := run.Stored.Name, run.Summary
		for _, guess := range summary.Guesses {
			notices.add(Info, name, "%s", guess)
		}
		if summary.SeemsTransposed {
			notices.add(Warning, name, "The values change more smoothly from node to node than from frame to frame, as if the two were swapped. Check the counts of frames and nodes, and change the layout if they are wrong.")
		} else if summary.AssumedLayout {
			notices.add(Info, name, "No names show which way the values lie, so rows were taken as frames and columns as %s. If that is wrong, change the layout.",
				words.Count(summary.Nodes, "node"))
		}
		if n := len(summary.Censored); n > 0 {
			notices.add(Warning, name, "Left out as censored, for holding only zeros or missing values: %s (%s). The others keep their numbers.",
				words.Count(n, "frame"), words.Numbers(fromOne(summary.Censored), 5))
		}
		if summary.Frames < longest.Summary.Frames {
			notices.add(Warning, name, "Shorter than the %d frames of %s. Runs are aligned at their first frame, and fewer stand behind the end of the group curve.",
				longest.Summary.Frames, longest.Stored.Name)
		}
		if twin, found := firstWith[summary.Digest]; found {
			notices.add(Warning, name, "The same values as %s, so that run counts more than once. Remove the copy.", twin)
		} else {
			firstWith[summary.Digest] = name
		}
	}
}
