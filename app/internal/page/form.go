package page

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/report"
	"brainstates/core/study"
	"brainstates/internal/words"
)

// form holds each field's text as the user typed it, by the field's name.
type form map[string]string

// fieldsOf maps the names of fields to the settings that they stand for.
func fieldsOf(s *study.Settings) map[string]any {
	return map[string]any{
		"window": &s.Window, "communities": &s.Communities, "smooth": &s.Smooth, "seed": &s.Seed, "engine": &s.Engine,
		"xi": &s.Prior.Xi, "kappa2": &s.Prior.Kappa2, "nu": &s.Prior.Nu, "rho": &s.Prior.Rho, "alpha": &s.Prior.Alpha,
		"state_communities": (*automatic)(&s.StateCommunities), "state_window": &s.StateWindow, "state_span": (*string)(&s.StateSpan),
		"condition_column": &s.ConditionColumn, "response_delay": &s.ResponseDelay, "each_run": &s.EachRun,
		"patterns": (*automatic)(&s.Patterns), "given_networks": &s.GivenNetworks,
	}
}

// lateFields are those that bear only on what follows the scan.
var lateFields = []string{"tr", "state_communities", "state_window", "state_span", "condition_column", "response_delay", "each_run", "patterns", "given_networks"}

// automatic is a count for which 0 is written "auto".
type automatic int

func newForm() form {
	f := form{"sparsity": strconv.Itoa(report.DefaultSparsity)}
	f.show(study.Defaults(), 0)
	f.fill(newSketch().fields())
	return f
}

// show puts settings and a TR in their fields.
func (f form) show(s study.Settings, tr float64) {
	f.fill(fieldsOf(&s))
	if f["tr"] = ""; tr > 0 {
		f["tr"] = fmt.Sprint(tr)
	}
}

func (f form) fill(fields map[string]any) {
	for name, setting := range fields {
		switch setting := setting.(type) {
		case *[]int:
			f[name] = words.JoinNumbers(*setting)
		case *bool:
			f[name] = tick(*setting)
		case *automatic:
			if f[name] = "auto"; *setting != 0 {
				f[name] = fmt.Sprint(*setting)
			}
		default:
			f[name] = fmt.Sprint(reflect.ValueOf(setting).Elem())
		}
	}
}

// tick returns the value of a checkbox.
func tick(ticked bool) string { return map[bool]string{true: "yes"}[ticked] }

// fillOrEmpty is like fill, and leaves a field empty for 0.
func (f form) fillOrEmpty(fields map[string]any) {
	f.fill(fields)
	for name := range fields {
		if f[name] == "0" || f[name] == "-0" {
			f[name] = ""
		}
	}
}

// parse returns the settings and the TR. A field that cannot be read has an error,
// and its default in the settings.
func (f form) parse() (s study.Settings, tr float64, errs []*study.SettingError) {
	s = study.Defaults()
	fields := fieldsOf(&s)
	if strings.TrimSpace(f["tr"]) != "" {
		fields["tr"] = &tr
	}
	errs = f.read(fields)
	if !s.EachRun { // the field is hidden
		s.Patterns = 0
		errs = slices.DeleteFunc(errs, func(err *study.SettingError) bool { return err.Setting == "patterns" })
	}
	return s, tr, errs
}

// read stores each field's value where fields points.
func (f form) read(fields map[string]any) (errs []*study.SettingError) {
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		text, wanted, ok := strings.TrimSpace(f[name]), "a whole number", true
		switch setting := fields[name].(type) {
		case *int:
			ok = set(setting)(strconv.Atoi(text))
		case *automatic:
			wanted, ok = "a whole number or auto", text == "" || strings.EqualFold(text, "auto") || set((*int)(setting))(strconv.Atoi(text))
		case *uint64:
			ok = set(setting)(strconv.ParseUint(text, 10, 64))
		case *float64:
			wanted, ok = "a number", set(setting)(strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64))
		case *[]int:
			wanted, ok = "a list of whole numbers", set(setting)(words.ParseNumbers(text))
		case *bool:
			*setting = text != ""
		case *string:
			*setting = text
		}
		if !ok && text == "" {
			errs = append(errs, &study.SettingError{Setting: name, Message: "Type " + wanted + "."})
		} else if !ok {
			errs = append(errs, &study.SettingError{Setting: name, Message: words.Quote(text) + " is not " + wanted + ". Type one in digits."})
		}
	}
	return errs
}

// set returns a function that stores a parsed value, unless parsing failed.
func set[T any](into *T) func(T, error) bool {
	return func(value T, err error) bool {
		if err == nil {
			*into = value
		}
		return err == nil
	}
}
