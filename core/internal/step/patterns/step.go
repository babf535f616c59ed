// Package patterns is the step that fits one hidden Markov model to all runs.
package patterns

import (
	"context"
	"errors"
	"fmt"
	"math"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/option"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/measure"
	"brainstates/core/internal/step/networks"
	"brainstates/core/internal/step/ownboundaries"
)

// Step finds the patterns that recur, and each run's visits to them.
var Step = &step.Step{
	Name:  result.StepPatterns,
	Doing: "Finding the patterns that recur",
	Needs: []*step.Step{networks.Step, ownboundaries.Step},
	Options: []*step.Option{{
		Name: "patterns", Label: "Patterns", Argument: "auto|K", Default: "auto", Needs: "each_run",
		Help:  "With auto the data choose their number, and may have none. Any other is given whether or not it passes the checks, as descriptive.",
		Value: option.Automatic(func(s *result.Settings) *int { return &s.Patterns }, 2),
		Check: checkNumber,
	}},
	Asked:    func(s result.Settings) bool { return s.EachRun },
	Run:      run,
	Unsound:  unsound,
	Finding:  finding,
	Sections: sections,
	Files:    files,
	Methods:  methods,
	Heading:  exhibit.OwnRuns,
	Redact:   redactResult,
}

func checkNumber(s result.Settings) error {
	switch {
	case s.Patterns == 0:
	case s.Patterns < 2 || s.Patterns > mostPatterns:
		return fmt.Errorf("The number of patterns cannot be %d. Choose from 2 to %d, or leave it automatic.", s.Patterns, mostPatterns)
	case result.PatternsOf(s.Protocol) > 0:
		return errors.New("The protocol fixes the patterns. Leave their number automatic.")
	case !s.EachRun:
		return errors.New("Patterns are sought when each run is analysed on its own. Ask for that too, or leave their number automatic.")
	}
	return nil
}

// output has only this step's fields of each.
type output struct {
	individual *result.Individual
	owns       []*result.Own // in the cohort's order
}

func newOutput(runs int) output {
	out := output{&result.Individual{Patterns: []result.State{}}, make([]*result.Own, runs)}
	for i := range out.owns {
		out.owns[i] = &result.Own{}
	}
	return out
}

func (out output) Record(r *result.Result) {
	from, to := out.individual, r.Individual
	to.Patterns, to.Profiles, to.Conditions = from.Patterns, from.Profiles, from.Conditions
	to.PatternTest, to.Trials = from.PatternTest, from.Trials
	for i, from := range out.owns {
		to := r.Runs[i].Own
		to.Visits, to.Probabilities, to.Transitions = from.Visits, from.Probabilities, from.Transitions
		to.Occupancy, to.Dwell, to.SwitchingRate = from.Occupancy, from.Dwell, from.SwitchingRate
	}
}

func run(ctx context.Context, pass *step.Pass) (step.Output, error) {
	out := newOutput(len(pass.Runs))
	in := out.individual
	if sample, frames := newSample(pass, pacesOf(pass)); frames < leastPatternFrames && result.PatternsOf(pass.Settings.Protocol) == 0 {
		pass.Remark(notice.TooFewFramesForPatterns(leastPatternFrames))
	} else if err := out.find(ctx, pass, sample); err != nil {
		return nil, err
	}
	remarkOnSmoothness(pass, in, ownboundaries.From(pass).Dependence)
	return out, nil
}

func (out output) find(ctx context.Context, pass *step.Pass, sample patternSample) error {
	in, tick := out.individual, pass.Begin(10)
	if err := out.findVisits(ctx, pass, sample, func(share float64) { tick(7 * share) }); err != nil {
		return err
	}
	k, timed := max(len(in.Profiles), 1), measure.AreTimed(pass.Runs)
	if err := fitPatterns(ctx, pass, in, k, out.owns, func(done float64) { tick(3 * done / float64(k)) }); err != nil {
		return err
	}
	for _, run := range pass.Runs {
		measureVisits(out.owns[run.Index], measure.NewClock(run, timed), k)
	}
	if k > 1 {
		shareConditions(pass, in, out.owns)
		remarkOnPatterns(pass, in.PatternTest, out.owns)
	}
	return nil
}

