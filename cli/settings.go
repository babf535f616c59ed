package main

import (
	"errors"
	"strconv"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/study"
	"brainstates/internal/words"
)

func settingsFlags(f *flags) *study.Settings {
	s := study.Defaults()
	f.IntVar(&s.Window, "window", s.Window, "`frames` in the sliding window, W; even")
	f.IntVar(&s.Communities, "communities", s.Communities, "`number` of communities fitted to each window, K")
	f.IntVar(&s.Smooth, "smooth", s.Smooth, "`frames` whose PPDI is summed into the CDE, Ws; even")
	f.StringVar(&s.Engine, "engine", s.Engine, "`fast|paper`: paper follows the authors' schedule, and is far slower")
	f.Uint64Var(&s.Seed, "seed", s.Seed, "`number` that fixes every random choice")
	f.Float64Var(&s.Prior.Xi, "xi", s.Prior.Xi, "prior: the `mean` of a block's mean")
	f.Float64Var(&s.Prior.Kappa2, "kappa2", s.Prior.Kappa2, "prior: the `ratio` of that mean's variance to the block's")
	f.Float64Var(&s.Prior.Nu, "nu", s.Prior.Nu, "prior: the `degrees` of freedom of a block's variance")
	f.Float64Var(&s.Prior.Rho, "rho", s.Prior.Rho, "prior: the `scale` of a block's variance")
	f.Float64Var(&s.Prior.Alpha, "alpha", s.Prior.Alpha, "prior: the Dirichlet `weight` of a community")
	f.StringVar((*string)(&s.Until), "until", "", "stop after this `step`: scan, which gives the curves and their extrema, or boundaries, which adds the tests")
	f.Func("networks", "`found|given`: find the cohort's networks in the runs, or take those of the nodes' column network or atlas names (default found)", func(value string) error {
		if value != "found" && value != "given" {
			return errors.New("give found or given")
		}
		s.GivenNetworks = value == "given"
		return nil
	})
	stateFlags(f, &s)
	f.numbers(&s.SweepWindows, "sweep-windows", "repeat the scan with each of these `widths`, such as 22,26,34")
	f.numbers(&s.SweepCommunities, "sweep-communities", "repeat the scan with each of these `numbers` of communities")
	return &s
}

func stateFlags(f *flags, s *study.Settings) {
	f.Func("states-at", "the states' `frames`, such as 41,76, or 41:5 to give one its own K (default: the curve's minima)", func(value string) error {
		for item := range strings.SplitSeq(value, ",") {
			numbers, err := words.ParseNumbers(strings.Replace(item, ":", " ", 1))
			if err != nil || len(numbers) != 1+strings.Count(item, ":") {
				return errors.New("give frames separated by commas, such as 41,76")
			}
			s.StatesAt = append(s.StatesAt, study.StateChoice{Frame: numbers[0], Communities: append(numbers, 0)[1]})
		}
		return nil
	})
	f.Func("state-communities", "`auto|K`: the communities of each state (default auto)", func(value string) (err error) {
		if s.StateCommunities, err = strconv.Atoi(value); value != "auto" && (err != nil || s.StateCommunities < 1) {
			return errors.New("give auto, or a number from 1")
		}
		return nil
	})
	f.Func("state-window", "`frames` around a state, or stretch for all between its change points (default 20)", func(value string) (err error) {
		if value == string(study.Stretch) {
			s.StateSpan = study.Stretch
		} else if s.StateWindow, err = strconv.Atoi(value); err != nil {
			return errors.New("give an even number of frames, or stretch")
		}
		return nil
	})
	f.StringVar(&s.ConditionColumn, "condition-column", s.ConditionColumn, "the `column` of the events by which states are grouped")
	f.Float64Var(&s.ResponseDelay, "response-delay", s.ResponseDelay, "`seconds` by which the signal follows an event, for naming states")
	f.Func("contrast", "`A,B`: compare two conditions, or two states by frame, edge by edge; may be repeated", func(value string) error {
		a, b, _ := strings.Cut(value, ",")
		if a == "" || b == "" {
			return errors.New("give two names or frames, such as 2back,0back")
		}
		s.Contrasts = append(s.Contrasts, study.Pair{A: strings.TrimSpace(a), B: strings.TrimSpace(b)})
		return nil
	})
}

func check(s study.Settings, read *cohort.Cohort) error {
	var messages []string
	for _, err := range s.Check(read) {
		messages = append(messages, err.Message)
	}
	if len(messages) == 0 {
		return nil
	}
	return badInput("%s", strings.Join(messages, "\nbrainstates: "))
}

// dropRefusedContrasts lets a study file run whose contrasts cannot be tested.
func dropRefusedContrasts(s *study.Settings, read *cohort.Cohort, c console) {
	for _, err := range s.Check(read) {
		if err.Setting == "contrasts" {
			s.Contrasts = nil
			say(c.log, "%s: The study's contrasts are left out. %s", cohort.Warning, err.Message)
		}
	}
}
