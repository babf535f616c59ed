package patterns

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/model/hmm"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/measure"
)

const (
	// mostPatterns is the most that the settings may ask for.
	mostPatterns = 20
	// leastPatternFrames is the fewest in which patterns are sought.
	leastPatternFrames = 200
)

type halvingRequest struct {
	Sample     patternSample
	K, Halving int
}

var halvingKind = sched.Define("patterns of halves", func(ctx context.Context, env *sched.Env, in halvingRequest) (hmm.Halving, error) {
	sample, err := in.Sample.load(ctx, env)
	if err != nil {
		return hmm.Halving{}, err
	}
	// Every number of patterns gets the same halves.
	halving := in.Sample.Key.Text("work", "halving").Int("number", in.Halving)
	return sample.Try(in.K, halving.Rand(), halving.Int("patterns", in.K).Rand()), nil
})

// patternModel is the outcome of the search. It has no Model if there is only one pattern.
type patternModel struct {
	Trials      []result.Trial
	Test        result.PatternTest
	Space       []sched.Packed
	Model       hmm.Model
	Separations []hmm.Separation
}

type patternRequest struct {
	Sample patternSample
	Trials []result.Trial
	Test   result.PatternTest
	// Chosen has no candidates if there is only one pattern.
	Chosen hmm.Trial
}

var patternKind = sched.Define("pattern model", func(ctx context.Context, env *sched.Env, in patternRequest) (patternModel, error) {
	out := patternModel{Trials: in.Trials, Test: in.Test}
	sample, err := in.Sample.load(ctx, env)
	if err != nil {
		return out, err
	}
	out.Test.Subjects, out.Test.Frames, out.Test.Components = len(in.Sample.Subjects), sample.Frames(), len(sample.space)
	if in.Chosen.Candidates == nil {
		return out, nil
	}
	out.Model, out.Separations = sample.Fit(in.Chosen.Candidates, in.Chosen.Scale, in.Sample.Key.Text("work", "model").Rand())
	out.Test.Dwell, out.Test.Tempering = out.Model.Dwell, out.Model.Tempering
	for _, component := range sample.space {
		out.Space = append(out.Space, sched.Pack(component))
	}
	return out, nil
})

// tryPatterns returns the trials of those numbers of patterns.
func tryPatterns(ctx context.Context, pass *step.Pass, sample patternSample, ks []int, tick func(share float64)) (trials []hmm.Trial, _ error) {
	var tasks []sched.Task[halvingRequest]
	for _, k := range ks {
		for halving := range hmm.Halvings {
			tasks = append(tasks, sched.Task[halvingRequest]{Input: halvingRequest{sample, k, halving}, Files: sample.files()})
		}
	}
	halvings := make([]hmm.Halving, len(tasks))
	if err := sched.Map(ctx, pass.Pool, pass.Files, halvingKind, tasks, func(i int, h hmm.Halving) error {
		halvings[i] = h
		tick(1 / float64(len(tasks)))
		return nil
	}); err != nil {
		return nil, err
	}
	for own := range slices.Chunk(halvings, hmm.Halvings) {
		trials = append(trials, hmm.NewTrial(own))
	}
	return trials, nil
}

// seekPatterns tries more and more patterns, or the number of the settings, and fits the one that is chosen.
func seekPatterns(ctx context.Context, pass *step.Pass, sample patternSample, tick func(share float64)) (patternModel, error) {
	key, forced := sample.Key.Int("patterns", pass.Settings.Patterns), pass.Settings.Patterns > 0
	if model, found := sched.Recall(pass.Pool, patternKind, key); found {
		tick(1)
		return model, nil
	}
	ks := []int{2, 3, 4}
	if forced {
		ks = []int{pass.Settings.Patterns}
	}
	var trials []hmm.Trial
	left := 1.0 // of the progress, since the number of rounds is not known
	for len(trials) == 0 || (!forced && !hmm.Enough(trials)) {
		more, err := tryPatterns(ctx, pass, sample, ks, func(share float64) { tick(0.4 * left * share) })
		if err != nil {
			return patternModel{}, err
		}
		trials, left = append(trials, more...), 0.6*left
		ks = []int{trials[len(trials)-1].K + 1}
	}

	chosen, found := hmm.Choose(trials)
	request := patternRequest{Sample: sample, Test: result.PatternTest{
		P: chosen.Corrected(len(trials)), Stability: chosen.Stability, Patterns: chosen.K, Found: found, Descriptive: forced, Halves: "subjects",
	}}
	if len(sample.Subjects) < hmm.LeastSubjects {
		request.Test.Halves = "frames"
	}
	if found || forced {
		request.Chosen = chosen
	}
	for _, t := range trials {
		request.Trials = append(request.Trials, result.Trial{Patterns: t.K, Gain: t.Gain, Stability: t.Stability, P: t.Corrected(len(trials)), Excess: t.Excess})
	}
	model, err := step.Do(ctx, pass, patternKind, sched.Task[patternRequest]{Input: request, Files: sample.files(), Reusable: true, Key: key})
	tick(left)
	return model, err
}

// pacesOf returns, for each run of the cohort, its TR as a multiple of the usual one, or 1 if any is not known.
func pacesOf(pass *step.Pass) []float64 {
	paces := slices.Repeat([]float64{1}, len(pass.Runs))
	if usual := UsualTR(pass.Runs); usual > 0 {
		for _, m := range pass.Runs {
			paces[m.Index] = m.Source.TR / usual
		}
	}
	return paces
}

// UsualTR returns the runs' median, or 0 if any is not known.
func UsualTR(runs []step.Run) float64 {
	if !measure.AreTimed(runs) {
		return 0
	}
	var all []float64
	for _, m := range runs {
		all = append(all, m.Source.TR)
	}
	slices.Sort(all)
	return stat.Quantile(0.5, stat.Empirical, all, nil)
}
