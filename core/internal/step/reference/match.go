package reference

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/words"
)

// mostTRRatio is how many times longer or shorter than the protocol's a TR may be for its patterns.
const mostTRRatio = 2.0

// Suits returns why a cohort with runs cannot follow a sound protocol, or nil.
func Suits(p *result.Protocol, c *cohort.Cohort) error {
	if _, _, err := matchNodes(p, c); err != nil {
		return err
	}
	if own, wanted := exhibit.Cleaning(c.Cleaning()), exhibit.Cleaning(p.Cleaning); own != wanted {
		return fmt.Errorf("The runs are not cleaned as the protocol says. It has: %s. Here: %s. Leave the cleaning to the protocol.", wanted, own)
	}
	runs := step.RunsOf(c)
	if p.Extraction != nil && runs[0].Source.Image != "" {
		own := c.Images().Extraction
		if own.Summary != p.Extraction.Summary || own.Radius != p.Extraction.Radius {
			return fmt.Errorf("The protocol takes each region’s %s from the images, with a radius of %g mm (0 is an atlas), and here it is the %s with %g mm. Choose the same.",
				words.Quote(p.Extraction.Summary), p.Extraction.Radius, own.Summary, own.Radius)
		}
	}
	if p.Patterns == nil || p.TR == 0 {
		return nil
	}
	for _, run := range runs {
		if run.Source.TR == 0 {
			return fmt.Errorf("%s: Its TR is not known, and the protocol’s patterns were learnt at %g s. Give the TR.", run.Name(), p.TR)
		}
		if ratio := run.Source.TR / p.TR; max(ratio, 1/ratio) > mostTRRatio {
			return fmt.Errorf("%s: Its TR of %g s is too far from the %g s at which the protocol’s patterns were learnt. Check the TR, or ask the lead site for a protocol without patterns.",
				run.Name(), run.Source.TR, p.TR)
		}
	}
	return nil
}

// areUnnamed reports whether the nodes at those columns, from 0, have names that only count them.
func areUnnamed(names []string, columns []int) bool {
	stem := timeseries.StemOf(names[0])
	countsFrom := func(first int) bool {
		for i, name := range names {
			if number, err := strconv.Atoi(strings.TrimPrefix(name, stem)); err != nil || number != columns[i]+first {
				return false
			}
		}
		return true
	}
	return countsFrom(1) || countsFrom(0)
}

// matchNodes returns the index among the cohort's nodes of each of the protocol's, and whether only their order tells that.
func matchNodes(p *result.Protocol, c *cohort.Cohort) (indices []int, byPlace bool, _ error) {
	const remedy = "Use the same atlas as the lead site."
	names, model := c.Nodes(), step.RunsOf(c)[0]
	columns, total := model.Source.Stored.Columns, len(p.Nodes)+len(p.LeftOut)
	var wanted []int // the protocol's columns
	for column := range total {
		if !slices.Contains(p.LeftOut, column+1) {
			wanted = append(wanted, column)
		}
	}
	// An atlas may use a name twice, and the same list is then the only safe match.
	same := slices.Equal(names, p.Nodes)
	byPlace = areUnnamed(names, columns) || areUnnamed(p.Nodes, wanted)
	if byPlace && model.Nodes() != total {
		return nil, true, fmt.Errorf("The runs have %s, and the protocol is for %d. %s", words.Count(model.Nodes(), "node"), total, remedy)
	}
	var lacking []string
	for i, name := range p.Nodes {
		at := slices.Index(names, name)
		if byPlace {
			at = slices.Index(columns, wanted[i])
		} else if same {
			at = i
		}
		if at < 0 || slices.Contains(indices, at) {
			lacking = append(lacking, words.Quote(name))
		}
		indices = append(indices, at)
	}
	switch extra := len(names) - len(p.Nodes); {
	case 2*len(lacking) > len(p.Nodes):
		return nil, byPlace, fmt.Errorf("The runs have other nodes than the protocol: they lack %s. %s", words.List(lacking, 3), remedy)
	case lacking != nil:
		return nil, byPlace, fmt.Errorf("The runs lack %s of the protocol: %s. If a notice says that some run has no signal there, leave that run out. Else ask the lead site to leave those nodes out.",
			words.Count(len(lacking), "node"), words.List(lacking, 6))
	case extra > len(p.LeftOut):
		return nil, byPlace, fmt.Errorf("The runs have nodes that the protocol lacks: %s. Leave those out. %s", words.List(quotedOthers(names, indices), 6), remedy)
	}
	return indices, byPlace, nil
}

// IsMatchedByOrder reports whether only their order matches a cohort's nodes to those of a protocol that it suits.
func IsMatchedByOrder(p *result.Protocol, c *cohort.Cohort) bool {
	_, byPlace, _ := matchNodes(p, c)
	return byPlace
}

// others returns the names that are not at the indices.
func others(names []string, indices []int) (rest []string) {
	for i, name := range names {
		if !slices.Contains(indices, i) {
			rest = append(rest, name)
		}
	}
	return rest
}

func quotedOthers(names []string, indices []int) []string {
	return redact.Edited(others(names, indices), func(name *string) { *name = words.Quote(*name) })
}

// adapt gives the cohort the protocol's nodes, in its order.
func adapt(c *cohort.Cohort, s result.Settings) (_ *cohort.Cohort, remarks []*notice.Remark) {
	p := s.Protocol
	if p == nil {
		return c, nil
	}
	indices, byPlace, _ := matchNodes(p, c) // the check has refused any error
	if byPlace {
		remarks = append(remarks, notice.NodesMatchedByPlace())
	}
	if p.Reference != nil && s.Until != "" {
		remarks = append(remarks, notice.ReferenceNotReached())
	}
	if rest := others(c.Nodes(), indices); rest != nil {
		remarks = append(remarks, notice.NodesNotInProtocol(len(rest), rest))
	}
	if p.Patterns != nil && p.TR > 0 && slices.ContainsFunc(step.RunsOf(c), func(run step.Run) bool { return run.Source.TR != p.TR }) {
		remarks = append(remarks, notice.OtherTRAllowedFor(p.TR))
	}
	return c.WithNodes(indices, p.Nodes, p.Coordinates), remarks
}
