package page

import (
	"context"
	"encoding/base64"
	"path"
	"slices"
	"strings"
	"time"

	"brainstates/core/cohort"
	"brainstates/core/pool"
	"brainstates/core/report"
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
	a.status, a.failure, a.refusal, a.opened = "", "", "", ""
	a.result, a.revising, a.cursor, a.earlier, a.drawer, a.leaving = nil, false, 0, nil, "", false
	a.sideJob.stop()
	a.early, a.shared.preparing, a.shared.outgoing = false, nil, nil
	a.mapping.fitting, a.mapping.shown, a.mapping.refused = nil, false, ""
	a.pause()
}

func (a *App) fail(err error) {
	a.phase, a.failure, a.result, a.revising, a.early = Failed, err.Error(), nil, false, false
}

func (a *App) cancel() {
	switch {
	case a.revising && a.phase == Loading:
		a.work.stop()
		a.goBack()
		a.present(a.result)
	case a.revising:
		a.work.stop()
		a.present(a.result)
	case a.phase == Running && a.earlier != nil:
		a.work.stop()
		a.opened = a.earlierOpened
		a.present(a.earlier)
		a.status = "Cancelled. This is the earlier result. Run goes on from the work that was finished."
	case a.phase == Running:
		a.work.stop()
		a.begin(Ready, "")
		a.status = "Cancelled. Run goes on from the work that was finished."
	case a.phase == Loading:
		if a.cohort == nil {
			a.startOver()
			return
		}
		a.work.stop()
		a.begin(Ready, "")
		a.goBack()
	}
}

// goBack returns to the files and choices that the cohort was read from.
func (a *App) goBack() {
	if lacksAny(a.settled.files, a.files) {
		a.renewTasks()
	}
	a.files, a.options = a.settled.files, a.settled.options
	a.form.showCleaning(a.options.Cleaning)
	a.form.showRegions(a.options.Regions)
	a.settle(a.cohort)
}

// readInSight is like read, and keeps a result in sight meanwhile. If the runs stay the
// same, as when a table of nodes is added, the result is then brought up to date.
func (a *App) readInSight(files filemap.FS, added map[string]bool) {
	if !a.editable() {
		a.read(files, added)
		return
	}
	held, runs := a.result, runNames(a.cohort)
	a.readThen(files, added, func() {
		switch {
		case a.opened != "":
		case slices.Equal(runs, runNames(a.cohort)):
			a.phase = Running
			if !a.revise(func(*choices) {}) {
				a.present(held)
			}
		default:
			a.result, a.revising = nil, false
		}
	})
	a.result, a.revising = held, true
}

func runNames(c *cohort.Cohort) (names []string) {
	for _, run := range c.Runs() {
		names = append(names, run.Name())
	}
	return names
}

// read makes the files the page's own, and reads them. Until that has succeeded,
// cancelling goes back to the cohort as it was. If the added files are a result
// and no run, that is opened.
func (a *App) read(files filemap.FS, added map[string]bool) { a.readThen(files, added, func() {}) }

func (a *App) readThen(files filemap.FS, added map[string]bool, then func()) {
	a.begin(Loading, "Reading the files")
	if lacksAny(files, a.files) {
		a.renewTasks()
		a.mapping.result = nil
	}
	a.files = files
	if typed, errs := a.form.withCleaning(a.options); errs == nil {
		a.options = typed
	}
	options := a.options
	options.Pool = a.pool
	_, tr, _ := a.form.parse() // one that cannot be read is 0
	a.start(&a.work, func(ctx context.Context, report func(func())) {
		due := throttle()
		options.Progress = func(done, total int) {
			if due() {
				report(func() { a.progress.done, a.progress.total = done, total })
			}
		}
		read, followed, shared, err := readShared(ctx, files, options, tr)
		var opened *study.Result
		var openErr error
		name, alone := addedResult(read, added)
		if alone {
			opened, openErr = study.Open(ctx, files, name)
		}
		report(func() {
			if err != nil {
				a.cohort = nil
				a.fail(err)
				return
			}
			if added != nil && shared.protocol == nil {
				a.followParticipants(read)
			}
			a.takeShared(shared, followed)
			switch a.settle(read); {
			case openErr != nil:
				a.failure = openErr.Error()
			case opened != nil:
				a.reopen(opened, path.Base(name))
			case name != "":
				a.status = path.Base(name) + " came with runs, and was left aside. Drop it alone to open it, and to take over its settings."
			}
			then()
		})
	})
}

