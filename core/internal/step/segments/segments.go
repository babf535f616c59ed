// Package segments is the step that finds the communities between one boundary and the next.
package segments

import (
	"context"
	"slices"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/exhibit/stateview"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/boundaries"
	"brainstates/core/internal/step/internal/events"
	"brainstates/core/internal/step/internal/fitting"
	"brainstates/core/internal/step/internal/gather"
	"brainstates/core/internal/step/networks"
	"brainstates/core/internal/step/scan"
)

// Step fits the stretches between the boundaries.
var Step = &step.Step{
	Name:     result.StepSegments,
	Doing:    "Finding the segments’ communities",
	Needs:    []*step.Step{scan.Step, boundaries.Step, networks.Step},
	Run:      run,
	Unsound:  unsound,
	Sections: sections,
	Files:    files,
	Methods:  methods,
	Heading:  exhibit.Segmentation,
	Redact:   redactResult,
}

type output []result.State

func (out output) Record(r *result.Result) { r.Segments = slices.Clone(out) }

// SpanOf returns the frames of a segment.
func SpanOf(first, last int) gather.Span {
	return gather.Span{First: first, Last: last, Stretch: true, Loose: true}
}

func run(ctx context.Context, pass *step.Pass) (step.Output, error) {
	r, cohorts := pass.Needed(), networks.From(pass)
	spans, jobs := plan(pass, r)
	fits, err := fitting.HeldOut(ctx, pass, jobs, cohorts.Coarse, pass.Begin(len(jobs)))
	if err != nil {
		return nil, err
	}
	var out output
	var fitted []*result.Network
	for i, span := range spans {
		n := fits[i].Over(span)
		fitted = append(fitted, n)
		out = append(out, result.State{Kind: result.KindSegment, Frame: n.First, Network: n})
	}
	fitting.AlignHeldOut(fitted, cohorts.Coarse)
	events.Name(r, out, spans)
	fitting.Remark(pass, out)
	if slices.ContainsFunc(out, result.IsCoarse) {
		cohorts.WarnIfUnstable(pass)
	}
	return out, nil
}

// plan returns the spans of which some run has both halves, with their jobs.
func plan(pass *step.Pass, r *result.Result) (spans []gather.Span, jobs []fitting.Job) {
	first := 1
	for _, b := range append(slices.Clone(r.Boundaries), result.Boundary{Frame: len(r.Group.CDE)}) {
		span := SpanOf(first, b.Frame)
		first = b.Frame + 1
		if !gather.Has(pass, span.Half(0)) || !gather.Has(pass, span.Half(1)) {
			pass.Remark(notice.SegmentWithoutFrames(span.First, span.Last))
			continue
		}
		frames := fitting.Frames{Whole: gather.Spans(span), Halves: [2]gather.Selection{gather.Spans(span.Half(0)), gather.Spans(span.Half(1))}}
		spans = append(spans, span)
		jobs = append(jobs, fitting.Job{Seed: pass.Key("segment").Join("frames", gather.Key(span)), Frames: frames, Width: span.Frames()})
	}
	return spans, jobs
}

func unsound(r *result.Result) string {
	return result.Unless(result.AreSound(r, r.Segments, result.KindSegment), "segments")
}

func redactResult(from, to *result.Result, names *redact.Names) {
	to.Segments = names.States(from.Segments)
}

func sections(v exhibit.View) []exhibit.Section {
	return stateview.Sections(v.Of(v.Result.OfSegments()), "All segments")
}

func files(v exhibit.View) []exhibit.File {
	if len(v.Result.Segments) == 0 {
		return nil
	}
	v = v.Of(v.Result.OfSegments())
	return append(stateview.Files(v), stateview.Summary(v))
}

func methods(p *exhibit.Paragraph, v exhibit.View) {
	if len(v.Result.Segments) > 0 {
		p.Say(
			"The segments between the boundaries were fitted by a block model without the diagonal, with the smallest number of communities that predicted held-out data within one standard error of the best; their certainty comes from %d resamples where there are three subjects.",
			community.Brisk.Resamples,
		)
	}
}
