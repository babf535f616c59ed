package main

import (
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/study"
)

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

// followParticipants takes a table of participants as asking for each run.
func followParticipants(read *cohort.Cohort, s *study.Settings, c console) {
	if read.ParticipantColumns() != nil && !s.EachRun && s.Until == "" {
		s.EachRun = true
		say(
			c.log,
			"%s: Participants are listed, so each run is analysed on its own too. Add --compare COLUMN to test a difference, or --each-run=false to save the time.",
			cohort.Info,
		)
	}
}

// onlyScan takes back all that follows the scan of each run, apart from a sweep.
func onlyScan(s *study.Settings) {
	for _, o := range study.AllOptions() {
		if step := study.Step(o.Step); step != study.StepScan && step != study.StepSweep {
			o.Reset(s)
		}
	}
	s.Until = study.StepScan
}
