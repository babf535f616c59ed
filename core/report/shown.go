package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/internal/figure"
	"brainstates/core/internal/words"
	"brainstates/core/study"
)

// shown is a table for people to read. A column with no cells is left out.
type shown struct {
	header []string
	rows   [][]string
}

func (t *shown) add(cells ...string) { t.rows = append(t.rows, cells) }

func (t shown) html() string {
	row := func(cells []string, cell func(...g.Node) g.Node) (nodes g.Group) {
		for c, text := range cells {
			if slices.ContainsFunc(t.rows, func(cells []string) bool { return cells[c] != "" }) {
				nodes = append(nodes, cell(g.Text(text)))
			}
		}
		return g.Group{h.Tr(nodes)}
	}
	var out strings.Builder
	if len(t.rows) > 0 {
		_ = h.Table(h.THead(row(t.header, h.Th)), h.TBody(g.Map(t.rows, func(cells []string) g.Node { return row(cells, h.Td) }))).Render(&out) // a strings.Builder never fails
	}
	return out.String()
}

func percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }

// optional formats a value that may be missing.
func optional[T any](format string, value *T) string {
	if value == nil {
		return ""
	}
	return fmt.Sprintf(format, *value)
}

// seconds returns when a frame was taken, or nil without a TR.
func seconds(r *study.Result, frame int) *float64 {
	if r.TR == 0 {
		return nil
	}
	return new(float64(frame-1) * r.TR)
}

func showChanges(r *study.Result) shown {
	t := shown{header: []string{"Frame", "95% interval", "Corrected p", "Seconds", "Group CDE", "Follows the", "Lag", "Found again"}}
	for _, p := range r.ChangePoints {
		interval := ""
		if p.Interval != nil {
			interval = between(p.Interval[:])
		}
		t.add(strconv.Itoa(p.Frame), interval, optional("%.3f", p.P), optional("%.1f", seconds(r, p.Frame)), fmt.Sprintf("%.4f", r.Group.CDE[p.Frame-1]), p.After, showLag(r, p.Lag),
			optional("%d of "+strconv.Itoa(len(r.Sweep)), p.Persists))
	}
	return t
}

func showLag(r *study.Result, lag *float64) string {
	if lag == nil || r.TR == 0 {
		return ""
	}
	return fmt.Sprintf("%.1f s (%.0f frames)", *lag, *lag/r.TR)
}

func showBoundaries(r *study.Result) shown {
	t := shown{header: []string{"After frame", "95% interval", "Corrected p", "Kind", "Seconds", "Follows the", "Lag"}}
	for _, b := range r.Boundaries {
		t.add(strconv.Itoa(b.Frame), between(b.Interval[:]), fmt.Sprintf("%.3f", b.P), b.Kind, optional("%.1f", seconds(r, b.Frame)), b.After, showLag(r, b.Lag))
	}
	return t
}

func showStates(r *study.Result) shown {
	t := shown{header: []string{"Pattern", "Frame", "Name", "Condition", "Frames", "Runs", "Communities", "Nodes that leave their network", "Chains at the mode", "Agreement", "Certainty", "Posterior K", "Match with the truth"}}
	for _, s := range figure.Fitted(r) {
		communities, certainty, condition := strconv.Itoa(s.K), percent(stat.Mean(s.Certainty().Nodes, nil)), s.Condition
		if empty := s.K - len(figure.Communities(s.Network)); empty > 0 {
			communities += fmt.Sprintf(" (%d empty)", empty)
		}
		if s.AcrossSubjects == nil {
			certainty += " given the matrix"
		}
		if r.Settings.ConditionColumn == study.Defaults().ConditionColumn {
			condition = ""
		}
		frames, posterior := fmt.Sprintf("%d–%d", s.First, s.Last), ""
		where := map[string][3]string{"pattern": {figure.Short(s), "", ""}, "state": {"", figure.Short(s), frames}, "segment": {"", "", frames}}[figure.Noun(r)]
		if len(s.PosteriorOfK) > 0 {
			likeliest := floats.MaxIdx(s.PosteriorOfK)
			posterior = fmt.Sprintf("%d (%s)", likeliest+1, percent(s.PosteriorOfK[likeliest]))
		}
		chains, agreement, moved := fmt.Sprintf("%d of %d", s.Chains.AtMode, s.Chains.Count), fmt.Sprintf("%.2f", s.Chains.Agreement), ""
		if s.Coarse {
			chains, agreement, moved = "", "", movedNodes(r, s)
		}
		t.add(where[0], where[1], s.Name, condition, where[2], strconv.Itoa(s.Runs), communities, moved, chains, agreement, certainty, posterior, optional("%.2f", s.AdjustedRand))
	}
	return t
}

