package page

import (
	"cmp"
	"context"
	"reflect"
	"strconv"
	"strings"

	"brainstates/core/study"
	"brainstates/internal/filemap"
	"brainstates/internal/keep"
	"brainstates/internal/words"
)

// keeping is how the open study stands with the browser's storage.
type keeping struct {
	tasks  *keep.Tasks
	keeper *keep.Keeper // nil unless the user has asked to keep it
	stop   context.CancelFunc
	// asked is what the keeper was last told to save, and stored whether it ever has.
	asked          keep.Study
	saving, stored bool
	progress       progress
	problem        string // why the last change is not stored

	// restored is the result that came with the study, from that build.
	restored      *study.Result
	restoredBuild string
	downloaded    *study.Result
}

// renewTasks leaves behind the finished tasks, which hold traces of every file so far.
func (a *App) renewTasks() { a.useTasks(keep.NewTasks(a.host.Build())) }

func (a *App) useTasks(tasks *keep.Tasks) {
	a.kept.tasks = tasks
	a.pool.SetStore(tasks)
}

// lacksAny reports whether a file of before is gone, or replaced.
func lacksAny(files, before filemap.FS) bool {
	for name, file := range before {
		if files[name].Version != file.Version {
			return true
		}
	}
	return false
}

func (s *state) defaultName() string { return "Study of " + words.Count(len(s.runs()), "run") }

// study returns what would be kept now. Fields that cannot be read stay as they were.
func (a *App) study() keep.Study {
	p := a.plan()
	s := keep.Study{
		Name:  cmp.Or(strings.TrimSpace(a.form["study_name"]), a.defaultName()),
		Files: a.settled.kept,
		Tasks: a.kept.tasks,
		Setup: keep.Setup{
			Reading:  keep.ReadingOf(a.settled.options),
			Settings: p.settings,
			Sparsity: a.report().Sparsity,
			Running:  a.phase == Running,
			Example:  a.isExample,
		},
	}
	_, tr, errs := a.form.parse()
	s.TR = tr
	if a.kept.asked.Tasks != nil && (errs != nil || len(p.settings.Check(nil)) > 0) {
		s.Settings, s.TR = a.kept.asked.Settings, a.kept.asked.TR
	}
	switch {
	case a.finished() && a.result == a.kept.restored:
		s.Result, s.ResultBuild = a.result, a.kept.restoredBuild
	case a.editable():
		s.Result, s.ResultBuild = a.result, a.host.Build()
	}
	return s
}

func same(a, b keep.Study) bool {
	return a.Name == b.Name && a.Result == b.Result && a.Tasks == b.Tasks && reflect.DeepEqual(a.Setup, b.Setup) &&
		reflect.ValueOf(a.Files).UnsafePointer() == reflect.ValueOf(b.Files).UnsafePointer()
}

// keep starts keeping the study, or tries again.
func (a *App) keep() {
	if shelf, _ := a.host.Shelf(); a.kept.keeper == nil && shelf != nil && a.cohort != nil {
		a.kept.keeper = keep.New(shelf, a.host, a.tellOfFailure())
		a.form["study_name"] = cmp.Or(a.form["study_name"], a.defaultName())
	}
	a.kept.asked.Name, a.kept.problem = "", ""
}

// tellOfFailure returns what a new keeper calls when a finished task was not stored.
func (a *App) tellOfFailure() func(error) {
	a.keepers++
	own := a.keepers
	return func(err error) {
		a.tell(func() {
			if own == a.keepers && a.kept.keeper != nil {
				a.kept.problem = err.Error()
			}
		})
	}
}

// saveChanges has a kept study follow the page, one saving at a time.
func (a *App) saveChanges() {
	k := &a.kept
	if k.keeper == nil || k.saving || k.problem != "" || a.phase == Loading || a.cohort == nil {
		return
	}
	now, keeper := a.study(), k.keeper
	if same(now, k.asked) {
		return
	}
	ctx, stop := context.WithCancel(context.Background())
	k.asked, k.saving, k.progress, k.stop = now, true, progress{}, stop
	a.inTurn(func() {
		defer stop()
		due := throttle()
		err := keeper.Save(ctx, now, func(done, total int) {
			if due() {
				a.tell(func() { k.progress.done, k.progress.total = done, total })
			}
		})
		a.tell(func() {
			if k.keeper != keeper {
				return
			}
			k.saving, k.stored = false, k.stored || err == nil
			if err != nil {
				k.problem = err.Error()
			}
		})
	})
}

// closeStudy saves a kept study's last changes, and lets go of it.
func (a *App) closeStudy() {
	keeper, last := a.kept.keeper, a.kept.asked
	if keeper == nil {
		return
	}
	if a.phase != Loading && a.cohort != nil {
		last = a.study()
	}
	changed := a.kept.problem != "" || !same(last, a.kept.asked)
	a.inTurn(func() {
		defer keeper.Close()
		if !changed {
			return
		}
		if err := keeper.Save(context.Background(), last, func(int, int) {}); err != nil {
			a.tell(func() { a.failure = words.Quote(last.Name) + " lacks its last changes. " + err.Error() })
		}
	})
	a.list()
}

// eraseOpen takes the open study out of the browser's storage. It stays on the page.
func (a *App) eraseOpen() {
	k, keeper := &a.kept, a.kept.keeper
	if keeper == nil {
		return
	}
	if k.stop != nil {
		k.stop()
	}
	k.keeper, k.saving, k.stored, k.problem = nil, false, false, ""
	a.inTurn(func() {
		err := keeper.Erase()
		a.tell(func() {
			a.status = "The study is erased from this computer. It stays on this page until you close that."
			if err != nil {
				a.status, a.failure = "", err.Error()
			}
		})
	})
	a.list()
}

// unsaved reports whether leaving the page would lose work.
func (s *state) unsaved() bool {
	if k := s.kept; k.keeper != nil && k.problem == "" {
		return k.saving || !k.stored
	}
	return s.phase == Running || (s.editable() && s.result != s.kept.downloaded && s.result != s.kept.restored)
}

// restore puts a study on the page as it was left. keeper is nil if it came from a file.
func (a *App) restore(s keep.Study, keeper *keep.Keeper, then func()) {
	a.useTasks(s.Tasks)
	a.kept.keeper, a.kept.stored, a.kept.asked = keeper, keeper != nil, s
	a.kept.restored, a.kept.restoredBuild = s.Result, s.ResultBuild
	a.isExample, a.options, a.form["study_name"] = s.Example, s.Reading.Options(), s.Name
	if s.Sparsity > 0 {
		a.form["sparsity"] = strconv.FormatFloat(s.Sparsity, 'g', -1, 64)
	}
	showOptions(a.form, cleaningFields, a.options)
	a.form.showRegions(s.Reading.Regions)
	a.form.show(s.Settings, s.Reading.TR) // the one that the filter was made for
	a.readThen(s.Files, nil, func() {
		if s.Result != nil && !s.Running {
			a.present(s.Result)
			if s.ResultBuild != a.host.Build() || len(a.runs()) == 0 {
				a.opened = "a study of another release"
			}
		}
		a.choices = choicesOf(s.Settings)
		if s.Running {
			a.run()
		}
		then()
	})
	a.form.show(s.Settings, s.TR)
}
