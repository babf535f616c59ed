// Package placement places and names the states.
package placement

import (
	"cmp"
	"context"
	"slices"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/events"
	"brainstates/core/internal/step/internal/gather"
	"brainstates/core/internal/step/scan"
	"brainstates/core/internal/words"
)

// Step takes the states from the curve or from the settings, and names them by the events.
var Step = &step.Step{
	Name:    "placement",
	Doing:   "Placing the states",
	Needs:   []*step.Step{scan.Step},
	Within:  result.StepScan,
	Options: options,
	Check:   check,
	Run:     run,
	Unsound: unsound,
	Methods: methods,
	Heading: exhibit.AsInThePaper,
	Redact:  redactResult,
}

// Output is the states, with the frames of each.
type Output struct {
	States []result.State
	Spans  []gather.Span
}

// Record implements [step.Output].
func (out Output) Record(r *result.Result) { r.States = slices.Clone(out.States) }

// From returns the output, to a step that needs it.
func From(pass *step.Pass) Output { return step.OutputOf[Output](pass, Step) }

func run(_ context.Context, pass *step.Pass) (step.Output, error) {
	r := pass.Needed()
	out := Output{States: r.States}
	if pass.Settings.StatesAt != nil {
		out.States = byHand(pass.Settings.StatesAt, r.States)
	}
	for _, state := range out.States {
		out.Spans = append(out.Spans, spanOf(r, pass.Settings.Choice(state.Frame)))
	}
	if mixed := events.Name(r, out.States, out.Spans); mixed != nil {
		pass.Remark(notice.NameInDoubt(mixed))
	}
	return out, nil
}

// byHand returns the states that are chosen, in place of the curve's minima.
func byHand(choices []result.StateChoice, minima []result.State) []result.State {
	states := []result.State{}
	for _, choice := range choices {
		isMinimum := slices.ContainsFunc(minima, func(s result.State) bool { return s.Frame == choice.Frame })
		states = append(states, result.State{Kind: result.KindState, Frame: choice.Frame, ByHand: !isMinimum})
	}
	slices.SortFunc(states, func(a, b result.State) int { return cmp.Compare(a.Frame, b.Frame) })
	return states
}

func spanOf(r *result.Result, choice result.StateChoice) gather.Span {
	frames, width := len(r.Group.CDE), r.Settings.StateWindow
	if choice.Span != result.Stretch {
		first := max(min(choice.Frame-width/2, frames-width+1), 1)
		return gather.Span{First: first, Last: first + width - 1}
	}
	span := gather.Span{First: 1, Last: frames, Stretch: true}
	for _, point := range r.ChangePoints {
		if point.Frame <= choice.Frame {
			span.First = point.Frame
		} else {
			span.Last = min(span.Last, point.Frame-1)
		}
	}
	return span
}

func unsound(r *result.Result) string {
	return result.Unless(result.AreSound(r, r.States, result.KindState), "states")
}

// redactResult also copies the networks that a later step gives the states.
func redactResult(from, to *result.Result, names *redact.Names) {
	to.States = names.States(from.States)
}

func stateFrames(r *result.Result) (minima, byHand []int) {
	for _, s := range r.States {
		if s.ByHand {
			byHand = append(byHand, s.Frame)
		} else {
			minima = append(minima, s.Frame)
		}
	}
	return minima, byHand
}

func methods(p *exhibit.Paragraph, v exhibit.View) {
	r := v.Result
	minima, byHand := stateFrames(r)
	if r.Settings.StatesAt == nil {
		p.Say("States are the minima that remain.")
	} else if minima != nil {
		p.Say("Of the minima that remain, those at frames %s were taken as states.", words.Numbers(minima, len(minima)))
	}
	if byHand != nil {
		p.Say("States were placed by hand at frames %s.", words.Numbers(byHand, len(byHand)))
	}
	if slices.ContainsFunc(r.States, func(s result.State) bool { return s.Condition != "" }) {
		p.Say(
			"States were named and grouped by the events (column %s) that fill most of their frames, allowing %g s for the haemodynamic response; frames outside any event count as rest.",
			r.Settings.ConditionColumn,
			r.Settings.ResponseDelay,
		)
	}
}
