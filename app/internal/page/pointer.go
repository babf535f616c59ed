package page

import (
	"math"
	"slices"

	"brainstates/core/study"
)

// Within these pixels a press is on a state, and a drag is only a click.
const reach, tremble = 12, 4

// grab is a state that the pointer holds on the timeline.
type grab struct {
	state int // its frame, or 0
	from  float64
	moved bool
}

// stateNear returns the frame of the state nearest to x, if one is in reach, or 0.
func (s *state) stateNear(x float64) (frame int) {
	least := float64(reach)
	for _, state := range s.result.States {
		if distance := math.Abs(s.timeline().X(state.Frame) - x); distance <= least {
			frame, least = state.Frame, distance
		}
	}
	return frame
}

// Pointed is the pointer's distance from the timeline's left edge, in pixels.
type Pointed float64

func (p Pointed) apply(a *App) {
	if a.result != nil {
		a.cursor = a.timeline().Frame(float64(p))
		a.grab.moved = a.grab.state > 0 && a.editable() && math.Abs(float64(p)-a.grab.from) > tremble
	}
}

// Grabbed is a press on the timeline, at that distance from its left edge.
type Grabbed float64

func (p Grabbed) apply(a *App) {
	a.grab = grab{}
	Pointed(p).apply(a)
	if a.finished() {
		a.grab = grab{state: a.stateNear(float64(p)), from: float64(p)}
		if a.grab.state > 0 {
			a.kind = ofStates
			a.showState(a.grab.state)
		} else if at := slices.IndexFunc(a.result.Segments, func(s study.State) bool { return s.Last >= a.cursor }); a.kind == ofSegments && at >= 0 {
			a.showState(a.result.Segments[at].Frame)
		}
	}
}

// Released ends a press. It is false if the browser took the pointer away.
type Released bool

func (r Released) apply(a *App) {
	if r && Released(a.grab.moved) {
		a.moveState(a.grab.state, a.cursor)
	}
	a.grab = grab{}
}

// Keyed is a key pressed on the timeline, by its name in the DOM.
type Keyed string

func (k Keyed) apply(a *App) {
	if a.result == nil {
		return
	}
	if k == "Enter" && a.finished() && a.cursor > 0 {
		if near := a.stateNear(a.timeline().X(a.cursor)); near > 0 {
			a.kind = ofStates
			a.showState(near)
		} else {
			a.addState(a.cursor)
		}
	}
	frames := len(a.result.Group.CDE)
	step := map[Keyed]int{"ArrowLeft": -1, "ArrowDown": -1, "ArrowRight": 1, "ArrowUp": 1, "PageDown": -10, "PageUp": 10, "Home": -frames, "End": frames}
	a.cursor = min(max(a.cursor+step[k], 1), frames)
}