// addedResult returns the path of a result among the added files, and whether no run is among them.
func addedResult(read *cohort.Cohort, added map[string]bool) (name string, alone bool) {
	if read == nil {
		return "", false
	}
	for _, name := range read.Results() {
		if outer, _, _ := strings.Cut(name, "//"); added[outer] {
			return name, !slices.ContainsFunc(read.Runs(), func(run cohort.Run) bool { return added[run.Files()[0]] })
		}
	}
	return "", false
}

func (a *App) run() {
	if p := a.plan(); p.cohort != nil && len(p.errors) == 0 && a.phase != Loading && a.phase != Running {
		earlier, opened := a.result, a.opened
		a.begin(Running, study.StepScan.Doing())
		a.earlier, a.earlierOpened = earlier, opened
		a.analyse(p)
	}
}

func (a *App) analyse(p plan) {
	a.start(&a.work, func(ctx context.Context, report func(func())) {
		due := throttle()
		var first study.Progress // of the step's reports, so that reused work does not flatter the pace
		var since time.Time
		show := func(now study.Progress) {
			if now.Step == first.Step && !due() {
				return
			}
			next, preview := progress{what: now.Step.Doing(), done: int(1000 * now.Share), total: 1000}, now.Preview()
			if now.Step != first.Step {
				first, since = now, time.Now()
			} else if now.Share > first.Share {
				next.left = time.Duration(float64(time.Since(since)) * (1 - now.Share) / (now.Share - first.Share))
			}
			fresh := now.Step == study.StepScan || now.Share == first.Share
			report(func() {
				a.progress = next
				if fresh && !a.revising && !a.early && len(preview.Runs) > 0 {
					a.preview(preview, now.Step)
				}
			})
		}
		result, err := study.Run(ctx, p.cohort, p.settings, study.Options{Pool: a.pool, Progress: show})
		report(func() {
			switch {
			case err == nil:
				a.present(result)
			case a.revising:
				a.present(a.result)
				a.failure = err.Error()
			default:
				a.fail(err)
			}
		})
	})
}

// preview shows what is ready when a step begins: the curves, then the finding, then the networks.
func (a *App) preview(partial *study.Result, next study.Step) {
	a.result = partial
	if len(partial.Segments) == 0 || next == study.StepTransitions || a.earlier != nil {
		return
	}
	a.early, a.tab = true, tabNetworks
	a.views = map[string]*study.Result{ofSegments: partial.OfSegments(), ofStates: partial}
	a.shown = 0
	a.showKind(ofSegments)
}

func (a *App) drawCarpet() {
	a.carpetJob.stop()
	a.carpet, a.readings = "", [2]string{}
	if len(a.runs()) == 0 {
		return
	}
	run := a.shownRun()
	if run.Name() != a.chosen {
		a.chosen = ""
	}
	open := a.openRuns()
	a.start(&a.carpetJob, func(ctx context.Context, tell func(func())) {
		show := func(into *string, run cohort.Run, draw func(context.Context, cohort.Run, *pool.Pool) ([]byte, error)) {
			picture, err := draw(ctx, run, a.pool)
			tell(func() {
				if err != nil {
					a.failure = err.Error()
				} else {
					*into = "data:image/png;base64," + base64.StdEncoding.EncodeToString(picture)
				}
			})
		}
		if len(open) > 0 {
			show(&a.readings[0], open[0], report.Carpet)
			show(&a.readings[1], open[0], report.TurnedCarpet)
		}
		show(&a.carpet, run, report.Carpet)
	})
}
