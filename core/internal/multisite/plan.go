package multisite

import (
	"errors"
	"fmt"

	"brainstates/core/internal/option"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/reference"
	"brainstates/core/internal/words"
)

// Plan is what the lead site chooses for a protocol.
type Plan struct {
	// Compare is a column of the participants, with two of its levels if it has more, as in "group:control,patient". It may be empty.
	Compare    string
	Covariates []string
	// Reference is a column and the level that makes the reference group, as in "group:control". It may be empty.
	Reference string
	// Patterns is "auto", "none" or their number.
	Patterns      string
	GivenNetworks bool
	LeastSubjects int
	Seed          uint64
}

// PlanOptions declares a plan's fields.
var PlanOptions = []*option.Option[Plan]{
	{
		Name: "compare", Argument: "column[:A,B]", Value: option.Text(func(p *Plan) *string { return &p.Compare }),
		Help: "The question that every site answers: two groups, B less A, or a score. The column ses pairs two sessions.",
	},
	{
		Name: "covariates", Argument: "columns", Value: option.Names(func(p *Plan) *[]string { return &p.Covariates }),
		Help: "Those that the question and the reference allow for. The column motion is the runs’ mean displacement.",
	},
	{
		Name: "reference", Argument: "column:level", Value: option.Text(func(p *Plan) *string { return &p.Reference }),
		Help: "A group of at least 20 subjects that single runs can then be held against. Without covariates, it allows for any age and motion.",
	},
	{
		Name: "shared_patterns", Flag: "patterns", Label: "Patterns", Argument: "auto|none|K", Default: "auto", Value: option.Text(func(p *Plan) *string { return &p.Patterns }),
		Help: "With auto, the protocol carries those that recur in these runs, if any do. Else give none, or their number.",
	},
	{
		Name: "shared_networks", Flag: "networks", Label: "Networks", Default: "found",
		Help: "They are found in these runs, or given by the nodes’ column network or an atlas’s names.",
		Value: option.Either(func(p *Plan) *bool { return &p.GivenNetworks },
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
func (p Plan) settings() (s result.Settings, _ error) {
	s = option.Defaults(step.Options())
	s.GivenNetworks, s.Seed, s.EachRun = p.GivenNetworks, p.Seed, true
	if p.LeastSubjects < reference.LeastSubjects {
		return s, fmt.Errorf("The smallest group cannot be %d. Choose at least %d subjects.", p.LeastSubjects, reference.LeastSubjects)
	}
	if p.Covariates != nil && p.Compare == "" && p.Reference == "" {
		return s, errors.New("Covariates belong to a question or a reference. Add one of those.")
	}
	for _, o := range step.Options() {
		if o.Name == "compare" && p.Compare != "" {
			if err := o.Set(&s, p.Compare); err != nil {
				return s, fmt.Errorf("The question: %w", err)
			}
			s.Compare.Covariates = p.Covariates
		}
		if o.Name == "patterns" && p.Patterns != noPatterns && o.Set(&s, p.Patterns) != nil {
			return s, fmt.Errorf("The patterns cannot be %s. Give auto, none, or a number from 2.", words.Quote(p.Patterns))
		}
	}
	return s, nil
}
