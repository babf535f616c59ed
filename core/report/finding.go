package report

import (
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/comparison"
	"brainstates/core/internal/step/scan"
	"brainstates/core/internal/step/scores"
	"brainstates/core/study"
)

// Findings is what a study found, in words.
type Findings struct {
	// Headline is one sentence, and Summary a few more on the same finding. Text is all that the runs
	// show on their own, with any comparison. Those two may be empty.
	Headline, Summary, Text string
	Asides                  []Aside
}

// Aside is a lesser finding of one step.
type Aside struct {
	Step study.Step
	Text string
}

// FindingsOf gathers those of every step.
func FindingsOf(r *study.Result) (all Findings) {
	var leading study.Step
	for _, s := range step.All() {
		if s.Finding == nil {
			continue
		}
		own := s.Finding(r)
		if own.Headline != "" {
			leading, all.Headline, all.Summary = s.Name, own.Headline, own.Summary
		} else if own.Follows != "" && own.Follows == leading {
			all.Summary += " " + own.Summary
		}
		all.Text = strings.TrimSpace(own.Text + " " + all.Text)
		if own.Aside != "" {
			all.Asides = append(all.Asides, Aside{s.Name, own.Aside})
		}
	}
	if r.Truth != nil {
		all.Summary = strings.TrimSpace("The data are simulated. " + all.Summary)
	}
	return all
}

// Finding says in one sentence what a study found: its comparison, its patterns or its boundaries,
// or if it stopped after the scan, its [Peaks].
func Finding(r *study.Result) string { return FindingsOf(r).Headline }

// OwnFinding says what the runs show on their own, and what a comparison found, or is empty.
func OwnFinding(r *study.Result) string { return FindingsOf(r).Text }

// Peaks says what the paper's method found, and how much of that is significant.
func Peaks(r *study.Result) string { return scan.Peaks(r) }

// Score says how a result compares with the truth of its simulation, or is empty.
func Score(r *study.Result) string { return scores.Sentence(r) }

// ComparisonNotices returns those of the result's that concern its comparison of participants.
func ComparisonNotices(r *study.Result) []cohort.Notice { return comparison.Notices(r) }

// Caveat says how to read the timeline, and which detector to quote.
const Caveat = "Quote the boundaries for whether, when and how the signals change: they are tested, and placed to the frame. " +
	"Quote the change points and states, the peaks and troughs of the cumulative discrepancy energy (CDE), to compare with Bian et al. " +
	"The CDE and all matrices include co-activation by a task; only a boundary of connectivity shows a change beyond that."

// Heading returns the word that stands before a notice of that level.
func Heading(level cohort.Level) string {
	return map[cohort.Level]string{cohort.Error: "Not used", cohort.Warning: "Check", cohort.Info: "Note"}[level]
}

// DoubtsEncoding reports whether a notice says that a file's code page was guessed, which the user may want to choose.
func DoubtsEncoding(n cohort.Notice) bool { return notice.TopicOf(n) == notice.Encoding }

// PlaceOf returns where a notice stands: "finding" if files or nodes were left out, "networks", "each", "reference" or
// "comparison" beside those sections, "checks" if it is about the fit of single states, or else "".
func PlaceOf(n cohort.Notice) string {
	if n.Level == cohort.Error {
		return "finding"
	}
	return noticePlaces[notice.TopicOf(n)]
}

var noticePlaces = map[notice.Topic]string{
	notice.Omission: "finding", notice.Networks: "networks", notice.Patterns: "each", notice.Comparison: "comparison", notice.Fit: "checks",
	notice.Reference: "reference",
}
