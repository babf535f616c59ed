package app

import (
	"context"
	"encoding/base64"
	"maps"
	"slices"
	"time"

	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/core/simulate"
	"brainstates/core/study"
	"brainstates/internal/filemap"
)

// redrawEvery is the least time between two reports of progress.
const redrawEvery = 250 * time.Millisecond

// throttle returns a function that is true at most once in redrawEvery.
func throttle() func() bool {
	last := time.Now()
	return func() bool {
		if time.Since(last) < redrawEvery {
			return false
		}
		last = time.Now()
		return true
	}
}

func (a *App) begin(phase Phase, what string) {
	a.phase, a.progress = phase, progress{what: what}
	a.status, a.failure, a.result, a.cursor = "", "", nil, 0
}

func (a *App) fail(err error) { a.phase, a.failure, a.result = Failed, err.Error(), nil }

func (a *App) cancel() {
	switch a.phase {
	case Running:
		a.work.stop()
		a.begin(Ready, "")
		a.status = "Cancelled. Run goes on from the work that was finished."
	case Loading:
		a.work.stop()
		a.begin(Ready, "")
		a.files, a.form["layout"], a.form["header"] = a.settled.files, a.settled.layout, a.settled.header
		if len(a.runs()) == 0 {
			a.startOver()
		}
	}
}

// read makes the files the page's own, and reads them. Until that has succeeded,
// cancelling goes back to the cohort as it was.
func (a *App) read(files filemap.FS) {
	a.begin(Loading, "Reading the files")
	a.files = files
	options := cohort.Options{Layout: a.form["layout"], Header: a.form["header"], Pool: a.pool}
	a.start(&a.work, func(ctx context.Context, report func(func())) {
		due := throttle()
		options.Progress = func(done, total int) {
			if due() {
				report(func() { a.progress.done, a.progress.total = done, total })
			}
		}
		read, err := cohort.Read(ctx, files, slices.Collect(maps.Keys(files)), options)
		report(func() {
			if a.cohort = read; err != nil {
				a.fail(err)
				return
			}
			a.phase, a.settled = Ready, reading{files, options.Layout, options.Header}
			if len(read.Runs()) == 0 {
				a.phase = Failed
			}
			a.drawCarpet()
		})
	})
}

// simulate draws the paper's simulation, and reads it as if it had been dropped.
func (a *App) simulate() {
	a.startOver()
	a.begin(Loading, "Simulating the example")
	a.isExample, a.form["window"], a.form["communities"] = true, "20", "6"
	a.start(&a.work, func(ctx context.Context, report func(func())) {
		design, files, due := simulate.Defaults(), filemap.FS{}, throttle()
		err := simulate.Write(ctx, design, a.pool, func(name string, data []byte) error {
			files[name] = filemap.NewFile(a.host.Hold(data))
			if done := len(files); due() {
				report(func() { a.progress.done, a.progress.total = done, design.Runs+1 })
			}
			return nil
		})
		report(func() {
			if err != nil {
				a.fail(err)
			} else {
				a.read(files)
			}
		})
	})
}

func (a *App) analyse() {
	p := a.plan()
	if p.cohort == nil || len(p.errors) > 0 || a.phase == Loading || a.phase == Running {
		return
	}
	a.begin(Running, "Fitting the windows")
	a.start(&a.work, func(ctx context.Context, report func(func())) {
		due := throttle()
		var since time.Time // of the first report, so that reused work does not flatter the pace
		var before int
		show := func(now study.Progress) {
			if !due() {
				return
			}
			next, preview := progress{what: "Fitting the windows", done: now.Done, total: now.Total}, now.Preview()
			if since.IsZero() {
				since, before = time.Now(), now.Done
			} else {
				next.left = time.Duration(float64(time.Since(since)) * float64(now.Total-now.Done) / float64(now.Done-before))
			}
			report(func() {
				if a.progress = next; len(preview.Runs) > 0 {
					a.result = preview
				}
			})
		}
		result, err := study.Run(ctx, p.cohort, p.settings, study.Options{Pool: a.pool, Progress: show})
		report(func() {
			if a.phase, a.result = Done, result; err != nil {
				a.fail(err)
			}
		})
	})
}

func (a *App) drawCarpet() {
	a.carpetJob.stop()
	if a.carpet = ""; len(a.runs()) == 0 {
		return
	}
	run := a.shownRun()
	if run.Name() != a.chosen {
		a.chosen = ""
	}
	a.start(&a.carpetJob, func(ctx context.Context, tell func(func())) {
		picture, err := report.Carpet(ctx, run, a.pool)
		tell(func() {
			if err != nil {
				a.failure = err.Error()
			} else {
				a.carpet = "data:image/png;base64," + base64.StdEncoding.EncodeToString(picture)
			}
		})
	})
}
