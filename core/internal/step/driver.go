package step

import (
	"context"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
)

// Listener hears how much of a step is done, from 0 to 1. preview returns what is ready, while the listener runs.
type Listener func(step result.Step, share float64, preview func() *result.Result)

// Driver runs steps on one cohort, and keeps their outputs.
type Driver struct {
	inputs  Inputs
	listen  Listener
	outputs map[*Step]Output
	notices []cohort.Notice
}

// Analyse runs the steps that the settings ask for. The pool and the listener may be nil.
func Analyse(ctx context.Context, c *cohort.Cohort, settings result.Settings, pool *sched.Pool, listen Listener) (*result.Result, error) {
	if err := obstacles(settings, c); err != nil {
		return nil, err
	}
	d := NewDriver(c, settings, pool, listen)
	for _, s := range registered {
		if !s.isAsked(settings) {
			continue
		}
		if err := d.Run(ctx, s); err != nil {
			return nil, err
		}
	}
	r := d.Result()
	r.Notices = append(r.Notices, d.notices...)
	return r, nil
}

// Prepare does the work ahead of each step that the settings ask for. The listener may be nil.
func Prepare(ctx context.Context, c *cohort.Cohort, settings result.Settings, pool *sched.Pool, listen Listener) error {
	d := NewDriver(c, settings, pool, listen)
	for _, s := range registered {
		if s.Ahead == nil || !s.isAsked(settings) {
			continue
		}
		if err := s.Ahead(ctx, d.Pass(s)); err != nil {
			return err
		}
	}
	return nil
}

// NewDriver returns one that has run no step. The settings must suit the cohort.
func NewDriver(c *cohort.Cohort, settings result.Settings, pool *sched.Pool, listen Listener) *Driver {
	if pool == nil {
		pool = sched.NewPool()
	}
	d := &Driver{listen: listen, outputs: map[*Step]Output{}}
	for _, s := range registered {
		if s.Adapt == nil {
			continue
		}
		var remarks []*notice.Remark
		c, remarks = s.Adapt(c, settings)
		for _, remark := range remarks {
			d.notices = append(d.notices, remark.About())
		}
	}
	d.inputs = newInputs(c, settings, pool)
	return d
}

// Notices returns those that the steps have given so far.
func (d *Driver) Notices() []cohort.Notice { return slices.Clone(d.notices) }

// Run does one step, with the outputs that there are.
func (d *Driver) Run(ctx context.Context, s *Step) error {
	sched.Yield()
	output, err := s.Run(ctx, d.Pass(s))
	if err == nil {
		d.outputs[s] = output
	}
	return err
}

// Pass returns what a step is given to work with.
func (d *Driver) Pass(s *Step) *Pass { return &Pass{Inputs: d.inputs, driver: d, step: s} }

// Result returns a new result with all outputs so far, and the cohort's notices.
func (d *Driver) Result() *result.Result { return d.resultOf(func(*Step) bool { return true }) }

func (d *Driver) resultOf(includes func(*Step) bool) *result.Result {
	r := describe(d.inputs.Cohort, d.inputs.Settings)
	for _, s := range registered {
		if output := d.outputs[s]; output != nil && includes(s) {
			output.Record(r)
		}
	}
	return r
}

// describe returns a result that tells only what is analysed, and how.
func describe(c *cohort.Cohort, settings result.Settings) *result.Result {
	r := &result.Result{
		Format: result.Format, Version: result.Version, Settings: settings, TR: c.TR(), Cleaning: c.Cleaning(),
		Inputs: c.Inputs(), Notices: append([]cohort.Notice{}, c.Notices()...),
		Nodes: c.Nodes(), Coordinates: c.Coordinates(), Events: c.Events(), Truth: c.Truth(),
		ChangePoints: []result.ChangePoint{}, States: []result.State{},
	}
	if slices.ContainsFunc(RunsOf(c), func(run Run) bool { return run.Source.Image != "" }) {
		r.Extraction = c.Images().Extraction
	}
	return r
}
