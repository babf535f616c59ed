// Package result has the types of the settings and of the result, and their JSON. Package study
// gives them their public names, so an exported method here is public too.
package result

import (
	"cmp"
	"encoding/json"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/model/boundary"
)

// Format is the version of result.json, which docs/result.schema.json describes.
const Format = 1

// Version is the release of brainstates, which every result records.
const Version = "0.1.0"

// Result is the outcome of an analysis. Frames, nodes and labels count from 1.
type Result struct {
	Format   int      `json:"format"`
	Version  string   `json:"version"`
	Settings Settings `json:"settings"`
	// TR is the seconds between frames, or 0 if unknown.
	TR       float64         `json:"tr,omitzero"`
	Cleaning cohort.Cleaning `json:"cleaning,omitzero"`
	// Extraction is set if the series came from images.
	Extraction *cohort.Extraction `json:"extraction,omitempty"`
	Inputs     []cohort.Input     `json:"inputs"`
	Notices    []cohort.Notice    `json:"notices"`
	// Nodes names the nodes that were analysed.
	Nodes []string `json:"nodes"`
	// Coordinates are theirs in MNI millimetres, if known.
	Coordinates [][3]float64   `json:"coordinates,omitempty"`
	Events      []cohort.Event `json:"events,omitempty"`
	// Truth and Scores are set for a simulated cohort.
	Truth  *cohort.Truth `json:"truth,omitempty"`
	Scores *Scores       `json:"scores,omitempty"`
	// Boundaries are the changes that are significant. They are nil if the analysis
	// stopped after the scan.
	Boundaries []Boundary `json:"boundaries,omitzero"`
	// Networks is nil if the analysis stopped early, and in results of release 0.1.0.
	Networks *Networks `json:"networks,omitempty"`
	// Segments are the stretches between them. Each has a network, and its first frame as Frame.
	Segments []State `json:"segments,omitempty"`
	// Transitions tells which edges change at each boundary that could be tested.
	Transitions []Transition `json:"transitions,omitempty"`
	// ChangePoints are the cleaned maxima of the group CDE. States are its cleaned
	// minima, unless the settings place them.
	ChangePoints []ChangePoint `json:"change_points"`
	States       []State       `json:"states"`
	Conditions   []Condition   `json:"conditions,omitempty"`
	Contrasts    []Contrast    `json:"contrasts,omitempty"`
	// Individual is set if each run was analysed on its own too.
	Individual *Individual `json:"individual,omitempty"`
	Sweep      []Variant   `json:"sweep,omitempty"`
	Group      Group       `json:"group"`
	Runs       []RunResult `json:"runs"`
	// More holds the outputs of the steps that have no field above, by their keys.
	More map[string]json.RawMessage `json:"more,omitempty"`
}

// ChangePoint is a frame around which one network fits worst.
type ChangePoint struct {
	Frame int `json:"frame"`
	// P is corrected over the whole run, and Interval is a 95% interval for the peak's
	// frame. Both need five runs.
	P        *float64 `json:"p,omitempty"`
	Interval *[2]int  `json:"interval,omitempty"`
	// After names the last start or end of an event before it, and Lag is the
	// seconds since then. After is empty if there is none.
	After string   `json:"after,omitempty"`
	Lag   *float64 `json:"lag,omitempty"`
	// Persists counts the variants of a sweep that have a change point near it.
	Persists *int `json:"persists,omitempty"`
}

// State is a state, a segment or a pattern. A state is a frame around which one network fits
// best, or that was chosen by hand.
type State struct {
	// Kind is empty in results of release 0.1.0.
	Kind Kind `json:"kind,omitempty"`
	// Frame is a state's own and a segment's first. A pattern has no frame, and repeats its number here.
	Frame int `json:"frame"`
	// ByHand says that it is none of the curve's cleaned minima.
	ByHand bool `json:"by_hand,omitempty"`
	// Name is the type of the events that fill most of its frames, or "rest", and
	// Condition their value in the settings' column. Both are empty without events.
	Name      string `json:"name,omitempty"`
	Condition string `json:"condition,omitempty"`
	// AdjustedRand compares its labels with a simulation's: 1 is the same, 0 is chance.
	AdjustedRand *float64 `json:"adjusted_rand,omitempty"`
	// Network is nil if the analysis stopped after the scan, or no run has its frames.
	*Network
}

