package page

import (
	"context"
	"strings"

	"brainstates/core/pool"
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
	a.draw(s.design.Runs+1, func(ctx context.Context, p *pool.Pool, save saver) error {
		return simulate.Write(ctx, s.design, p, save)
	}, func() {})
}

type saver = func(name string, data []byte) error

// draw has write make about that many files, reads them, and then goes on.
func (a *App) draw(count int, write func(context.Context, *pool.Pool, saver) error, then func()) {
	a.start(&a.work, func(ctx context.Context, report func(func())) {
		files, due := filemap.FS{}, throttle()
		err := write(ctx, a.pool, func(name string, data []byte) error {
			files[name] = filemap.NewFile(a.host.Hold(data))
			if done := len(files); due() {
				report(func() { a.progress.done, a.progress.total = min(done, count), count })
			}
			return nil
		})
		report(func() {
			if err != nil {
				a.fail(err)
			} else {
				a.readThen(files, nil, then)
			}
		})
	})
}

// demonstrate simulates the example of a task, or with "groups" that of patients and controls, and analyses it.
func (a *App) demonstrate(which string) {
	a.startOver()
	a.begin(Loading, "Simulating the cohort")
	a.isExample, a.form["window"], a.form["given_networks"] = true, "20", "given"
	write := simulate.TaskExample
	if which == "groups" {
		write, a.form["each_run"] = simulate.GroupExample, "yes"
		a.choices.question = &study.Question{Column: "group"}
	}
	a.draw(40, write, a.run)
}

// Linked is the part of the page's address after the #. "demo" and "demo-groups" present an example.
type Linked string

func (link Linked) apply(a *App) {
	if link != "demo" && link != "demo-groups" {
		return
	}
	if a.cohort != nil && !a.isExample || a.opened != "" {
		a.status = "The demonstration was not started, since it would replace this study. Press Start over first."
		return
	}
	a.demonstrate(strings.TrimPrefix(string(link), "demo-"))
	a.presenting = true
}
