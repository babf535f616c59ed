package page

import (
	"reflect"
	"slices"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/sites"
	"brainstates/core/study"
	"brainstates/internal/filemap"
)

// reading is what a cohort is read from.
type reading struct {
	files   filemap.FS
	options cohort.Options
	kept    filemap.FS // what a study stores of the files
}

// selectPrefix begins the name of the field that picks a task, session or atlas.
const selectPrefix = "select_"

// showCleaning fills the fields of the cleaning, and leaves the nodes that are typed in to be left out.
func (f form) showCleaning(c cohort.Cleaning) {
	var typed cohort.Options
	readOptions(f, cleaningFields, &typed)
	typed.Cleaning = c
	showOptions(f, cleaningFields, typed)
}

// withCleaning returns the options with the cleaning and the exclusions that are typed in.
func (f form) withCleaning(o cohort.Options) (cohort.Options, []*study.SettingError) {
	errs := readOptions(f, cleaningFields, &o)
	o.TR = 0
	if o.Cleaning.NeedsTR() {
		_, o.TR, _ = f.parse()
	}
	if err := o.Check(); errs == nil && err != nil {
		errs = append(errs, &study.SettingError{Setting: "cleaning", Message: err.Error()})
	}
	return o, errs
}

// unapplied returns what stands between the cleaning that is typed in and the cohort.
func (s *state) unapplied() []*study.SettingError {
	typed, errs := s.form.withCleaning(s.options)
	switch {
	case errs == nil && reflect.DeepEqual(typed, s.options):
		return nil
	case errs == nil && typed.TR != s.options.TR && reflect.DeepEqual(typed.Cleaning, s.options.Cleaning):
		return []*study.SettingError{{Setting: "tr", Message: "The cleaning was made for another TR. Press Apply under Cleaning."}}
	}
	return append(errs, &study.SettingError{Setting: "files", Message: "The cleaning has changed. Press Apply under Cleaning first."})
}

// showScope fills the fields of choices with those for the file in question, or for all.
func (s *state) showScope() {
	choices := s.options.Choices
	if scope := s.form["scope"]; scope != "" {
		choices = s.options.For[scope]
	}
	showOptions(s.form, fileFields, cohort.Options{Choices: choices})
}

// editReading applies a field that bears on how files are read, if it is one.
func (a *App) editReading(name string) {
	var own cohort.Options
	key, selects := strings.CutPrefix(name, selectPrefix)
	switch scope := a.form["scope"]; {
	case name == "scope":
		a.showScope()
		return
	case selects:
		// The later ones are picked anew, since the new choice may lack them.
		picked := map[string]string{key: a.form[name]}
		for _, s := range a.cohort.Selections() {
			if s.Key == key {
				break
			}
			picked[s.Key] = s.Chosen
		}
		a.options.Select = picked
	case !slices.ContainsFunc(fileFields, func(o *cohort.Option[cohort.Options]) bool { return o.Name == name }):
		return
	case scope == "":
		readOptions(a.form, fileFields, &a.options)
	default:
		readOptions(a.form, fileFields, &own)
		others := a.options.For
		a.options.For = map[string]cohort.Choices{scope: own.Choices}
		for file, other := range others {
			if file != scope {
				a.options.For[file] = other
			}
		}
	}
	a.read(a.files, nil)
}

// settle makes a cohort that has been read the one that cancelling goes back to.
func (a *App) settle(read *cohort.Cohort) {
	a.cohort, a.phase, a.settled = read, Ready, reading{a.files, a.options, worthKeeping(a.files, read)}
	a.askable.questions, a.askable.covariates = study.Questions(read)
	a.askable.references = sites.References(read)
	if len(read.Runs()) == 0 && a.shared.combined == nil && (a.shared.protocol == nil || len(read.Files()) > 1) {
		a.phase = Failed
	}
	for _, s := range read.Selections() {
		a.form[selectPrefix+s.Key] = s.Chosen
	}
	if !slices.ContainsFunc(read.Files(), func(f cohort.File) bool { return f.Path == a.form["scope"] }) {
		a.form["scope"] = ""
	}
	a.showScope()
	a.drawCarpet()
}

// reopen shows a stored result. Its settings are taken over unless other runs are loaded.
func (a *App) reopen(r *study.Result, name string) {
	own := a.choices
	a.revising = false
	a.present(r)
	a.opened, a.status = name, ""
	if len(a.runs()) > 0 && !slices.ContainsFunc(a.cohort.Inputs(), func(loaded cohort.Input) bool {
		return slices.ContainsFunc(a.runs(), func(run cohort.Run) bool { return strings.HasPrefix(run.Name(), loaded.Name) }) &&
			slices.ContainsFunc(r.Inputs, func(used cohort.Input) bool { return used.SHA256 == loaded.SHA256 })
	}) {
		a.choices = own
		return
	}
	a.form.show(r.Settings, r.TR)
	a.form.showCleaning(r.Cleaning)
}

// scopes returns the files about which there is something to choose, as value, label, value, label.
func scopes(c *cohort.Cohort) []string {
	options := []string{"", "All files"}
	for _, file := range c.Files() {
		if file.Path != "" {
			options = append(options, file.Path, file.Name+" ("+file.Use+")")
		}
	}
	return options
}