// Group is the mean over runs, as long as the longest of them.
type Group struct {
	CDE Curve `json:"cde"`
	// Runs counts, frame by frame, the runs that stand behind the CDE.
	Runs []int `json:"runs"`
	// Band is the half width of a pointwise 95% band around the CDE's shape.
	Band Curve `json:"band,omitempty"`
	// Motion is the mean framewise displacement in millimetres, of the runs that tell theirs.
	Motion Curve `json:"motion,omitempty"`
}

// RunResult holds one run's own curves.
type RunResult struct {
	Name    string `json:"name"`
	Subject string `json:"subject"`
	// Censored holds the frames that were not analysed.
	Censored []int `json:"censored,omitempty"`
	PPDI     Curve `json:"ppdi"`
	CDE      Curve `json:"cde"`
	// Own is set if the result's Individual is.
	Own *Own `json:"own,omitempty"`
	// Reference has its blocks against the reference of the settings' protocol, and ReferenceOther its other measures.
	Reference      []Standing    `json:"reference,omitempty"`
	ReferenceOther []Standing    `json:"reference_other,omitempty"`
	ReferenceFit   *ReferenceFit `json:"reference_fit,omitempty"`
}

// Level is the corrected p-value up to which a boundary or a change point stands.
const Level = boundary.Level

// Boundary is a change in the runs' mean or covariance that is significant.
type Boundary struct {
	// Frame is the last before the change, and Interval a 95% interval for it.
	Frame    int    `json:"frame"`
	Interval [2]int `json:"interval"`
	// P is corrected over the whole run.
	P float64 `json:"p"`
	// Kind is "connectivity" if it still stands without the evoked response and with
	// each side rescaled, "amplitude" if only without that response, and else "activation".
	Kind string `json:"kind"`
	// After and Lag are as those of a [ChangePoint].
	After string   `json:"after,omitempty"`
	Lag   *float64 `json:"lag,omitempty"`
}

// Variant is the group curve under another window or number of communities.
type Variant struct {
	Window      int `json:"window"`
	Communities int `json:"communities"`
	// ChangePoints and States hold the frames of its cleaned maxima and minima.
	ChangePoints []int `json:"change_points"`
	States       []int `json:"states"`
	CDE          Curve `json:"cde"`
}

// Scores compare a result with the truth of its simulation.
type Scores struct {
	// Found counts the true changes that have a change point of their own within
	// that many frames, once the truth's delay is added, and False the other points.
	Within int `json:"within"`
	Found  int `json:"found"`
	False  int `json:"false"`
	// Offsets holds, for each that was found, how many frames later its point lies.
	Offsets []int `json:"offsets"`
	// AdjustedRand is the mean over the states that have networks, if any has.
	AdjustedRand *float64 `json:"adjusted_rand,omitempty"`
	// Boundaries holds the same for the boundaries and their segments.
	Boundaries *Scores `json:"boundaries,omitempty"`
}

// TrueSegment returns the simulated segment that a state or a segment shows. The result must have a truth.
func (r *Result) TrueSegment(s State) cohort.TrueSegment {
	frame, segments := s.Frame, r.Truth.Segments
	if KindOf(s) != KindState {
		frame = (s.First + s.Last) / 2
	}
	at, _ := slices.BinarySearchFunc(segments, frame-r.Truth.Delay, func(s cohort.TrueSegment, frame int) int { return cmp.Compare(s.Last, frame) })
	return segments[min(at, len(segments)-1)]
}

// OfSegments returns the result with its segments in the place of its states, for
// whatever shows states to show those.
func (r *Result) OfSegments() *Result {
	view := *r
	view.States, view.Conditions, view.Contrasts = r.Segments, ConditionsOf(r.Segments), nil
	return &view
}

// OfPatterns returns the result with its patterns in the place of its states, for whatever
// shows states to show those.
func (r *Result) OfPatterns() *Result {
	view := *r
	view.States, view.Conditions, view.Contrasts, view.Truth = nil, nil, nil, nil
	if r.Individual != nil {
		view.States = r.Individual.Patterns
	}
	return &view
}
