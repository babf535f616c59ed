package page

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/cohort"
	"brainstates/core/study"
)

// The declared options that have fields, by where those stand.
var (
	settingFields  = fieldsAmong(study.AllOptions())
	fileFields     = fieldsAmong(cohort.AllOptions(), "files")
	cleaningFields = fieldsAmong(cohort.AllOptions(), "cleaning")
	imageFields    = fieldsAmong(cohort.AllOptions(), "images")
	// trField is the one that stands among the settings, since it needs no new reading.
	trField = fieldsAmong(cohort.AllOptions(), "main")
)

// sweepOptions have their controls under the timeline.
var sweepOptions = slices.DeleteFunc(study.AllOptions(), func(o *cohort.Option[study.Settings]) bool { return study.Step(o.Step) != study.StepSweep })

// fieldsAmong returns the options that have a field, in those groups if any are given.
func fieldsAmong[T any](all []*cohort.Option[T], groups ...string) []*cohort.Option[T] {
	return slices.DeleteFunc(slices.Clone(all), func(o *cohort.Option[T]) bool {
		return o.Label == "" || (groups != nil && !slices.Contains(groups, string(o.Group)))
	})
}

// isOfScan reports whether a change of the setting waits for Run. Any other is quick, since the pool remembers the scan.
func isOfScan(o *cohort.Option[study.Settings]) bool { return study.Step(o.Step) == study.StepScan }

// isLate reports whether a field bears only on what follows the scan.
func isLate(name string) bool {
	return name == "tr" || slices.ContainsFunc(settingFields, func(o *cohort.Option[study.Settings]) bool { return o.Name == name && !isOfScan(o) })
}

// showOptions puts the options' values in their fields.
func showOptions[T any](f form, all []*cohort.Option[T], in T) {
	for _, o := range all {
		f[o.Name] = o.Text(in)
	}
}

// readOptions stores what the options' fields hold. One that is hidden or cannot be read gets its default.
func readOptions[T any](f form, all []*cohort.Option[T], in *T) (errs []*study.SettingError) {
	for _, o := range all {
		o.Reset(in)
		if !isOffered(f, o) {
			continue
		}
		if err := o.Set(in, f[o.Name]); err != nil {
			o.Reset(in)
			errs = append(errs, &study.SettingError{Setting: o.Name, Message: err.Error()})
		}
	}
	return errs
}

// isOffered reports whether the option's need is met, by a tick or by the kind of regions.
func isOffered[T any](f form, o *cohort.Option[T]) bool {
	return o.Needs == "" || f[o.Needs] != "" || f.regionKind() == o.Needs
}

// optionField is the field of an option, with its advice and its errors.
func optionField[T any](f form, p plan, o *cohort.Option[T]) g.Node {
	switch {
	case !isOffered(f, o):
		return nil
	case o.Form == "tick":
		return h.Div(h.Class("ticked"), checkbox(f, o.Name, o.Name, o.Label), h.P(h.Class("quiet"), g.Text(o.Help)), problems(p, o.Name))
	case o.Choices != nil:
		return h.Div(h.Class("field"), h.Label(h.For(o.Name), g.Text(o.Label)), selection(f, o.Name, choicesFor(f, o)...),
			h.Div(h.Class("advice"), h.P(h.Class("quiet"), g.Text(o.Help)), problems(p, o.Name)))
	}
	return h.Div(g.If(o.Form == "list", h.Class("long")), field(f, p, o.Name, o.Label, o.Unit, o.Help, keypadFor(o)))
}

// choicesFor returns an option's choices as [selection] takes them, with the field's own text if that is none of them.
func choicesFor[T any](f form, o *cohort.Option[T]) (options []string) {
	listed := f[o.Name] == ""
	for _, choice := range o.Choices {
		options = append(options, choice.Text, choice.Label)
		listed = listed || choice.Text == f[o.Name]
	}
	if !listed {
		options = append(options, f[o.Name], f[o.Name])
	}
	return options
}

// keypad asks a phone for its numeric keypad.
var keypad = g.Attr("inputmode", "decimal")

func keypadFor[T any](o *cohort.Option[T]) g.Node { return g.If(o.Form == "digits", keypad) }
