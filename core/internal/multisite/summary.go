package multisite

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/cohort"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/option"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/comparison"
	"brainstates/core/internal/step/patterns"
	"brainstates/core/internal/step/reference"
	"brainstates/core/internal/words"
)

// leastError is that below which a measure varies only by rounding, as the one relative block of one network does.
const leastError = 1e-9

// CheckSiteName returns why a site cannot have that name, or nil.
func CheckSiteName(name string) error {
	const most = 60
	if strings.TrimSpace(name) == "" || utf8.RuneCountInString(name) > most || !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl) {
		return fmt.Errorf("The site needs a name of 1 to %d characters, on one line. It will stand in the summary and in the figures.", most)
	}
	return nil
}

// Summarise returns the file with which a site answers a protocol's question.
func Summarise(ctx context.Context, c *cohort.Cohort, p *result.Protocol, site string, work Work) (*Outgoing, error) {
	if p.Question == nil {
		return nil, errors.New("The protocol asks no question, so there is nothing to summarise. Ask the lead site for one with a comparison.")
	}
	if err := CheckSiteName(site); err != nil {
		return nil, err
	}
	settings := option.Defaults(step.Options())
	settings.Protocol, settings.EachRun = p, true
	driver, err := work.driver(c, settings)
	if err != nil {
		return nil, err
	}
	pass, rules := driver.Pass(reference.Step), rules{p.LeastSubjects}
	if err := checkColumns(pass.Runs, *p.Question); err != nil {
		return nil, err
	}
	layout, err := rules.layOut(pass, p.Question.Question)
	if err != nil {
		return nil, fmt.Errorf("The protocol’s question (%s) cannot be answered here. %w", figure.SharedQuestion(*p.Question), err)
	}
	if layout.Question().Kind != p.Question.Kind {
		return nil, fmt.Errorf("The protocol takes the column %s as a score, and here it has only two values. Check that column.", words.Quote(p.Question.Column))
	}
	var owns []*result.Own
	if p.Patterns != nil {
		if owns, err = patterns.Follow(ctx, driver.Pass(patterns.Step)); err != nil {
			return nil, err
		}
	}
	values, err := comparison.MeasureRuns(ctx, pass, owns)
	if err != nil {
		return nil, err
	}
	s, measures := newSummary(p, strings.TrimSpace(site), layout), result.MeasuresIn(p)
	s.ByOrder = reference.IsMatchedByOrder(p, c)
	for at, measure := range measures {
		own := layout.Values(func(run step.Run) float64 { return values[run.Index][at] })
		if fit, err := rules.checkDesign(layout, own); err == nil && rules.mayTell(own) && fit.Error > leastError {
			s.Measures = append(s.Measures, result.SiteEstimate{
				Measure: measure, Subjects: countKnown(own),
				Estimate: rounded(fit.Value, 4), Error: rounded(fit.Error, 4), Weight: rounded(fit.Weight, 4), Freedom: rounded(fit.Freedom, 3),
			})
		}
	}
	if s.Measures == nil {
		return nil, errors.New("No measure varies between the subjects. Check that the runs are not copies of one another.")
	}
	if withheld := len(measures) - len(s.Measures); withheld > 0 {
		pass.Remark(notice.MeasuresWithheld(withheld))
	}
	s.Checksum = checksum(*s)
	return discloseSummary(s, driver.Notices())
}

// checkColumns refuses a site's columns that are written otherwise than the lead site's. One that is missing is left to the layout.
func checkColumns(runs []step.Run, q result.SharedQuestion) error {
	levels, _ := comparison.Levels(runs, q.Column)
	for _, wanted := range q.Levels {
		if levels != nil && !slices.Contains(levels, wanted) {
			return fmt.Errorf("The protocol compares %s with %s in %s, and no subject here has %s. This site has %s. Write the levels as the protocol does. A site with only one of them cannot take part.",
				words.Quote(q.Levels[1]), words.Quote(q.Levels[0]), words.Quote(q.Column), words.Quote(wanted), words.List(redact.Edited(levels, quote), 6))
		}
	}
	for _, column := range q.Numbers {
		if levels, numeric := comparison.Levels(runs, column); !numeric {
			return cmp.Or(comparison.CheckNumbers(runs, column),
				fmt.Errorf("The protocol takes %s as a number, and here it holds %s. Write numbers, in the lead site’s unit.", words.Quote(column), words.List(redact.Edited(levels, quote), 3)))
		}
	}
	return nil
}

func quote(text *string) { *text = words.Quote(*text) }

func newSummary(p *result.Protocol, site string, layout comparison.Layout) *result.Summary {
	design := layout.Design()
	s := &result.Summary{
		Kind: summaryKind, Format: format, Site: result.Site{Name: site, Subjects: len(design.X), Constant: layout.Constant()}, Parameters: design.Fit(design.X).Parameters,
		About: "One site’s answer to a protocol: counts, and for each measure an estimate over its subjects. The part protocol repeats the lead site’s file.",
		Protocol: result.Outline{
			Fingerprint: p.Fingerprint, Question: *p.Question, LeastSubjects: p.LeastSubjects, Patterns: result.PatternsOf(p), Networks: p.Networks, Coordinates: p.Coordinates,
		},
	}
	if p.Question.Kind == result.Groups {
		second := int(floats.Sum(design.X))
		s.Groups = []int{s.Subjects - second, second}
	}
	return s
}
