package page

import (
	"fmt"
	"slices"
	"strconv"

	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/core/study"
)

// covariatePrefix begins the name of the field that ticks a covariate.
const covariatePrefix = "covariate_"

// askable is the comparisons that a cohort lends itself to.
type askable struct {
	questions  []study.Question
	covariates []string
	references []string // for a protocol
}

// questionKey is a question's value in the list of them.
func questionKey(q study.Question) string { return fmt.Sprintf("%q %q", q.Column, q.Levels) }

// followParticipants takes a new table of participants as asking for each run.
func (a *App) followParticipants(read *cohort.Cohort) {
	if read.ParticipantColumns() != nil && (a.cohort == nil || a.cohort.ParticipantColumns() == nil) {
		a.form["each_run"] = "yes"
	}
}

// showQuestion fills the fields of a comparison with the one that was made.
func (a *App) showQuestion(r *study.Result) {
	if r.Individual == nil || r.Individual.Comparison == nil {
		return
	}
	asked := r.Individual.Comparison.Question
	a.form["question"] = questionKey(asked)
	for _, name := range a.askable.covariates {
		a.form[covariatePrefix+name] = tick(slices.Contains(asked.Covariates, name))
	}
}

// picked returns the question that the list shows, of which there must be one.
func (s *state) picked() study.Question {
	all := s.askable.questions
	return all[max(slices.IndexFunc(all, func(q study.Question) bool { return questionKey(q) == s.form["question"] }), 0)]
}

// allows reports whether a question can have that covariate. Pairing removes all but motion.
func allows(q study.Question, covariate string) bool {
	return covariate != q.Column && (q.Column != "ses" || covariate == "motion")
}

// asked returns the picked question with the covariates that are ticked.
func (s *state) asked() study.Question {
	q := s.picked()
	for _, name := range s.askable.covariates {
		if s.form[covariatePrefix+name] != "" && allows(q, name) {
			q.Covariates = append(q.Covariates, name)
		}
	}
	return q
}

// answers reports whether the comparison is of the question that the fields show.
func (s *state) answers(c *study.Comparison) bool {
	q := s.asked()
	return questionKey(q) == questionKey(c.Question) && slices.Equal(slices.Sorted(slices.Values(q.Covariates)), slices.Sorted(slices.Values(c.Covariates)))
}

func (a *App) compare() {
	if len(a.askable.questions) == 0 {
		return
	}
	q := a.asked()
	a.form["each_run"] = "yes"
	a.revise(func(c *choices) { c.question = &q })
}

// runPage returns the page of the run that is picked. The result must have an Individual.
func (s *state) runPage(r report.Report) report.Exhibit { return r.Run(s.pickedRun()) }

// pickedRun returns its index in the result.
func (s *state) pickedRun() int {
	index, _ := strconv.Atoi(s.form["own_run"]) // it is a select
	if index < 0 || index >= len(s.result.Runs) {
		index = 0
	}
	return index
}
