package contrasts

import (
	"slices"
	"strconv"
	"strings"

	"brainstates/core/internal/option"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/events"
	"brainstates/core/internal/words"
)

var options = []*step.Option{{
	Name: "contrasts", Flag: "contrast", Argument: "A,B",
	Help:  "Compares two conditions, or two states by frame, edge by edge. It may be repeated.",
	Value: option.Adding(option.Custom(option.List, func(s *result.Settings) *[]result.Pair { return &s.Contrasts }, writePairs, readPair)),
}}

func writePairs(pairs []result.Pair) string {
	var items []string
	for _, pair := range pairs {
		items = append(items, pair.A+","+pair.B)
	}
	return strings.Join(items, " ")
}

func readPair(s *result.Settings, text string) error {
	a, b, _ := strings.Cut(text, ",")
	if a == "" || b == "" {
		return option.Wanted(text, "two names or frames, such as 2back,0back")
	}
	s.Contrasts = append(slices.Clip(s.Contrasts), result.Pair{A: strings.TrimSpace(a), B: strings.TrimSpace(b)})
	return nil
}

func check(ch *step.Checker) {
	if len(ch.Contrasts) == 0 {
		return
	}
	if ch.Until != "" {
		ch.Fail("contrasts", "A contrast needs the states' networks. Do not stop early, or ask for none.")
	}
	if ch.Cohort == nil {
		return
	}
	checkNames(ch)
	if subjects := len(step.BySubject(step.RunsOf(ch.Cohort))); ch.Strict && len(ch.Errors) == 0 && subjects < leastContrasted {
		ch.Fail("contrasts", "A contrast is tested across subjects, and with %s no p-value can reach 0.05. Give at least %d, or ask for no contrast.",
			words.Count(subjects, "subject"), leastContrasted)
	}
}

func checkNames(ch *step.Checker) {
	var names []string
	if all := ch.Cohort.Events(); ch.Cohort.TR() > 0 && len(all) > 0 {
		for _, e := range all {
			names = append(names, events.ConditionOf(e, ch.ConditionColumn), e.Condition)
		}
		names = slices.Compact(slices.Sorted(slices.Values(append(names, result.Rest))))
	}
	for _, pair := range ch.Contrasts {
		for _, name := range []string{pair.A, pair.B} {
			if _, err := strconv.Atoi(name); err == nil || slices.Contains(names, name) {
				continue
			}
			if names == nil {
				ch.Fail("contrasts", "%s is no frame, and conditions need events and a TR. Give those, or contrast states by their frames.", words.Quote(name))
			} else {
				ch.Fail("contrasts", "%s is neither a frame nor a condition. The conditions are %s.", words.Quote(name), words.List(names, 16))
			}
		}
	}
}