// findVisits seeks the model, and decodes all runs. Without patterns, each is one visit.
func (out output) findVisits(ctx context.Context, pass *step.Pass, sample patternSample, tick func(share float64)) error {
	if result.PatternsOf(pass.Settings.Protocol) > 0 {
		return out.followProtocol(ctx, pass, tick)
	}
	const searching = 6.0 / 7 // of the work
	model, err := seekPatterns(ctx, pass, sample, func(share float64) { tick(searching * share) })
	if err != nil {
		return err
	}
	in := out.individual
	in.Trials, in.PatternTest = model.Trials, &model.Test
	if model.Model.Patterns != nil {
		in.Profiles, err = decode(ctx, pass, model, pacesOf(pass), out.owns, func(share float64) { tick((1 - searching) * share) })
		if err == nil {
			in.Profiles = reordered(in.Profiles, numberByOccupancy(out.owns, len(in.Profiles)))
		}
		return err
	}
	for _, run := range pass.Runs {
		out.owns[run.Index].Visits = visitsOf(make([]int, run.KeptCount()), run.Kept())
	}
	tick(1 - searching)
	return nil
}

// VisitsAlone returns the checks and each run's visits without any other step, for trials of many cohorts.
func VisitsAlone(ctx context.Context, pass *step.Pass) (*result.PatternTest, []*result.Own, error) {
	out := newOutput(len(pass.Runs))
	sample, _ := newSample(pass, pacesOf(pass))
	err := out.findVisits(ctx, pass, sample, func(float64) {})
	return out.individual.PatternTest, out.owns, err
}

func remarkOnPatterns(pass *step.Pass, test *result.PatternTest, owns []*result.Own) {
	const leastSure = 0.5 // the stability under which patterns that are found get a warning
	switch {
	case !test.Found:
		pass.Remark(notice.DescriptivePatterns())
	case test.Stability < leastSure:
		pass.Remark(notice.UnstablePatterns(test.Stability))
	}
	still := 0
	for _, own := range owns {
		if len(own.Visits) == 1 {
			still++
		}
	}
	if 2*still > len(owns) && !test.OfProtocol {
		pass.Remark(notice.PatternsTellRunsApart(still))
	}
}

// remarkOnSmoothness says how close a run's own boundaries can be found, if that is over twice the usual.
// No check on the patterns would tell of missed visits: mixtures of briefer ones are stable too.
func remarkOnSmoothness(pass *step.Pass, in *result.Individual, dependence float64) {
	if dependence <= 2 {
		return
	}
	remark := notice.SmoothRuns(dependence, 10*math.Round(measure.ShortestVisit*dependence/10))
	if len(in.Patterns) > 1 {
		remark = remark.And(notice.BriefVisitsMissed())
	}
	pass.Remark(remark)
}

func unsound(r *result.Result) string {
	in := r.Individual
	if in == nil {
		return ""
	}
	k := len(in.Patterns)
	sound := result.AreSound(r, in.Patterns, result.KindPattern) && (in.PatternTest != nil || len(in.Trials) >= k-1)
	for i, s := range in.Patterns {
		sound = sound && s.Pattern == i+1 && s.Frame == i+1
	}
	sound = sound && (in.Profiles == nil || len(in.Profiles) == k) &&
		result.All(in.Profiles, func(p result.Profile) bool { return len(p.Mean) == len(r.Nodes) }) &&
		result.All(in.Conditions, func(c result.ConditionShares) bool { return len(c.Shares) == k })
	visitFits := func(v result.Visit) bool {
		return v.Pattern >= 1 && v.Pattern <= k && v.First >= 1 && result.HasInterval(r, [2]int{v.First, v.Last})
	}
	boundaryFits := func(b result.OwnBoundary) bool {
		return result.HasFrame(r, b.Frame) && result.HasInterval(r, b.Interval)
	}
	runFits := func(run result.RunResult) bool {
		own := run.Own
		return len(own.Occupancy) == k && len(own.Dwell) == k && result.HasShape(own.Transitions, k, k) &&
			result.HasShape(own.Probabilities, len(in.Profiles), len(run.CDE)) &&
			result.All(own.Visits, visitFits) && result.All(own.Boundaries, boundaryFits)
	}
	return result.Unless(sound && result.All(r.Runs, runFits), "individual")
}

func redactResult(from, to *result.Result, names *redact.Names) {
	if from.Individual == nil {
		return
	}
	out := output{individual: from.Individual}
	for _, run := range from.Runs {
		out.owns = append(out.owns, run.Own)
	}
	out.Record(to)
	in := to.Individual
	in.Patterns = names.States(in.Patterns)
	in.Conditions = redact.Edited(in.Conditions, func(c *result.ConditionShares) { c.Name = names.Condition(c.Name) })
}
