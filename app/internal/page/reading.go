package page

import (
	"maps"
	"reflect"
	"slices"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/study"
	"brainstates/internal/filemap"
	"brainstates/internal/words"
)

// reading is what a cohort is read from.
type reading struct {
	files   filemap.FS
	options cohort.Options
	kept    filemap.FS // what a study stores of the files
}

// selectPrefix begins the name of the field that picks a task, session or atlas.
const selectPrefix = "select_"

// choiceFields maps the names of fields to the choices about a file.
func choiceFields(c *cohort.Choices) map[string]any {
	return map[string]any{"layout": &c.Layout, "header": &c.Header, "index": &c.Index, "variable": &c.Variable, "axes": &c.Axes, "kind": &c.Kind, "encoding": &c.Encoding}
}

// cleaningNumbers maps the names of fields that may be left empty to their places.
func cleaningNumbers(c *cohort.Cleaning) map[string]any {
	return map[string]any{"drop_first": &c.DropFirst, "max_motion": &c.MaxMotion, "high_pass": &c.HighPass, "low_pass": &c.LowPass}
}

func (f form) showCleaning(c cohort.Cleaning) {
	f.fillOrEmpty(cleaningNumbers(&c))
	f["detrend"], f["regress"] = tick(c.Detrend), strings.Join(c.Regress, ",")
}

// withCleaning returns the options with the cleaning and the exclusions that are typed in.
func (f form) withCleaning(o cohort.Options) (cohort.Options, []*study.SettingError) {
	o.Cleaning = cohort.Cleaning{Detrend: f["detrend"] != "", Regress: words.Split(f["regress"])}
	o.Exclude, o.KeepNuisance, o.TR = words.Split(f["exclude"]), f["nuisance"] != "", 0
	fields := cleaningNumbers(&o.Cleaning)
	maps.DeleteFunc(fields, func(name string, _ any) bool { return strings.TrimSpace(f[name]) == "" })
	errs := f.read(fields)
	if o.Cleaning.HighPass > 0 || o.Cleaning.LowPass > 0 {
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
		return []*study.SettingError{{Setting: "tr", Message: "The filter was made for another TR. Press Apply under Cleaning."}}
	}
	return append(errs, &study.SettingError{Setting: "files", Message: "The cleaning has changed. Press Apply under Cleaning first."})
}

// showScope fills the fields of choices with those for the file in question, or for all.
func (s *state) showScope() {
	choices := s.options.Choices
	if scope := s.form["scope"]; scope != "" {
		choices = s.options.For[scope]
	}
	s.form.fill(choiceFields(&choices))
}

// editReading applies a field that bears on how files are read, if it is one.
func (a *App) editReading(name string) {
	var choices cohort.Choices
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
	case choiceFields(&choices)[name] == nil:
		return
	case scope == "":
		a.form.read(choiceFields(&a.options.Choices))
	default:
		a.form.read(choiceFields(&choices))
		others := a.options.For
		a.options.For = map[string]cohort.Choices{scope: choices}
		for file, own := range others {
			if file != scope {
				a.options.For[file] = own
			}
		}
	}
	a.read(a.files, nil)
}

// settle makes a cohort that has been read the one that cancelling goes back to.
func (a *App) settle(read *cohort.Cohort) {
	a.cohort, a.phase, a.settled = read, Ready, reading{a.files, a.options, worthKeeping(a.files, read)}
	if a.askable.questions, a.askable.covariates = study.Questions(read); len(read.Runs()) == 0 {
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
