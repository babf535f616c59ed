package multisite

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

// Outgoing is a file that is to leave a site, with what a person needs to judge it first.
type Outgoing struct {
	// Name suits the file, and Text is all of it.
	Name string
	Text []byte
	// Contents says what it holds, part by part, each with a heading.
	Contents [][2]string
	// Table has its measures as an HTML table, or is empty.
	Table string
	// Warning says how it could still give subjects away.
	Warning string
	// Notices stay at the site. They may name subjects.
	Notices []cohort.Notice
}

func (o *Outgoing) holds(heading, format string, args ...any) {
	o.Contents = append(o.Contents, [2]string{heading, fmt.Sprintf(format, args...)})
}

func shortFingerprint(fingerprint string) string { return fmt.Sprintf("%.16s", fingerprint) }

func describeQuestion(q result.SharedQuestion) string {
	if q.Covariates == nil {
		return figure.SharedQuestion(q)
	}
	return figure.SharedQuestion(q) + ", allowing for " + words.List(q.Covariates, 12)
}

// Contents says what a protocol fixes, part by part, each with a heading.
func Contents(p *result.Protocol) [][2]string {
	o := &Outgoing{}
	o.holds("Fingerprint", "%s. Every site should see the same.", shortFingerprint(p.Fingerprint))
	if p.Question != nil {
		o.holds("Question", "%s. No site tells of a group of under %d subjects.", describeQuestion(*p.Question), p.LeastSubjects)
	}
	o.holds("Nodes", "%d, each with its name and one of %d networks. Those are %s.", len(p.Nodes), p.Networks.K, words.List(p.Networks.Names, 8))
	if p.Coordinates != nil {
		o.holds("Coordinates", "Those of the nodes, as the atlas or its table gives them.")
	}
	o.holds("Cleaning", "%s.", figure.Capital(exhibit.Cleaning(p.Cleaning)))
	if p.TR > 0 {
		o.holds("TR", "%g s at the lead site.", p.TR)
	}
	if m := p.Patterns; m != nil {
		o.holds("Patterns", "%d, each a mean and a covariance in %d principal components. They are pooled over %d frames of %d subjects.", len(m.Moments), len(m.Components), m.Test.Frames, m.Test.Subjects)
	}
	if r := p.Reference; r != nil {
		o.holds("Reference", "%d subjects (%s: %s): the mean and the spread of %d measures, and the runs’ mean length.", r.Subjects, r.Column, r.Level, len(r.Norms))
		if r.Covariates != nil {
			o.holds("Its covariates", "The means and the covariance of %s, and each measure’s slopes on those.", words.List(r.Covariates, 12))
		}
		if r.Scanner != "" {
			o.holds("Its scanner", "A checksum of its name, which whoever guesses the name can confirm.")
		}
	}
	return o.Contents
}

func discloseProtocol(p *result.Protocol, notices []cohort.Notice) (_ *Outgoing, err error) {
	o := &Outgoing{
		Name: "protocol.json", Contents: Contents(p), Notices: notices,
		Warning: "Two protocols, like two summaries, that differ by a few subjects can give those subjects away. Make one, and do not send another from nearly the same subjects.",
	}
	if r := p.Reference; r != nil {
		table := exhibit.Shown{Header: []string{"Measure", "Subjects", "Mean", "Spread"}}
		for _, covariate := range r.Covariates {
			table.Header = append(table.Header, "Slope on "+covariate)
		}
		for _, norm := range r.Norms {
			table.Add(row(&p.Networks, norm.Measure, append([]float64{float64(norm.Subjects), norm.Mean, norm.Spread}, norm.Slopes...)...)...)
		}
		o.Table = table.HTML()
	}
	o.Text, err = encode(p)
	return o, err
}

func row(n *result.Networks, m result.Measure, values ...float64) []string {
	cells := []string{figure.Capital(figure.MeasureName(n, m))}
	for _, value := range values {
		cells = append(cells, strconv.FormatFloat(value, 'f', -1, 64))
	}
	return cells
}

func describeSubjects(q result.SharedQuestion, site result.Site) string {
	if site.Groups == nil {
		return words.Count(site.Subjects, "subject")
	}
	return fmt.Sprintf("%d subjects (%d %s and %d %s)", site.Subjects, site.Groups[1], q.Levels[1], site.Groups[0], q.Levels[0])
}

var notInFileName = regexp.MustCompile(`[^\pL\pN]+`)

func discloseSummary(s *result.Summary, notices []cohort.Notice) (_ *Outgoing, err error) {
	o := &Outgoing{
		Name: strings.TrimRight(notInFileName.ReplaceAllString("summary-"+s.Name, "-"), "-") + ".json", Notices: notices,
		Warning: "Two summaries that differ by a few subjects can give those subjects away. Send one, and do not send another from nearly the same subjects.",
	}
	o.holds("Site", "%s.", s.Name)
	o.holds("Counts", "%s, in a model of %s.", describeSubjects(s.Protocol.Question, s.Site), words.Count(s.Parameters, "parameter"))
	if s.Constant != nil {
		o.holds("Covariates", "That all subjects have the same %s, but not which.", words.List(s.Constant, 12))
	}
	if s.ByOrder {
		o.holds("Nodes", "That they were matched to the protocol’s by their order.")
	}
	o.holds("Measures", "%d, each with an estimate over the subjects, its error, and a weight and degrees of freedom that depend on the design alone.", len(s.Measures))
	o.holds("From the protocol", "Its fingerprint (%s), its question (%s), its networks and any coordinates. Nothing in that part is of this site.",
		shortFingerprint(s.Protocol.Fingerprint), describeQuestion(s.Protocol.Question))
	table := exhibit.Shown{Header: []string{"Measure", "Subjects", "Estimate", "Error", "Weight", "Degrees of freedom"}}
	for _, e := range s.Measures {
		table.Add(row(&s.Protocol.Networks, e.Measure, float64(e.Subjects), e.Estimate, e.Error, e.Weight, e.Freedom)...)
	}
	o.Table = table.HTML()
	o.Text, err = encode(s)
	return o, err
}
