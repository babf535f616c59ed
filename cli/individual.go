package main

import (
	"errors"
	"flag"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/study"
	"brainstates/internal/words"
)

// individual holds the flags that ask about each run on its own.
type individual struct {
	flags      *flags
	eachRun    bool
	question   *study.Question
	covariates []string
	patterns   *int // 0 for auto, or nil
}

func newIndividual(f *flags) *individual {
	in := &individual{flags: f}
	f.BoolVar(&in.eachRun, "each-run", false, "also find each run's own communities and boundaries, and the patterns that recur (default: if participants are listed)")
	f.Func("patterns", "`auto|K`: the number of patterns that recur; auto may find none, and K is given anyway, as descriptive (default auto)", func(value string) error {
		k, err := strconv.Atoi(value)
		if value != "auto" && (err != nil || k < 2) {
			return errors.New("give auto, or a number from 2")
		}
		in.patterns = &k
		return nil
	})
	f.Func("compare", "`column[:A,B]`: test the network and its changes between two groups, B less A, or on a score; ses pairs two sessions", func(value string) error {
		column, levels, chosen := strings.Cut(value, ":")
		if in.question = (&study.Question{Column: column}); chosen {
			in.question.Levels = words.Split(levels)
		}
		if column == "" || (chosen && len(in.question.Levels) != 2) {
			return errors.New("give a column, or one with two of its values, such as group:control,patient")
		}
		return nil
	})
	f.Func("covariates", "the `columns` that the comparison allows for; motion is the runs' mean displacement", func(value string) error {
		for _, column := range words.Split(value) {
			if !slices.Contains(in.covariates, column) { // flags are parsed twice with a study file
				in.covariates = append(in.covariates, column)
			}
		}
		return nil
	})
	return in
}

func (in *individual) isChosen() (chosen bool) {
	in.flags.Visit(func(f *flag.Flag) { chosen = chosen || f.Name == "each-run" })
	return chosen
}

// applyTo overrules the settings, which may be a study's, by the flags that were given.
func (in *individual) applyTo(s *study.Settings) error {
	if in.isChosen() {
		if s.EachRun = in.eachRun; !s.EachRun {
			s.Compare, s.Patterns = nil, 0
		}
	}
	if in.patterns != nil {
		s.Patterns, s.EachRun = *in.patterns, s.EachRun || !in.isChosen()
	}
	if in.question != nil {
		s.Compare, s.EachRun = in.question, s.EachRun || !in.isChosen()
	}
	if in.covariates != nil && s.Compare == nil {
		return badInput("--covariates belong to a comparison. Add --compare COLUMN.")
	} else if in.covariates != nil {
		s.Compare = &study.Question{Column: s.Compare.Column, Levels: s.Compare.Levels, Covariates: in.covariates}
	}
	return nil
}

// follow takes a table of participants as asking for each run.
func (in *individual) follow(read *cohort.Cohort, s *study.Settings, c console) {
	if read.ParticipantColumns() != nil && !in.isChosen() && !s.EachRun && s.Until == "" {
		s.EachRun = true
		say(c.log, "%s: Participants are listed, so each run is analysed on its own too. Add --compare COLUMN to test a difference, or --each-run=false to save the time.", cohort.Info)
	}
}
