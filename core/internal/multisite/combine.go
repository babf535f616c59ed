package multisite

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path"
	"reflect"
	"slices"
	"strings"

	"brainstates/core/internal/model/meta"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/words"
)

// mostSites bounds the summaries that are combined at once.
const mostSites = 200

// received is a summary with the name of its file.
type received struct {
	*result.Summary
	file string
}

// Combine joins the summaries in those files, among which their protocol may be. It refuses some by name,
// and combines the rest. The result is nil if none is left.
func Combine(fsys fs.FS, names []string) (_ *result.Combined, refusals []error) {
	if len(names) > mostSites+1 {
		return nil, []error{fmt.Errorf("There are %d files, and at most %d sites can be combined. Give only the summaries.", len(names), mostSites)}
	}
	var all []received
	wanted := "" // the fingerprint of a protocol that is given
	for _, name := range names {
		text, kind, err := load(fsys, name)
		if err == nil && kind == protocolKind {
			var p *result.Protocol
			if p, err = parseProtocol(text); err == nil && wanted != "" && wanted != p.Fingerprint {
				err = errors.New("It is a second protocol. Give only the one that the summaries answer.")
			} else if err == nil {
				wanted = p.Fingerprint
			}
		} else if err == nil {
			var s *result.Summary
			if s, err = parseSummary(text); err == nil {
				all = append(all, received{s, shortName(name, names)})
			}
		}
		if err != nil {
			refusals = append(refusals, fmt.Errorf("%s: %w", shortName(name, names), err))
		}
	}
	accepted, more := accept(all, cmp.Or(wanted, commonestProtocol(all)))
	if accepted == nil {
		return nil, append(refusals, more...)
	}
	slices.SortFunc(accepted, func(a, b received) int { return cmp.Compare(a.Name, b.Name) })
	return combine(accepted), append(refusals, more...)
}

// shortName returns a file's name, with its folder if another has the same.
func shortName(name string, all []string) string {
	if slices.ContainsFunc(all, func(other string) bool { return other != name && path.Base(other) == path.Base(name) }) {
		return path.Join(path.Base(path.Dir(name)), path.Base(name))
	}
	return path.Base(name)
}

// commonestProtocol returns the fingerprint that most summaries have, at a tie the first.
func commonestProtocol(all []received) (commonest string) {
	counts := map[string]int{}
	for _, s := range all {
		if counts[s.Protocol.Fingerprint]++; counts[s.Protocol.Fingerprint] > counts[commonest] {
			commonest = s.Protocol.Fingerprint
		}
	}
	return commonest
}

// nearlySame reports whether two estimates lie far closer than those of other subjects would.
func nearlySame(a, b result.SiteEstimate) bool {
	return a.Measure == b.Measure && math.Abs(a.Estimate-b.Estimate) < 0.02*a.Error && math.Abs(a.Error-b.Error) < 0.02*a.Error
}

// accept keeps the summaries of one protocol, and the first of each site.
func accept(all []received, fingerprint string) (accepted []received, refusals []error) {
	for _, s := range all {
		twin := slices.IndexFunc(accepted, func(other received) bool {
			return strings.EqualFold(other.Name, s.Name) || slices.EqualFunc(other.Measures, s.Measures, nearlySame)
		})
		switch {
		case s.Protocol.Fingerprint != fingerprint || (accepted != nil && !reflect.DeepEqual(s.Protocol, accepted[0].Protocol)):
			refusals = append(refusals, fmt.Errorf("%s: The site %s answers another protocol (%s) than the one in use (%s). Send that site this protocol, and ask for a new summary.",
				s.file, words.Quote(s.Name), words.Quote(shortFingerprint(s.Protocol.Fingerprint)), words.Quote(shortFingerprint(fingerprint))))
		case twin >= 0 && strings.EqualFold(accepted[twin].Name, s.Name):
			refusals = append(refusals, fmt.Errorf("%s: The site %s is given twice, also in %s. Keep one of the two.", s.file, words.Quote(s.Name), accepted[twin].file))
		case twin >= 0:
			refusals = append(refusals, fmt.Errorf("%s: The site %s has the same numbers as %s in %s, or nearly, so it is one site given twice. Keep one of the two.",
				s.file, words.Quote(s.Name), words.Quote(accepted[twin].Name), accepted[twin].file))
		default:
			accepted = append(accepted, s)
		}
	}
	return accepted, refusals
}

// told is one measure as the sites tell it.
type told struct {
	result.Measure
	sites     []string
	estimates []meta.Estimate
}

func gather(all []received) []told {
	measures := measuresOf(all[0].Protocol)
	out, places := make([]told, len(measures)), map[result.Measure]int{}
	for i, measure := range measures {
		out[i].Measure, places[measure] = measure, i
	}
	for _, s := range all {
		for _, e := range s.Measures {
			own := &out[places[e.Measure]]
			own.sites, own.estimates = append(own.sites, s.Name), append(own.estimates, meta.Estimate{Value: e.Estimate, Error: e.Error, Weight: e.Weight, Freedom: e.Freedom})
		}
	}
	return slices.DeleteFunc(out, func(t told) bool { return t.sites == nil })
}

// without combines each measure over all sites but one, and corrects over the measures. A measure that no other site has gets nil.
func without(measures []told, site string) []*result.LeftOut {
	out, ps := make([]*result.LeftOut, len(measures)), []float64{}
	for i, t := range measures {
		others := t.estimates
		if at := slices.Index(t.sites, site); at >= 0 {
			others = slices.Delete(slices.Clone(others), at, at+1)
		}
		if len(others) > 0 {
			e := meta.Combine(others)
			out[i], ps = &result.LeftOut{Estimated: estimated(e)}, append(ps, e.P())
		}
	}
	ps = meta.Holm(ps)
	for _, own := range out {
		if own != nil {
			own.P, ps = ps[0], ps[1:]
		}
	}
	return out
}

func estimated(e meta.Estimate) result.Estimated {
	return result.Estimated{Estimate: e.Value, Interval: e.Interval()}
}

func combine(all []received) *result.Combined {
	none := []result.CombinedEffect{}
	c := &result.Combined{Format: format, Version: result.Version, Protocol: all[0].Protocol, Blocks: none, RelativeBlocks: none, Patterns: none}
	measures, leftOut := gather(all), map[string][]*result.LeftOut{}
	for _, s := range all {
		sched.Yield()
		c.Sites, leftOut[s.Name] = append(c.Sites, s.Site), without(measures, s.Name)
	}
	for i, whole := range without(measures, "") {
		t := measures[i]
		combined := meta.Combine(t.estimates)
		e := result.CombinedEffect{Measure: t.Measure, Estimate: whole.Estimate, Interval: whole.Interval, Z: combined.Value / combined.Error, P: whole.P, Uncorrected: combined.P()}
		if len(t.sites) > 1 {
			h := meta.Differ(t.estimates)
			e.Heterogeneity, e.HeterogeneityP, e.Random = &h.Share, &h.P, new(estimated(h.Random))
		}
		for at, site := range t.sites {
			own := t.estimates[at]
			e.Sites = append(e.Sites, result.SiteEffect{Name: site, Estimated: estimated(own), Share: own.Weight / combined.Weight, Without: leftOut[site][i]})
		}
		switch t.Of {
		case result.OfBlock:
			c.Blocks = append(c.Blocks, e)
		case result.OfRelativeBlock:
			c.RelativeBlocks = append(c.RelativeBlocks, e)
		default:
			c.Patterns = append(c.Patterns, e)
		}
	}
	return c
}