// movedNodes names those whose community in a coarse state is not their network.
func movedNodes(r *study.Result, s study.State) string {
	var names []string
	for node, network := range r.Networks.Labels {
		if s.Community(node) != network {
			names = append(names, r.Nodes[node])
		}
	}
	if names == nil {
		return "none"
	}
	return words.List(names, 4)
}

func showConditions(r *study.Result) shown {
	t := shown{header: []string{"Condition", "At frames", "Community", "Nodes"}}
	for _, c := range r.Conditions {
		name, frames := c.Name, words.Numbers(c.States, 20)
		if len(c.States) == 1 {
			t.add(name, frames, "", "A single "+figure.Noun(r)+": see its own communities.")
			continue
		}
		if len(c.Together) == 0 {
			t.add(name, frames, "", "No two nodes stay together.")
		}
		for _, core := range c.Together {
			var nodes []string
			for _, node := range core.Nodes {
				nodes = append(nodes, r.Nodes[node-1])
			}
			t.add(name, frames, words.JoinNumbers(slices.Compact(slices.Clone(core.Communities))), strings.Join(nodes, ", "))
			name, frames = "", ""
		}
	}
	return t
}

func showNodes(r *study.Result, s study.State) shown {
	t := shown{header: []string{"Community", "Size", "Nodes, each with its certainty"}}
	for _, group := range figure.Communities(s.Network) {
		var nodes []string
		for _, node := range group.Nodes {
			nodes = append(nodes, r.Nodes[node]+" ("+percent(s.Certainty().Nodes[node])+")")
		}
		t.add(strconv.Itoa(group.Community), strconv.Itoa(len(nodes)), strings.Join(nodes, ", "))
	}
	return t
}

func showBlocks(s study.State) shown {
	t := shown{header: []string{"Communities", "Mean, across subjects", "Variance, across subjects", "Mean, given the group matrix", "Variance, given the group matrix"}}
	groups := figure.Communities(s.Network)
	for i, a := range groups {
		for _, b := range groups[i:] {
			cells := []string{fmt.Sprintf("%d and %d", a.Community, b.Community), "", ""}
			if a.Label == b.Label {
				cells[0] = fmt.Sprint("inside ", a.Community)
			}
			interval := func(of study.Intervals, digits int) string {
				if v := of.Value[a.Label][b.Label]; !math.IsNaN(v) {
					return fmt.Sprintf("%.*f (%.*f to %.*f)", digits, v, digits, of.Low[a.Label][b.Label], digits, of.High[a.Label][b.Label])
				}
				return "undefined"
			}
			if s.AcrossSubjects != nil {
				cells[1], cells[2] = interval(s.AcrossSubjects.Mean, 3), interval(s.AcrossSubjects.Variance, 5)
			}
			t.add(append(cells, interval(s.GivenMatrix.Mean, 3), interval(s.GivenMatrix.Variance, 5))...)
		}
	}
	return t
}

// showDiffering lists the largest differences that stand their test.
func showDiffering(r *study.Result, difference, p study.Matrix) shown {
	t, links := shown{header: []string{"Node", "Other node", "Difference", "Corrected p"}}, figure.Differing(difference, p)
	for _, link := range links[:min(len(links), 15)] {
		t.add(r.Nodes[link.A], r.Nodes[link.B], threeDigits(link.Weight), fmt.Sprintf("%.4f", p[link.A][link.B]))
	}
	return t
}
