// Package option declares what a user can choose. An option's flag, form field, default, check
// and help all follow from its one declaration.
package option

import (
	"cmp"
	"strings"
)

// Option is one choice within a T, such as the settings of an analysis.
type Option[T any] struct {
	// Name is that of its field in the page, and of the setting in an error.
	Name string
	// Flag is its name on the command line, if that is not the Name with dashes. It is "-" if it has no flag.
	Flag string
	// Label and Unit stand beside its field. It has no field without a Label.
	Label, Unit string
	// Argument stands for its value in the command's help, if neither its Unit nor its Choices do.
	Argument string
	// Help is one or two sentences, for the flag and the field alike.
	Help string
	// Group is the heading that its field stands under.
	Group Group
	// Default is its text unless it is chosen. Empty stands for the zero value.
	Default string
	// Needs names an option without which it has no meaning. If that is a switch, its flag turns that on.
	Needs string
	// Step names the step that declares it. A change repeats that step's work, and the work of all that need it.
	Step string
	// Cheap says that a change repeats none of the step's own tasks.
	Cheap bool
	Value[T]
	// Check, if set, returns why the value is impossible for any cohort, as a sentence with the remedy.
	Check func(T) error
}

// Group is a heading of the form.
type Group string

// The groups that the page knows. Any other is a heading under More.
const (
	Main     Group = "main"
	More     Group = ""
	Files    Group = "files"    // overrules a guess about a file
	Cleaning Group = "cleaning" // of the runs
	Images   Group = "images"
	Results  Group = "results" // its control stands beside the result that it changes
)

// FlagName returns the name of its flag, or "".
func (o *Option[T]) FlagName() string {
	if o.Flag == "-" {
		return ""
	}
	return cmp.Or(o.Flag, strings.ReplaceAll(o.Name, "_", "-"))
}

// Reset gives it its default.
func (o *Option[T]) Reset(in *T) {
	o.clear(in)
	if o.Default == "" {
		return
	}
	if err := o.Set(in, o.Default); err != nil {
		panic("option: the default of " + o.Name + " cannot be read")
	}
}

// Defaults returns a T in which each of the options has its default.
func Defaults[T any](all []*Option[T]) (in T) {
	for _, o := range all {
		o.Reset(&in)
	}
	return in
}

// Within returns an option of a V as one of a T, which keeps its text.
func Within[T, V any](o Option[V], load func(T) (text string, found bool), store func(in *T, text string, isDefault bool)) (*Option[T], func(T) V) {
	read := func(in T) (value V, err error) {
		o.Reset(&value)
		if text, found := load(in); found {
			o.clear(&value)
			err = o.Set(&value, text)
		}
		return value, err
	}
	valueIn := func(in T) V {
		value, _ := read(in) // Check reports the error
		return value
	}
	within := &Option[T]{
		Name: o.Name, Flag: o.Flag, Label: o.Label, Unit: o.Unit, Argument: o.Argument, Help: o.Help, Group: o.Group, Default: o.Default, Needs: o.Needs,
		Value: Value[T]{Form: o.Form, Choices: o.Choices},
	}
	within.get = func(in *T) string { return o.Text(valueIn(*in)) }
	within.clear = func(in *T) { store(in, "", true) }
	within.set = func(in *T, text string) error {
		var value, usual V
		o.Reset(&usual)
		if err := o.Set(&value, text); err != nil {
			return err
		}
		store(in, o.Text(value), o.Text(value) == o.Text(usual))
		return nil
	}
	within.Check = func(in T) error {
		value, err := read(in)
		if err != nil || o.Check == nil {
			return err
		}
		return o.Check(value)
	}
	return within, valueIn
}
