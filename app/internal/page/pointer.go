package page

import (
	"math"
)

// Within these pixels a press is on a state, and a drag is only a click.
const reach, tremble = 12, 4

// grab is a state that the pointer holds on the timeline.
type grab struct {
	state int // its frame, or 0
	from  float64
	moved bool
	// scrubs says that it holds no state, and moves the brain through the run.
	scrubs bool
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

// boundaryNear is like stateNear for the boundaries, whose reach is shorter.
func (s *state) boundaryNear(x float64) (frame int) {
	least := reach * 0.6
	for _, b := range s.result.Boundaries {
		if distance := math.Abs((s.timeline().X(b.Frame)+s.timeline().X(b.Frame+1))/2 - x); distance <= least {
			frame, least = b.Frame, distance
		}
	}
	return frame
}

// showAt opens the boundary near x, or else the network at the cursor.
func (a *App) showAt(x float64) {
	a.openTab(tabNetworks)
	if frame := a.boundaryNear(x); frame > 0 {
		a.showBoundary(frame)
	} else {
		a.follow()
	}
}

// Pointed is the pointer's distance from the timeline's left edge, in pixels.
type Pointed float64

func (p Pointed) apply(a *App) {
	if a.result != nil && !a.playing {
		a.cursor = a.timeline().Frame(float64(p))
		dragged := math.Abs(float64(p)-a.grab.from) > tremble
		a.grab.moved = a.grab.state > 0 && a.editable() && dragged
		if a.grab.scrubs && (dragged || a.boundary == 0) && a.explorable() {
			a.follow()
		}
	}
}

// Grabbed is a press on the timeline, at that distance from its left edge.
type Grabbed float64

func (p Grabbed) apply(a *App) {
	a.grab = grab{}
	a.pause()
	Pointed(p).apply(a)
	switch {
	case !a.explorable():
	case a.showsStory():
		a.grab = grab{from: float64(p), scrubs: true}
		a.showAt(float64(p))
	default:
		a.grab = grab{state: a.stateNear(float64(p)), from: float64(p)}
		if a.grab.state > 0 {
			a.showState(a.grab.state)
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
	if k == "Enter" && a.explorable() && a.cursor > 0 {
		x := a.timeline().X(a.cursor)
		switch near := a.stateNear(x); {
		case a.showsStory():
			a.showAt(x)
		case near > 0:
			a.showState(near)
		default:
			a.addState(a.cursor)
		}
		return
	}
	frames := len(a.result.Group.CDE)
	step := map[Keyed]int{"ArrowLeft": -1, "ArrowDown": -1, "ArrowRight": 1, "ArrowUp": 1, "PageDown": -10, "PageUp": 10, "Home": -frames, "End": frames}
	a.cursor = min(max(a.cursor+step[k], 1), frames)
	if a.explorable() && a.showsStory() {
		a.openTab(tabNetworks)
		a.follow()
	}
}
