package page

import (
	"slices"
	"strconv"

	"brainstates/core/activation"
	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/core/simulate"
	"brainstates/core/sites"
	"brainstates/core/study"
)

// form holds each field's text as the user typed it, by the field's name.
type form map[string]string

func newForm() form {
	f := form{"sparsity": strconv.Itoa(report.DefaultSparsity)}
	f.show(study.Defaults(), 0)
	showOptions(f, simulate.AllOptions(), simulate.DefaultPlan())
	showOptions(f, planFields, sites.DefaultPlan())
	showOptions(f, activationFields, activation.Defaults())
	return f
}

// show puts settings and a TR in their fields.
func (f form) show(s study.Settings, tr float64) {
	showOptions(f, settingFields, s)
	showOptions(f, trField, cohort.Options{TR: tr})
}

// tick returns the value of a checkbox.
func tick(ticked bool) string {
	if ticked {
		return "yes"
	}
	return ""
}

// parse returns the settings and the TR. A field that cannot be read has an error,
// and its default in the settings.
func (f form) parse() (s study.Settings, tr float64, errs []*study.SettingError) {
	s = study.Defaults()
	var typed cohort.Options
	errs = slices.Concat(readOptions(f, settingFields, &s), readOptions(f, trField, &typed))
	return s, typed.TR, errs
}
