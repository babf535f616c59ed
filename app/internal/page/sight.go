package page

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"brainstates/core/report"
	"brainstates/core/study"
)

// The tabs of a result.
const (
	tabReference = "reference"
	tabNetworks  = "networks"
	tabEach      = "each"
	tabCompare   = "compare"
	tabPaper     = "paper"
	tabChecks    = "checks"
)

// sight is what the user has chosen to look at.
type sight struct {
	tab string
	// boundary is the frame of the one that is shown in place of a segment, or 0.
	boundary int
	// paperState is the frame of the state that was shown when the paper's tab was left, or 0.
	paperState int
	camera     report.Camera
	// drawer is "data", "settings" or "help" if one lies over the result.
	drawer   string
	unfolded []string
	// leaving says that the page asks whether to start over.
	playing, presenting, leaving bool
}

// openTab shows a tab, with the kind of network that goes with it.
func (a *App) openTab(tab string) {
	a.pause()
	if tab == tabReference && !a.hasSheets() {
		tab = tabNetworks
	}
	kind := a.kind
	switch {
	case tab == tabPaper, a.views[ofSegments] == nil && a.views[ofPatterns] == nil:
		kind = ofStates
	case kind == ofStates || a.views[kind] == nil:
		kind = a.leadingKind()
	}
	a.tab = tab
	if kind != a.kind {
		a.showKind(kind)
	}
}

// leadingKind returns patterns where the finding is about those, and else segments.
func (s *state) leadingKind() string {
	patterns := s.result.OfPatterns().States
	named := !slices.ContainsFunc(patterns, func(p study.State) bool { return p.Name == "" })
	if s.views[ofSegments] == nil || (len(patterns) > 1 && (len(s.result.Boundaries) == 0 || named)) {
		return ofPatterns
	}
	return ofSegments
}

func (a *App) showKind(kind string) {
	if a.kind == ofStates {
		a.paperState = a.shown
	} else if kind == ofStates {
		a.shown = cmp.Or(a.paperState, a.shown)
	}
	a.kind, a.boundary = kind, 0
	if kind == ofPatterns {
		a.shown = 1
	}
	a.showState(a.shown)
}

// follow shows the network at the cursor: its segment, or the pattern that most runs are in.
func (a *App) follow() {
	a.boundary = 0
	if a.kind != ofPatterns {
		if at := slices.IndexFunc(a.result.Segments, func(s study.State) bool { return s.Last >= a.cursor }); at >= 0 {
			a.showState(a.result.Segments[at].Frame)
		}
		return
	}
	counts := make([]int, len(a.viewed().States)+1)
	for _, run := range a.result.Runs {
		for _, visit := range run.Own.Visits {
			if visit.First <= a.cursor && a.cursor <= visit.Last {
				counts[visit.Pattern]++
			}
		}
	}
	a.showState(slices.Index(counts, slices.Max(counts)))
}

// showBoundary shows the networks on both sides of the boundary at a frame, if those were fitted.
func (a *App) showBoundary(frame int) {
	if a.views[ofSegments] == nil {
		return
	}
	a.kind, a.cursor = ofSegments, frame
	a.follow()
	a.boundary = frame
	if len(a.boundaryExhibits()) == 0 {
		a.boundary = 0
	}
}

// boundaryExhibits returns those of the boundary that is shown, if one is.
func (s *state) boundaryExhibits() []report.Exhibit {
	at := slices.IndexFunc(s.result.Boundaries, func(b study.Boundary) bool { return b.Frame == s.boundary })
	if at < 0 {
		return nil
	}
	return s.report().Boundary(s.result.Boundaries[at], s.camera)
}

// step goes to the next thing to see, or with −1 to the one before: from a segment to its boundary and on, or from pattern to pattern.
func (a *App) step(by int) {
	a.openTab(tabNetworks)
	all := a.viewed().States
	at := slices.IndexFunc(all, func(s study.State) bool { return s.Frame == a.shown })
	next := at + by
	if a.boundary > 0 { // the segment before it is the one shown
		next = at + max(by, 0)
	}
	if at < 0 || next < 0 || next >= len(all) {
		return
	}
	if a.kind == ofSegments && a.boundary == 0 {
		a.showBoundary(all[min(at, next)].Last)
		if a.boundary > 0 {
			return
		}
	}
	a.boundary, a.cursor = 0, 0
	a.showState(all[next].Frame)
}

