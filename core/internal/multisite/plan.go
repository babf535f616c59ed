package multisite

import (
	"errors"
	"fmt"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/option"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/comparison"
	"brainstates/core/internal/step/reference"
	"brainstates/core/internal/words"
)

// Plan is what the lead site chooses for a protocol.
type Plan struct {
	// Question may be nil. Its covariates are those below, which serve the reference too.
	Question   *result.Question
	Covariates []string
	// Reference is a column and the level that makes the reference group, as in "group:control". It may be empty.
	Reference string
	// Patterns is "auto", "none" or their number.
	Patterns string
	// Networks is "given" for the atlas's, "found" for those of the runs, or "auto" for the atlas's if there are any.
	Networks      string
	LeastSubjects int
	Seed          uint64
}

// PlanOptions declares a plan's fields.
var PlanOptions = []*option.Option[Plan]{
	{
		Name: "compare", Argument: "column[:A,B]", Value: comparison.QuestionValue(func(p *Plan) **result.Question { return &p.Question }),
		Help: "The question that every site answers: two groups, B less A, or a score. The column ses pairs two sessions.",
	},
	{
		Name: "covariates", Argument: "columns", Value: option.Names(func(p *Plan) *[]string { return &p.Covariates }),
		Help: "Those that the question and the reference allow for. The column motion is the runs’ mean displacement.",
	},
	{
		Name: "reference", Argument: "column:level", Value: option.Text(func(p *Plan) *string { return &p.Reference }),
		Help: "A group of at least 20 subjects that single runs can then be held against. It allows for any age and motion too.",
	},
	{
		Name: "shared_patterns", Flag: "patterns", Label: "Patterns", Argument: "auto|none|K", Default: "auto", Value: option.Text(func(p *Plan) *string { return &p.Patterns }),
		Help: "With auto, the protocol carries those that recur in these runs, if any do. Else give none, or their number.",
	},
	{
		Name: "shared_networks", Flag: "networks", Label: "Networks", Default: "auto",
		Help: "They are given by the nodes’ column network or an atlas’s names, or found in these runs. With auto they are found only if none are given.",
		Value: option.OneOf(func(p *Plan) *string { return &p.Networks }, option.Choice{Text: "auto", Label: "The atlas’s, if any"},
			option.Choice{Text: "found", Label: "Found in the runs"}, option.Choice{Text: "given", Label: "The atlas’s"}),
	},
	{
		Name: "least_subjects", Label: "Smallest group", Unit: "subjects", Default: "5", Value: option.Whole(func(p *Plan) *int { return &p.LeastSubjects }),
		Help: "No site tells of a group, or a level of a covariate, that is smaller. It is at least 5.",
	},
	{Name: "seed", Argument: "number", Default: "1", Value: option.Unsigned(func(p *Plan) *uint64 { return &p.Seed }), Help: "The same seed gives the same networks and patterns."},
}

const noPatterns = "none"

// settings returns those with which the networks and patterns are found, and the question or nil.
func (p Plan) settings(c *cohort.Cohort) (s result.Settings, _ error) {
	s = option.Defaults(step.Options())
	s.Seed, s.EachRun = p.Seed, true
	s.GivenNetworks = p.Networks == "given" || (p.Networks == "auto" && c.Networks() != nil)
	if !slices.Contains([]string{"auto", "given", "found"}, p.Networks) {
		return s, fmt.Errorf("The networks cannot be %s. Give auto, given or found.", words.Quote(p.Networks))
	}
	if p.LeastSubjects < reference.LeastSubjects {
		return s, fmt.Errorf("The smallest group cannot be %d. Choose at least %d subjects.", p.LeastSubjects, reference.LeastSubjects)
	}
	if p.Covariates != nil && p.Question == nil && p.Reference == "" {
		return s, errors.New("Covariates belong to a question or a reference. Add one of those.")
	}
	if p.Question != nil {
		s.Compare = &result.Question{Column: p.Question.Column, Levels: p.Question.Levels, Covariates: p.Covariates}
	}
	for _, o := range step.Options() {
		if o.Name == "patterns" && p.Patterns != noPatterns && o.Set(&s, p.Patterns) != nil {
			return s, fmt.Errorf("The patterns cannot be %s. Give auto, none, or a number from 2.", words.Quote(p.Patterns))
		}
	}
	return s, nil
}
