package study

import (
	"context"
	"fmt"
	"slices"

	"brainstates/core/internal/notice"
)

// fitSegments gives the result the stretches between its boundaries, with their networks.
func (a *analysis) fitSegments(ctx context.Context, r *Result) error {
	var jobs []*job
	var todo []heldOutJob
	first := 1
	for _, b := range append(slices.Clone(r.Boundaries), Boundary{Frame: len(r.Group.CDE)}) {
		jobs, first = append(jobs, &job{span: span{first, b.Frame, true, true}}), b.Frame+1
	}
	for _, j := range jobs {
		if a.has(j.span.half(0)) && a.has(j.span.half(1)) {
			halves := [2]selection{spans(j.span.half(0)), spans(j.span.half(1))}
			todo = append(todo, heldOutJob{j, fmt.Sprint(a.identity, j.span, a.settings.Seed), j.span.frames(), heldOutFrames{spans(j.span), halves}})
		}
	}
	if err := a.fitHeldOut(ctx, todo, a.begin(StepSegments, len(todo))); err != nil {
		return err
	}

	var networks []*Network
	jobs = slices.DeleteFunc(jobs, func(j *job) bool {
		if j.fit == nil {
			a.remark(notice.SegmentWithoutFrames(j.span.first, j.span.last))
		}
		return j.fit == nil
	})
	for _, j := range jobs {
		n := j.network(len(a.nodes))
		r.Segments, networks = append(r.Segments, State{Frame: n.First, Network: n}), append(networks, n)
	}
	a.alignHeldOut(networks)
	a.name(r, r.Segments, jobs)
	a.remarkOnNetworks(r.Segments, "segment")
	return nil
}

// OfSegments returns the result with its segments in the place of its states, for
// whatever shows states to show those.
func (r *Result) OfSegments() *Result {
	view := *r
	view.States, view.Conditions, view.Contrasts = r.Segments, conditions(r.Segments), nil
	return &view
}
