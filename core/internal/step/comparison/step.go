// Package comparison is the step that compares participants.
package comparison

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/option"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/networks"
	"brainstates/core/internal/step/patterns"
	"brainstates/core/internal/words"
)

// Step tests whether the runs' networks and their changes differ between groups or sessions, or follow a score.
var Step = &step.Step{
	Name:     result.StepComparison,
	Doing:    "Comparing the participants",
	Needs:    []*step.Step{networks.Step, patterns.Step},
	Options:  options,
	Check:    check,
	Asked:    func(s result.Settings) bool { return s.Compare != nil },
	Run:      run,
	Unsound:  unsound,
	Finding:  finding,
	Sections: sections,
	Files:    files,
	Methods:  methods,
	Heading:  exhibit.Participants,
	Redact:   redactResult,
}

var options = []*step.Option{
	{
		Name: "compare", Argument: "column[:A,B]", Needs: "each_run",
		Help:  "Tests the network and its changes between two groups, B less A, or on a score. The column ses pairs two sessions.",
		Value: QuestionValue(func(s *result.Settings) **result.Question { return &s.Compare }),
	},
	{
		Name: "covariates", Argument: "columns",
		Help:  "Those that the comparison allows for. The column motion is the runs’ mean displacement.",
		Value: option.Custom(option.List, covariates, func(names []string) string { return strings.Join(names, ",") }, readCovariates),
	},
}

// covariates returns those of a copy of the settings' question, since others may share it.
func covariates(s *result.Settings) *[]string {
	if s.Compare == nil {
		return new([]string)
	}
	s.Compare = new(*s.Compare)
	return &s.Compare.Covariates
}

func writeQuestion(q *result.Question) string {
	if q == nil {
		return ""
	}
	return strings.TrimSuffix(q.Column+":"+strings.Join(q.Levels, ","), ":")
}

// QuestionValue reads and writes a question as a column with any two of its levels.
func QuestionValue[T any](at func(*T) **result.Question) option.Value[T] {
	return option.Custom(option.Free, at, writeQuestion, func(in *T, text string) error {
		column, levels, chosen := strings.Cut(text, ":")
		q := &result.Question{Column: column, Levels: words.Split(levels)}
		if column == "" || (chosen && len(q.Levels) != 2) {
			return option.Wanted(text, "a column, or one with two of its values, such as group:control,patient")
		}
		*at(in) = q
		return nil
	})
}

func readCovariates(s *result.Settings, text string) error {
	if s.Compare == nil {
		return errors.New("They belong to a comparison. Add --compare COLUMN.")
	}
	all := covariates(s)
	for _, column := range words.Split(text) {
		if !slices.Contains(*all, column) {
			*all = append(slices.Clip(*all), column)
		}
	}
	return nil
}

func check(ch *step.Checker) {
	switch {
	case ch.Compare == nil:
	case !ch.EachRun:
		ch.Fail("compare", "A comparison is of what each run shows on its own. Ask for that too.")
	case ch.Cohort != nil:
		if _, err := newLayout(ch.Cohort, step.RunsOf(ch.Cohort), *ch.Compare); err != nil {
			ch.Fail("compare", "%v", err)
		}
	}
}

type output struct{ *result.Comparison }

func (out output) Record(r *result.Result) { r.Individual.Comparison = out.Comparison }

func run(ctx context.Context, pass *step.Pass) (step.Output, error) {
	c, err := Compare(ctx, pass, pass.Needed())
	networks.From(pass).WarnIfUnstable(pass)
	return output{c}, err
}

// of returns a result's comparison, or nil.
func of(r *result.Result) *result.Comparison {
	if r.Individual == nil {
		return nil
	}
	return r.Individual.Comparison
}

func unsound(r *result.Result) string {
	c := of(r)
	if c == nil {
		return ""
	}
	networkFits := c.Network == nil || (r.Networks != nil && c.Edges != nil &&
		result.IsSquare(c.Edges.Difference, len(r.Nodes)) && result.IsSquare(c.Edges.P, len(r.Nodes)) &&
		result.All(c.Blocks, func(b result.Block) bool { return result.Within(b.Networks[:], r.Networks.K) }))
	levels, known := map[result.Design]int{result.Groups: 2, result.Paired: 2, result.Score: 0}[c.Kind]
	parts := 1
	if c.Kind == result.Paired {
		parts = 2
	}
	subjectFits := func(s result.Compared) bool {
		return result.HasShape(s.Values, parts, len(c.Tests)) && (c.Kind != result.Groups || s.X == 0 || s.X == 1)
	}
	return result.Unless(networkFits && known && len(c.Levels) == levels && len(c.Subjects) > 0 && result.All(c.Subjects, subjectFits), "individual")
}

func redactResult(from, to *result.Result, names *redact.Names) {
	if of(from) == nil {
		return
	}
	c := new(*of(from))
	to.Individual.Comparison = c
	if !names.IsNumbered {
		return
	}
	c.Subjects = redact.Edited(c.Subjects, func(s *result.Compared) { s.Subject = names.Subject(s.Subject) })
	slices.SortFunc(c.Subjects, func(a, b result.Compared) int { // their order would give the key away
		return cmp.Or(len(a.Subject)-len(b.Subject), cmp.Compare(a.Subject, b.Subject))
	})
	if c.Kind == result.Paired {
		c.Levels = redact.Edited(c.Levels, func(level *string) { *level = names.Session(*level) })
		to.Settings.Compare = &c.Question
	}
}
