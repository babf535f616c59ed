package step

import (
	"context"
	"slices"

	"brainstates/core/internal/notice"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
)

// Pass is what one step works with. The step changes nothing that it gets from here.
type Pass struct {
	Inputs
	driver *Driver
	step   *Step
}

// Needed returns a new result with the outputs of the steps that this one needs.
func (p *Pass) Needed() *result.Result { return p.driver.resultOf(p.step.needs) }

// OutputOf returns that of a step that is needed, for what the result does not hold. It is zero if the step did not run.
func OutputOf[Out Output](p *Pass, s *Step) Out {
	if !p.step.needs(s) {
		panic("step: " + p.step.Name + " does not declare that it needs " + s.Name)
	}
	out, _ := p.driver.outputs[s].(Out)
	return out
}

// Remark adds a notice about those runs or the whole cohort, unless it has been given already.
func (p *Pass) Remark(remark *notice.Remark, runs ...string) {
	if n := remark.About(runs...); len(runs) > 0 || !slices.Contains(p.driver.notices, n) {
		p.driver.notices = append(p.driver.notices, n)
	}
}

// Begin starts work of that many parts, and returns the function that is told of each part, or share of one, that is done.
func (p *Pass) Begin(parts int) func(float64) {
	tick := p.BeginWithPreview(parts, nil)
	if parts > 0 {
		tick(0)
	}
	return tick
}

// BeginWithPreview is like Begin, for a step that has a partial output to show while it works.
func (p *Pass) BeginWithPreview(parts int, partial func() Output) func(float64) {
	preview := func() *result.Result {
		r := p.driver.Result()
		if partial != nil {
			partial().Record(r)
		}
		return r
	}
	done := 0.0
	return func(share float64) {
		done += share
		if p.driver.listen != nil {
			p.driver.listen(p.step.Name, min(done/float64(parts), 1), preview)
		}
	}
}

// Do performs a single task.
func Do[In, Out any](ctx context.Context, p *Pass, kind sched.Kind[In, Out], task sched.Task[In]) (out Out, _ error) {
	err := sched.Map(ctx, p.Pool, p.Files, kind, []sched.Task[In]{task}, func(_ int, done Out) error {
		out = done
		return nil
	})
	return out, err
}

// Key returns the key of some work on the whole cohort under the user's seed. It is the seed of that work too.
func (p *Pass) Key(work string) sched.Key {
	return p.Identity.Text("work", work).Uint("seed", p.Settings.Seed)
}

// WithPrior returns a key that has the prior's values too.
func WithPrior(key sched.Key, prior result.Prior) sched.Key {
	return key.Float("xi", prior.Xi).Float("kappa2", prior.Kappa2).Float("nu", prior.Nu).Float("rho", prior.Rho).Float("alpha", prior.Alpha)
}
