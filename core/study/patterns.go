package study

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/model/hmm"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// Trial is how a number of patterns fares when each of two halves fits them.
type Trial struct {
	Patterns int `json:"patterns"`
	// Gain is by how much more the other half gains from switching among them than its stationary
	// copies do, in nats a frame. In a result without a [PatternTest] it is the share of the
	// variance within the other half's runs that they predict.
	Gain float64 `json:"gain"`
	// Stability is the adjusted Rand index between the labels that the two halves give all frames.
	Stability float64 `json:"stability"`
	// P is the chance of that gain in a stationary network, corrected over all trials.
	P float64 `json:"p,omitzero"`
	// Excess is by how much the other half is likelier under them than its copies are, in nats a frame.
	Excess float64 `json:"excess,omitzero"`
}

// PatternTest holds the two checks of the patterns, or if none were found, of the number that came nearest.
type PatternTest struct {
	// P and Stability are those of the [Trial] of that many Patterns.
	P         float64 `json:"p"`
	Stability float64 `json:"stability"`
	Patterns  int     `json:"patterns"`
	// Found says that they pass both checks. Descriptive says that the settings gave their number.
	Found       bool `json:"found"`
	Descriptive bool `json:"descriptive"`
	// Halves is "subjects", or "frames" if the subjects are fewer than six.
	Halves string `json:"halves"`
	// Subjects and Frames count the sample that the model was fitted to, in that many principal Components.
	Subjects   int `json:"subjects"`
	Frames     int `json:"frames"`
	Components int `json:"components"`
	// Dwell is the model's mean length of a visit in frames, and Tempering the factor by which it
	// weakens each frame's evidence. Both are 0 if there is only one pattern.
	Dwell     float64 `json:"dwell,omitzero"`
	Tempering float64 `json:"tempering,omitzero"`
}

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
	halving := fmt.Sprint(in.Sample.Key, " halving ", in.Halving)
	return sample.Try(in.K, randFor(halving), randFor(fmt.Sprint(halving, " of ", in.K))), nil
})

// patternModel is the outcome of the search. It has no Model if there is only one pattern.
type patternModel struct {
	Trials      []Trial
	Test        PatternTest
	Space       []packed
	Model       hmm.Model
	Separations []hmm.Separation
}

type patternRequest struct {
	Sample patternSample
	Trials []Trial
	Test   PatternTest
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
	out.Model, out.Separations = sample.Fit(in.Chosen.Candidates, in.Chosen.Scale, randFor(in.Sample.Key+" model"))
	out.Test.Dwell, out.Test.Tempering = out.Model.Dwell, out.Model.Tempering
	for _, component := range sample.space {
		out.Space = append(out.Space, pack(component))
	}
	return out, nil
})

// tryPatterns returns the trials of those numbers of patterns.
func (a *analysis) tryPatterns(ctx context.Context, sample patternSample, ks []int, tick func(share float64)) (trials []hmm.Trial, _ error) {
	var tasks []sched.Task[halvingRequest]
	for _, k := range ks {
		for halving := range hmm.Halvings {
			tasks = append(tasks, sched.Task[halvingRequest]{Input: halvingRequest{sample, k, halving}, Files: sample.files()})
		}
	}
	halvings := make([]hmm.Halving, len(tasks))
	if err := sched.Map(ctx, a.pool, a.fsys, halvingKind, tasks, func(i int, h hmm.Halving) error {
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
func (a *analysis) seekPatterns(ctx context.Context, sample patternSample, tick func(share float64)) (patternModel, error) {
	key, forced := fmt.Sprint(sample.Key, " patterns ", a.settings.Patterns), a.settings.Patterns > 0
	if model, found := sched.Recall(a.pool, patternKind, key); found {
		tick(1)
		return model, nil
	}
	ks := []int{2, 3, 4}
	if forced {
		ks = []int{a.settings.Patterns}
	}
	var trials []hmm.Trial
	left := 1.0 // of the progress, since the number of rounds is not known
	for len(trials) == 0 || (!forced && !hmm.Enough(trials)) {
		more, err := a.tryPatterns(ctx, sample, ks, func(share float64) { tick(0.4 * left * share) })
		if err != nil {
			return patternModel{}, err
		}
		trials, left = append(trials, more...), 0.6*left
		ks = []int{trials[len(trials)-1].K + 1}
	}

	chosen, found := hmm.Choose(trials)
	request := patternRequest{Sample: sample, Test: PatternTest{
		P: chosen.Corrected(len(trials)), Stability: chosen.Stability, Patterns: chosen.K, Found: found, Descriptive: forced, Halves: "subjects",
	}}
	if len(sample.Subjects) < hmm.LeastSubjects {
		request.Test.Halves = "frames"
	}
	if found || forced {
		request.Chosen = chosen
	}
	for _, t := range trials {
		request.Trials = append(request.Trials, Trial{t.K, t.Gain, t.Stability, t.Corrected(len(trials)), t.Excess})
	}
	model, err := doOne(ctx, a, patternKind, sched.Task[patternRequest]{Input: request, Files: sample.files(), Reusable: true, Key: key})
	tick(left)
	return model, err
}

// paces returns, for each run of the cohort, its TR as a multiple of the usual one, or 1 if any is not known.
func (a *analysis) paces(timed bool) []float64 {
	paces := slices.Repeat([]float64{1}, len(a.byValue))
	if !timed {
		return paces
	}
	for _, m := range a.byValue {
		paces[m.index] = m.source.TR
	}
	usual := stat.Quantile(0.5, stat.Empirical, slices.Sorted(slices.Values(paces)), nil)
	for i := range paces {
		paces[i] /= usual
	}
	return paces
}

// findPatterns gives each run its visits, and each pattern its profile and its network.
func (a *analysis) findPatterns(ctx context.Context, in *Individual, owns []*Own) error {
	paces := a.paces(in.Timed)
	sample, frames := a.patternSample(paces)
	if frames < leastPatternFrames {
		a.remark(notice.TooFewFramesForPatterns(leastPatternFrames))
		return nil
	}
	tick := a.begin(StepPatterns, 10)
	model, err := a.seekPatterns(ctx, sample, func(share float64) { tick(6 * share) })
	if err != nil {
		return err
	}
	in.Trials, in.PatternTest = model.Trials, &model.Test
	if model.Model.Patterns == nil {
		for _, m := range a.byValue {
			kept := keptFrames(m.source.Summary)
			owns[m.index].Visits = visitsOf(make([]int, len(kept)), kept)
		}
		tick(1)
	} else if in.Profiles, err = a.decode(ctx, model, paces, owns, tick); err != nil {
		return err
	}
	k := max(len(in.Profiles), 1)
	if err := a.fitPatterns(ctx, in, k, owns, func(done float64) { tick(3 * done / float64(k)) }); err != nil {
		return err
	}
	if k > 1 {
		a.shareConditions(in, owns)
		a.remarkOnPatterns(in.PatternTest, owns)
	}
	return nil
}

func (a *analysis) remarkOnPatterns(test *PatternTest, owns []*Own) {
	const leastSure = 0.5 // the stability under which patterns that are found get a warning
	switch {
	case !test.Found:
		a.remark(notice.DescriptivePatterns())
	case test.Stability < leastSure:
		a.remark(notice.UnstablePatterns(test.Stability))
	}
	still := 0
	for _, own := range owns {
		if len(own.Visits) == 1 {
			still++
		}
	}
	if 2*still > len(owns) {
		a.remark(notice.PatternsTellRunsApart(still))
	}
}
