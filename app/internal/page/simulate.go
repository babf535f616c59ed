package page

import (
	"context"
	"strings"

	"brainstates/core/simulate"
	"brainstates/core/study"
	"brainstates/internal/filemap"
)

// mostSimulated bounds the values of a simulation, all of which the tab must hold.
const mostSimulated = 100_000_000

// sketch is a simulation's design as its form has it.
type sketch struct {
	simulate.Design
	frames               int
	changes, communities []int
}

func newSketch() *sketch {
	s := &sketch{Design: simulate.Defaults()}
	for _, segment := range s.Segments {
		s.frames += segment.Frames
		s.changes = append(s.changes, s.frames)
	}
	s.changes = s.changes[:len(s.changes)-1]
	return s
}

func (s *sketch) fields() map[string]any {
	return map[string]any{
		"sim_runs": &s.Runs, "sim_nodes": &s.Nodes, "sim_frames": &s.frames, "sim_snr": &s.SNR, "sim_changes": &s.changes,
		"sim_communities": &s.communities, "sim_varied": &s.Varied, "sim_response": &s.ResponseTR, "sim_seed": &s.Seed,
	}
}

// sketch returns the simulation in the form. An error of the whole is named "sketch".
func (f form) sketch() (*sketch, []*study.SettingError) {
	s := &sketch{}
	if errs := f.read(s.fields()); errs != nil {
		return nil, errs
	}
	var err error
	if s.Segments, err = simulate.Split(s.frames, s.changes, s.communities); err == nil {
		err = s.Check()
	}
	if err != nil {
		return nil, []*study.SettingError{{Setting: "sketch", Message: strings.ToUpper(err.Error()[:1]) + err.Error()[1:] + "."}}
	}
	if s.Runs*s.Nodes*s.frames > mostSimulated {
		return nil, []*study.SettingError{{Setting: "sketch", Message: "That is over 100 million values, too many for a browser. Simulate fewer, or use the command."}}
	}
	return s, nil
}

func (a *App) simulateSketch() {
	if s, errs := a.form.sketch(); errs == nil {
		a.simulate(s)
	}
}

// simulate draws a cohort, and reads it as if it had been dropped.
func (a *App) simulate(s *sketch) {
	a.startOver()
	a.begin(Loading, "Simulating the cohort")
	a.form.fill(s.fields())
	a.isExample, a.form["window"], a.form["communities"] = true, "20", "6"
	a.start(&a.work, func(ctx context.Context, report func(func())) {
		files, due := filemap.FS{}, throttle()
		err := simulate.Write(ctx, s.Design, a.pool, func(name string, data []byte) error {
			files[name] = filemap.NewFile(a.host.Hold(data))
			if done := len(files); due() {
				report(func() { a.progress.done, a.progress.total = done, s.Runs+1 })
			}
			return nil
		})
		report(func() {
			if err != nil {
				a.fail(err)
			} else {
				a.read(files, nil)
			}
		})
	})
}
