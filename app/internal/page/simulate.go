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

// sketch is a simulation that can be drawn.
type sketch struct {
	simulate.Plan
	design simulate.Design
}

func newSketch() *sketch { return &sketch{simulate.DefaultPlan(), simulate.Defaults()} }

// sketch returns the simulation in the form. An error of the whole is named "sketch".
func (f form) sketch() (*sketch, []*study.SettingError) {
	s := &sketch{}
	if errs := readOptions(f, simulate.AllOptions(), &s.Plan); errs != nil {
		return nil, errs
	}
	var err error
	if s.design, err = s.Design(); err != nil {
		return nil, []*study.SettingError{{Setting: "sketch", Message: strings.ToUpper(err.Error()[:1]) + err.Error()[1:] + "."}}
	}
	frames := 0
	for _, segment := range s.design.Segments {
		frames += segment.Frames
	}
	if s.design.Runs*s.design.Nodes*frames > mostSimulated {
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
	showOptions(a.form, simulate.AllOptions(), s.Plan)
	a.isExample, a.form["window"], a.form["communities"] = true, "20", "6"
	a.start(&a.work, func(ctx context.Context, report func(func())) {
		files, due := filemap.FS{}, throttle()
		err := simulate.Write(ctx, s.design, a.pool, func(name string, data []byte) error {
			files[name] = filemap.NewFile(a.host.Hold(data))
			if done := len(files); due() {
				report(func() { a.progress.done, a.progress.total = done, s.design.Runs+1 })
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
