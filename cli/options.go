package main

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/cohort"
)

// chosen gathers what the flags of some declared options say, until it is known what they overrule:
// the defaults, or the choices of a study file.
type chosen[T any] struct {
	all   []*cohort.Option[T]
	texts map[string][]string // by the option's name
}

// declare defines a flag for each of the options that has one.
func declare[T any](f *flags, all []*cohort.Option[T]) *chosen[T] {
	c := &chosen[T]{all, map[string][]string{}}
	for _, o := range all {
		take := func(text string) error { //nolint:unparam // package flag asks for this form
			c.texts[o.Name] = append(c.texts[o.Name], text)
			return nil
		}
		switch name := o.FlagName(); {
		case name == "":
		case o.Form == "tick":
			f.BoolFunc(name, helpOf(o), func(text string) error {
				on, err := strconv.ParseBool(text)
				if err != nil {
					return errors.New("give true or false")
				}
				if on {
					return take("yes")
				}
				return take("")
			})
		default:
			f.Func(name, helpOf(o), take)
			f.arguments[name] = argumentOf(o)
		}
	}
	return c
}

func helpOf[T any](o *cohort.Option[T]) string {
	help := o.Help
	if o.Group == "cleaning" || o.Group == "images" || o.Group == "Prior" {
		help = strings.ToLower(string(o.Group)) + ": " + help
	}
	if o.Default != "" {
		help += " (default " + o.Default + ")"
	}
	return help
}

// argumentOf returns what stands for an option's value in the help.
func argumentOf[T any](o *cohort.Option[T]) string {
	var choices []string
	for _, choice := range o.Choices {
		choices = append(choices, choice.Text)
	}
	if o.Form == "path" {
		return "file"
	}
	return cmp.Or(o.Argument, o.Unit, strings.Join(choices, "|"), "value")
}

// has reports whether an option's flag was given.
func (c *chosen[T]) has(name string) bool { return c.texts[name] != nil }

// applyTo overrules the options that were given.
func (c *chosen[T]) applyTo(in *T) error {
	for _, o := range c.all {
		if c.has(o.Name) && !o.Adds {
			o.Reset(in)
		}
		for _, text := range c.texts[o.Name] {
			if err := o.Set(in, text); err != nil {
				return badInput("--%s: %w", o.FlagName(), err)
			}
		}
		c.followNeed(o, in)
	}
	return nil
}

// followNeed turns on the switch that a given option needs, or takes the option back if that switch is declined.
func (c *chosen[T]) followNeed(o *cohort.Option[T], in *T) {
	at := slices.IndexFunc(c.all, func(other *cohort.Option[T]) bool { return other.Name == o.Needs && other.Form == "tick" })
	if at < 0 {
		return
	}
	needed := c.all[at]
	if c.has(o.Name) && !c.has(needed.Name) {
		_ = needed.Set(in, "yes") // every switch takes that
	} else if !c.has(o.Name) && needed.Text(*in) == "" {
		o.Reset(in)
	}
}
