// Package reference is the step that follows a protocol, and holds single runs against its reference group.
package reference

import (
	"context"
	"slices"

	"brainstates/core/internal/notice"
	"brainstates/core/internal/option"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/comparison"
	"brainstates/core/internal/step/patterns"
	"brainstates/core/internal/step/scan"
)

// Step makes a cohort follow a protocol, and holds each run against its reference if it has one.
var Step = &step.Step{
	Name:     result.StepReference,
	Doing:    "Holding each run against the reference",
	Needs:    []*step.Step{scan.Step, patterns.Step},
	Options:  []*step.Option{localControls},
	Check:    check,
	Adapt:    adapt,
	Asked:    func(s result.Settings) bool { return s.Protocol != nil && s.Protocol.Reference != nil },
	Run:      run,
	Unsound:  unsound,
	Finding:  finding,
	Sections: sections,
	Files:    files,
	Methods:  methods,
	Heading:  "Against a reference",
	Redact:   redactResult,
}

var localControls, withoutLocalControls = step.Extra(option.Option[bool]{
	Name: "local_controls", Default: "use",
	Help:  "With a protocol’s reference, five or more subjects of that group among these runs adjust for the site, unless they are ignored.",
	Value: option.Either(option.Itself[bool], option.Choice{Text: "use", Label: "Use"}, option.Choice{Text: "ignore", Label: "Ignore"}),
})

func check(ch *step.Checker) {
	p := ch.Protocol
	if p == nil {
		return
	}
	if key := Unsound(p); key != "" {
		ch.Fail("files", "The protocol’s %q does not fit the rest of it. Ask the lead site for it again.", key)
		return
	}
	if p.Patterns != nil && !ch.EachRun && ch.Until == "" {
		ch.Fail("each_run", "The protocol has patterns, which are followed in each run on its own. Ask for that too.")
	}
	if ch.Cohort == nil {
		return
	}
	if err := Suits(p, ch.Cohort); err != nil {
		ch.Fail("files", "%v", err)
	}
	if p.Reference == nil {
		return
	}
	for _, column := range p.Reference.Covariates {
		if err := comparison.CheckNumbers(step.RunsOf(ch.Cohort), column); err != nil {
			ch.Fail("files", "%v", err)
		}
	}
}

// output has only this step's fields of each run, in the cohort's order.
type output []result.RunResult

func (out output) Record(r *result.Result) {
	for i, from := range out {
		to := &r.Runs[i]
		to.Reference, to.ReferenceOther, to.ReferenceFit = from.Reference, from.ReferenceOther, from.ReferenceFit
	}
}

func run(ctx context.Context, pass *step.Pass) (step.Output, error) {
	var owns []*result.Own
	for _, run := range pass.Needed().Runs {
		owns = append(owns, run.Own)
	}
	values, err := comparison.MeasureRuns(ctx, pass, owns)
	if err != nil {
		return nil, err
	}
	out := stand(pass, values)
	remarkOnFits(pass, out)
	return out, nil
}

func remarkOnFits(pass *step.Pass, out output) {
	gather := func(of func(*result.ReferenceFit) []string) (runs int, all []string) {
		for _, run := range out {
			runs += min(len(of(run.ReferenceFit)), 1)
			all = append(all, of(run.ReferenceFit)...)
		}
		slices.Sort(all)
		return runs, slices.Compact(all)
	}
	if runs, what := gather(func(fit *result.ReferenceFit) []string { return fit.Outside }); runs > 0 {
		pass.Remark(notice.UnlikeReference(runs, what))
	}
	if runs, what := gather(func(fit *result.ReferenceFit) []string { return fit.Unknown }); runs > 0 {
		pass.Remark(notice.NotCheckedAgainstReference(runs, what))
	}
	adjusted := 0
	for _, run := range out {
		adjusted += min(run.ReferenceFit.LocalControls, 1)
	}
	if adjusted > 0 {
		pass.Remark(notice.LocalControls(adjusted))
	}
	needsControls := func(run result.RunResult) bool {
		return slices.Contains(slices.Concat(run.ReferenceFit.Outside, run.ReferenceFit.Unknown), "scanner")
	}
	if ref := pass.Settings.Protocol.Reference; len(out) > 1 && slices.ContainsFunc(out, needsControls) && !withoutLocalControls(pass.Settings) {
		pass.Remark(notice.TooFewLocalControls(LeastSubjects, ref.Level, ref.Column))
	}
}

// isHeld reports whether the result's runs were held against a reference.
func isHeld(r *result.Result) bool { return len(r.Runs) > 0 && r.Runs[0].ReferenceFit != nil }

func unsound(r *result.Result) string {
	p := r.Settings.Protocol
	if !isHeld(r) {
		return ""
	}
	if p == nil || p.Reference == nil || (p.Patterns != nil && r.Individual == nil) {
		return "settings"
	}
	measures := result.MeasuresIn(p)
	return result.Unless(result.All(r.Runs, func(run result.RunResult) bool {
		return run.ReferenceFit != nil && result.All(result.StandingsOf(run), func(s result.Standing) bool { return slices.Contains(measures, s.Measure) })
	}), "runs")
}

func redactResult(from, to *result.Result, _ *redact.Names) { output(from.Runs).Record(to) }
