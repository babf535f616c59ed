package app

import (
	"fmt"
	"strconv"
	"strings"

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
	}
}

func newForm() form {
	f, defaults := form{}, study.Defaults()
	for name, setting := range fieldsOf(&defaults) {
		switch setting := setting.(type) {
		case *int:
			f[name] = strconv.Itoa(*setting)
		case *uint64:
			f[name] = strconv.FormatUint(*setting, 10)
		case *float64:
			f[name] = fmt.Sprint(*setting)
		case *string:
			f[name] = *setting
		}
	}
	return f
}

// parse returns the settings and the TR. A field that cannot be read has an error,
// and its default in the settings.
func (f form) parse() (s study.Settings, tr float64, errs []*study.SettingError) {
	s = study.Defaults()
	fields := fieldsOf(&s)
	if strings.TrimSpace(f["tr"]) != "" {
		fields["tr"] = &tr
	}
	for name, setting := range fields {
		text, wanted, ok := strings.TrimSpace(f[name]), "a whole number", true
		switch setting := setting.(type) {
		case *int:
			ok = set(setting)(strconv.Atoi(text))
		case *uint64:
			ok = set(setting)(strconv.ParseUint(text, 10, 64))
		case *float64:
			wanted, ok = "a number", set(setting)(strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64))
		case *string:
			*setting = text
		}
		if !ok && text == "" {
			errs = append(errs, &study.SettingError{Setting: name, Message: "Type " + wanted + "."})
		} else if !ok {
			errs = append(errs, &study.SettingError{Setting: name, Message: words.Quote(text) + " is not " + wanted + ". Type one in digits."})
		}
	}
	return s, tr, errs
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
