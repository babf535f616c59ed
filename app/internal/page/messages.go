package page

import (
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/cohort"
	"brainstates/internal/filemap"
	"brainstates/internal/keep"
	"brainstates/internal/words"
)

// Added is files that the user has dropped or picked.
type Added []NamedFile

// NamedFile is a file with its path below what was dropped.
type NamedFile struct {
	Path    string
	Content filemap.Content
}

func (added Added) apply(a *App) {
	if len(added) == 1 && keep.IsFile(added[0].Path) {
		a.openFile(added[0], func() {})
		return
	}
	if a.isExample {
		a.startOver()
	}
	files, batch := filemap.FS{}, map[string]bool{}
	maps.Copy(files, a.files)
	a.lacksLinks = a.lacksLinks || added.mayLackLinks()
	var replaced []string
	for _, file := range added {
		name := file.Path
		if strings.HasPrefix(path.Base(name), ".") || strings.Contains(name, "/.") {
			continue
		}
		// One drop may bring namesakes from several folders, without those folders.
		for n := 2; batch[name]; n++ {
			name = "(" + strconv.Itoa(n) + ")/" + file.Path
		}
		if _, found := files[name]; found {
			replaced = append(replaced, name)
		}
		files[name], batch[name] = filemap.NewFile(file.Content), true
	}
	if len(batch) == 0 {
		a.status = "There was no file in that."
		return
	}
	a.readInSight(files, batch)
	if len(replaced) > 0 {
		a.status = "Replaced by the new files of the same names: " + words.List(replaced, 3) + "."
	}
}

// Trouble is something that went wrong in the browser, in words for the user.
type Trouble string

func (t Trouble) apply(a *App) { a.failure = string(t) }

// Pressed is a press of the element with these data-action and data-value attributes.
type Pressed struct{ Action, Value string }

func (p Pressed) apply(a *App) {
	if a.pressOnActivation(p) || a.pressOnSites(p) {
		return
	}
	switch p.Action {
	case "example":
		a.simulate(newSketch())
	case "simulate":
		a.simulateSketch()
	case "run":
		a.run()
	case "cancel":
		a.cancel()
	case "demo":
		a.demonstrate(p.Value)
	case "positions":
		a.options.Positions = p.Value
		a.readInSight(a.files, nil)
	case "start-over":
		a.leaving = a.result != nil && a.kept.keeper == nil
		if !a.leaving {
			a.startOver()
		}
	case "leave":
		a.startOver()
	case "stay":
		a.leaving = false
	case "remove":
		a.remove(p.Value)
	case "remove-unfit":
		var names []string
		for _, err := range a.plan().errors {
			names = append(names, err.Run)
		}
		a.remove(names...)
	case "download", "download-png":
		a.download(p.Value, p.Action == "download-png")
	case "clean":
		if _, errs := a.form.withCleaning(a.options); errs == nil && a.cohort != nil {
			a.read(a.files, nil)
		}
	case "layout":
		a.answerLayout(p.Value)
	case "extract":
		a.extract()
	case "download-series":
		a.downloadSeries()
	case "sparsity":
		a.form["sparsity"] = p.Value
	default:
		if !a.pressOnStudy(p) {
			a.pressOnResult(p)
		}
	}
}

func (a *App) startOver() {
	a.work.stop()
	a.carpetJob.stop()
	a.sideJob.stop()
	a.pause()
	a.closeStudy()
	width, shelf := a.width, a.shelf
	a.state = newState()
	a.width, a.shelf, a.shelf.erasing = width, shelf, ""
	a.renewTasks()
}

// remove takes out the files of the named runs.
func (a *App) remove(names ...string) {
	files := maps.Clone(a.files)
	for _, run := range a.runs() {
		if slices.Contains(names, run.Name()) {
			for _, file := range run.Files() {
				delete(files, file)
			}
		}
	}
	a.options.For = maps.Clone(a.options.For)
	maps.DeleteFunc(a.options.For, func(file string, _ cohort.Choices) bool {
		return a.files[file].Content != nil && files[file].Content == nil
	})
	if len(files) == 0 {
		a.startOver()
	} else {
		a.read(files, nil)
	}
}

// Edited is a new value in the field of that name.
type Edited struct{ Name, Value string }

func (e Edited) apply(a *App) {
	if e.Name == "chosen" {
		a.chosen = e.Value
		a.drawCarpet()
		return
	}
	if a.form[e.Name] == e.Value {
		return
	}
	a.form[e.Name] = e.Value
	if a.cohort != nil {
		a.editReading(e.Name)
	}
}

// Settled says that the user has finished with the field of that name.
type Settled struct{ Name string }

// What follows the scan is quick, since the pool remembers that, and needs no press of Run.
func (s Settled) apply(a *App) {
	if id, renames := strings.CutPrefix(s.Name, renamePrefix); renames {
		a.rename(id)
	} else if s.Name == "condition_column" {
		a.regroup()
	} else if isLate(s.Name) {
		a.revise(func(*choices) {})
	} else if a.finished() {
		a.editState(s.Name)
	}
}

// Hovered is the node that the pointer is on in some figure, from 1, or 0.
type Hovered int

func (h Hovered) apply(a *App) { a.hovered = int(h) }

// Resized is a new width of the timeline, in pixels.
type Resized int

func (r Resized) apply(a *App) {
	if r > 0 { // a hidden page has none
		a.width = int(r)
	}
}
