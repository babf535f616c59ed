package page

import (
	"context"
	"path"
	"slices"
	"strings"
	"unicode"

	"brainstates/internal/keep"
	"brainstates/internal/words"
)

// renamePrefix and a study's id make the name of the field that renames it.
const renamePrefix = "rename_"

// thisStudy stands for the open study where an id is asked for.
const thisStudy = "this"

// shelfView is what the page knows of the studies that this browser keeps.
type shelfView struct {
	// cannot is why none can be kept here, or empty.
	cannot  string
	studies []keep.Summary
	erasing string // the id of the one about which the user is asked
}

func (v shelfView) name(id string) string {
	if at := slices.IndexFunc(v.studies, func(s keep.Summary) bool { return s.ID == id }); at >= 0 {
		return words.Quote(v.studies[at].Name)
	}
	return "The study"
}

// inTurn starts work on the storage once all earlier such work has ended.
func (a *App) inTurn(work func()) {
	before, done := a.lastTurn, make(chan struct{})
	a.lastTurn = done
	a.starting = append(a.starting, func() {
		defer close(done)
		if before != nil {
			<-before
		}
		work()
	})
}

// tell changes the state from work that is never stopped.
func (a *App) tell(change func()) { a.Send(jobReport{context.Background(), change}) }

func (a *App) list() {
	shelf, cannot := a.host.Shelf()
	a.shelf.cannot = cannot
	if shelf == nil {
		return
	}
	a.inTurn(func() {
		studies, cutOff, err := keep.List(shelf)
		a.tell(func() {
			a.shelf.studies = studies
			if err != nil {
				a.shelf.cannot = "This browser does not let the page store anything."
			}
			if cutOff > 0 {
				a.status = "The page was closed before a study had been kept, and what it had stored is erased. Add the files again."
			}
		})
	})
}

// onShelf does something to a study that is not open, and lists them all again.
func (a *App) onShelf(id string, do func(keep.Shelf) error) {
	shelf, _ := a.host.Shelf()
	name := a.shelf.name(id)
	a.status, a.failure = "", ""
	a.inTurn(func() {
		if err := do(shelf); err != nil {
			a.tell(func() { a.failure = name + ": " + err.Error() })
		}
	})
	a.list()
}

// pressOnStudy handles an action on a study, if it is one.
func (a *App) pressOnStudy(p Pressed) (handled bool) {
	switch id := p.Value; p.Action {
	case "keep":
		a.keep()
	case "open-study":
		a.openKept(id)
	case "export-study":
		a.export(id)
	case "ask-erase":
		a.shelf.erasing = id
	case "erase-study":
		a.shelf.erasing = ""
		if id == thisStudy {
			a.eraseOpen()
		} else {
			a.onShelf(id, func(shelf keep.Shelf) error { return keep.Erase(shelf, id) })
		}
	default:
		return false
	}
	return true
}

func (a *App) rename(id string) {
	name := strings.TrimSpace(a.form[renamePrefix+id])
	delete(a.form, renamePrefix+id)
	if name != "" {
		a.onShelf(id, func(shelf keep.Shelf) error { return keep.Rename(shelf, id, name) })
	}
}

// load replaces the page's study by another. then is called once that has been read.
func (a *App) load(name string, then func(), open func(context.Context, func(done, total int)) (*keep.Keeper, keep.Study, error)) {
	a.startOver()
	a.begin(Loading, "Opening the study")
	ctx, stop := context.WithCancel(context.Background())
	a.work.cancel = stop
	a.inTurn(func() {
		due := throttle()
		keeper, s, err := open(ctx, func(done, total int) {
			if due() {
				a.Send(jobReport{ctx, func() { a.progress.done, a.progress.total = done, total }})
			}
		})
		a.tell(func() {
			switch {
			case ctx.Err() != nil && keeper != nil:
				a.inTurn(keeper.Close)
			case ctx.Err() != nil:
			case err != nil:
				a.phase, a.failure = Empty, name+": "+err.Error()
				a.list()
			default:
				a.restore(s, keeper, then)
			}
		})
	})
}

func (a *App) openKept(id string) {
	shelf, _ := a.host.Shelf()
	failed := a.tellOfFailure()
	a.load(a.shelf.name(id), func() {}, func(ctx context.Context, progress func(int, int)) (*keep.Keeper, keep.Study, error) {
		return keep.Open(ctx, shelf, id, a.host, progress, failed)
	})
}

// Imported is a study file that the user has picked in order to keep it.
type Imported NamedFile

func (file Imported) apply(a *App) { a.openFile(NamedFile(file), a.keep) }

func (a *App) openFile(file NamedFile, then func()) {
	name := path.Base(file.Path)
	if a.unsaved() {
		a.failure = name + " was not opened, since it would replace work that is not saved. Keep or download that, or press Start over."
		return
	}
	a.load(name, then, func(ctx context.Context, progress func(int, int)) (*keep.Keeper, keep.Study, error) {
		s, err := keep.Import(ctx, file.Content, a.host, progress)
		return nil, s, err
	})
}

// export saves a study as one file.
func (a *App) export(id string) {
	write := func(s keep.Study) error {
		holder := keep.NewHolder(a.host)
		err := s.Export(&patient{Writer: holder, rest: a.host.Rest}, a.host)
		if err == nil {
			a.tell(func() {
				a.host.Save(fileName(s.Name)+keep.Ending, holder.Content())
				a.kept.downloaded = s.Result
				a.status = "The study file holds your input files as they are, with their names. Guard it as you do those."
			})
		}
		return err
	}
	var open keep.Study
	if id == thisStudy {
		open = a.study()
	}
	a.saving++
	a.onShelf(id, func(shelf keep.Shelf) error {
		defer a.tell(func() { a.saving-- })
		if id == thisStudy {
			return write(open)
		}
		keeper, s, err := keep.Open(context.Background(), shelf, id, a.host, func(int, int) {}, func(error) {})
		if err != nil {
			return err
		}
		defer keeper.Close()
		return write(s)
	})
}

// fileName makes of a user's text a name that every system takes.
func fileName(name string) string {
	parts := strings.FieldsFunc(words.Shorten(name, 60), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if len(parts) == 0 {
		return "study"
	}
	return strings.Join(parts, "-")
}