// A run plays in playSteps steps, which come playEvery apart.
const playSteps, playEvery = 200, 100 * time.Millisecond

// play moves the cursor through the run, from its start if it is at the end.
func (a *App) play() {
	a.openTab(tabNetworks)
	frames := len(a.result.Group.CDE)
	if a.cursor >= frames {
		a.cursor = 0
	}
	a.playing = true
	a.start(&a.playJob, func(ctx context.Context, tell func(func())) {
		for ctx.Err() == nil {
			moved := make(chan struct{})
			tell(func() {
				defer close(moved)
				if !a.explorable() || a.cursor >= frames {
					a.pause()
					return
				}
				a.cursor = min(a.cursor+(frames+playSteps-1)/playSteps, len(a.result.Group.CDE))
				a.follow()
			})
			select {
			case <-moved:
				time.Sleep(playEvery)
			case <-ctx.Done():
			}
		}
	})
}

func (a *App) pause() {
	a.playJob.stop()
	a.playing = false
}

// Turned is a drag or a key on the brain, in degrees to the right and downward.
type Turned struct{ Right, Down float64 }

func (t Turned) apply(a *App) {
	a.camera = report.Camera{Azimuth: math.Mod(a.camera.Azimuth+t.Right+360, 360), Elevation: min(max(a.camera.Elevation+t.Down, -90), 90)}
}

// cameras are the views that have a button.
var cameras = []struct {
	name string
	report.Camera
}{{"Left", report.Camera{}}, {"Above", report.Camera{Azimuth: 270, Elevation: 90}}, {"Right", report.Camera{Azimuth: 180}}, {"Front", report.Camera{Azimuth: 90}}}

// Shortcut is a key that was pressed anywhere on the page, by its name in the DOM.
type Shortcut string

func (key Shortcut) apply(a *App) {
	switch steps := a.presenting && a.finished(); {
	case key == "Escape" && (a.drawer != "" || a.leaving):
		a.drawer, a.leaving = "", false
	case key == "Escape":
		a.presenting = false
	case steps && (key == "ArrowRight" || key == "PageDown"):
		a.step(1)
	case steps && (key == "ArrowLeft" || key == "PageUp"):
		a.step(-1)
	case steps && key == "ArrowUp":
		a.openTab(a.leadingTab())
	}
}

// hasSheets reports whether the result's runs were held against a reference.
func (s *state) hasSheets() bool { return s.result.Runs[0].ReferenceFit != nil }

// leadingTab returns the one that shows the finding.
func (s *state) leadingTab() string {
	switch r := s.result; {
	case r.Individual != nil && r.Individual.Comparison != nil:
		return tabCompare
	case s.hasSheets():
		return tabReference
	case s.views[ofSegments] == nil && s.views[ofPatterns] == nil:
		return tabPaper
	}
	return tabNetworks
}

// pressOnSight handles the buttons that change only what is looked at, and reports whether it was one.
func (a *App) pressOnSight(p Pressed) bool {
	switch p.Action {
	case "tab":
		a.openTab(p.Value)
	case "drawer":
		a.drawer = p.Value
	case "unfold":
		if at := slices.Index(a.unfolded, p.Value); at >= 0 {
			a.unfolded = slices.Delete(a.unfolded, at, at+1)
		} else {
			a.unfolded = append(a.unfolded, p.Value)
		}
	case "present":
		a.presenting, a.drawer = !a.presenting, ""
	case "camera":
		for _, camera := range cameras {
			if camera.name == p.Value {
				a.camera = camera.Camera
			}
		}
	case "previous":
		a.step(-1)
	case "next":
		a.step(1)
	case "play":
		if a.playing {
			a.pause()
		} else {
			a.play()
		}
	default:
		return false
	}
	return true
}
