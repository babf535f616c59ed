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
	var events, truths []*entry
	for _, e := range entries {
		switch found := e.found; {
		case found.Run != nil:
			runs = append(runs, &source.Run{FS: fsys, Summary: found.Run, Stored: source.Stored{Ref: e.ref, Name: e.name, Digest: found.Run.Digest}})
		case found.Events != nil:
			events = append(events, e)
			for _, guess := range found.Guesses {
				notices.add(Info, e.name, "%s", guess)
			}
		case found.Truth != nil:
			truths = append(truths, e)
		case found.Single:
			notices.add(Warning, e.name, "Skipped. It holds a single row or column. For one file a node, put each run's files in a folder of their own.")
		case found.Problem.Unrelated:
			notices.addProblem(Info, e.name, *found.Problem)
		default:
			notices.addProblem(Error, e.name, *found.Problem)
		}
	}
	c := &Cohort{}
	runs, c.nodes = matchNodes(runs, notices)
	for _, run := range runs {
		c.runs = append(c.runs, Run(source.Wrap(run)))
	}
	remarkOnRuns(runs, notices)
	c.events = sharedEvents(events, notices)
	c.truth = trueChanges(truths, runs, notices)
	c.notices = notices.list()
	return c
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

func sharedEvents(files []*entry, notices *noticeList) (events []Event) {
	if len(files) == 0 {
		return nil
	}
	for _, other := range files[1:] {
		if !slices.Equal(other.found.Events, files[0].found.Events) {
			notices.add(Warning, other.name, "Its events differ from those of %s, so no task blocks are drawn. The group curve assumes that all runs share one timing; if they do, keep one events file.", files[0].name)
			return nil
		}
	}
	for _, event := range files[0].found.Events {
		events = append(events, Event(event))
	}
	return events
}

func trueChanges(files []*entry, runs []*source.Run, notices *noticeList) (changes []int) {
	for _, file := range files {
		segments := file.found.Truth.Segments
		frames := segments[len(segments)-1].Last
		if len(files) > 1 || slices.ContainsFunc(runs, func(run *source.Run) bool { return run.Summary.Frames != frames }) {
			notices.add(Warning, file.name, "Skipped. It is not the truth of all these runs. Give one simulation at a time.")
			continue
		}
		for _, segment := range segments[:len(segments)-1] {
			changes = append(changes, segment.Last)
		}
	}
	return changes
}
