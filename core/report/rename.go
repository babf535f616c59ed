package report

import (
	"slices"
	"strings"

	"brainstates/core/study"
)

// edited returns a copy of the items, with each changed.
func edited[T any](items []T, change func(*T)) []T {
	items = slices.Clone(items)
	for i := range items {
		change(&items[i])
	}
	return items
}

// renameConditions renames the events' conditions and columns' values, wherever a
// result repeats them. It writes to nothing that r shares with another result.
func renameConditions(r *study.Result, rename func(string) string) {
	state := func(s *study.State) { s.Name, s.Condition = rename(s.Name), rename(s.Condition) }
	pair := func(p *study.Pair) { p.A, p.B = rename(p.A), rename(p.B) }
	edge := func(after string) string {
		if which, condition, found := strings.Cut(after, " of "); found {
			return which + " of " + rename(condition)
		}
		return after
	}
	r.Events = slices.Clone(r.Events)
	for i, e := range r.Events {
		r.Events[i].Condition, r.Events[i].Columns = rename(e.Condition), map[string]string{}
		for name, value := range e.Columns {
			r.Events[i].Columns[name] = rename(value)
		}
	}
	r.States, r.Segments = edited(r.States, state), edited(r.Segments, state)
	if r.Individual != nil {
		in := *r.Individual
		r.Individual, in.Patterns = &in, edited(in.Patterns, state)
		in.Conditions = edited(in.Conditions, func(c *study.ConditionShares) { c.Name = rename(c.Name) })
	}
	r.Conditions = edited(r.Conditions, func(c *study.Condition) { c.Name = rename(c.Name) })
	r.ChangePoints = edited(r.ChangePoints, func(p *study.ChangePoint) { p.After = edge(p.After) })
	r.Boundaries = edited(r.Boundaries, func(b *study.Boundary) { b.After = edge(b.After) })
	r.Contrasts = edited(r.Contrasts, func(c *study.Contrast) { pair(&c.Pair) })
	r.Settings.Contrasts = edited(r.Settings.Contrasts, pair)
}
