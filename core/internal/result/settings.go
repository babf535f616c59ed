package result

import (
	"cmp"
	"slices"

	"brainstates/core/cohort"
)

// Settings are all that an analysis depends on besides its cohort. Start from
// study.Defaults: later releases add fields.
type Settings struct {
	// Window is the width W of the sliding window in frames: even, and at least 4.
	Window int `json:"window"`
	// Communities is the number K that is fitted to each window.
	Communities int `json:"communities"`
	// Smooth is the number Ws of frames whose PPDI is summed into the CDE: even.
	Smooth int `json:"smooth"`
	// Engine is "fast", or "paper" for the authors' schedule.
	Engine string `json:"engine"`
	Seed   uint64 `json:"seed"`
	Prior  Prior  `json:"prior"`
	// Until is empty, or [StepScan] or [StepBoundaries] to stop after that step.
	Until Step `json:"until,omitempty"`

	// StatesAt places the states by hand. If it is nil, they are the curve's minima.
	StatesAt []StateChoice `json:"states_at,omitzero"`
	// StateCommunities is the K of each state, or 0 for the elbow of its local fit.
	StateCommunities int  `json:"state_communities"`
	StateSpan        Span `json:"state_span"`
	// StateWindow is the width of a state's window in frames: even, and at least 4.
	StateWindow int `json:"state_window"`

	// ConditionColumn is the column of the events by which states are grouped.
	ConditionColumn string `json:"condition_column"`
	// ResponseDelay is the seconds by which the signal is taken to follow an event
	// when states are named.
	ResponseDelay float64 `json:"response_delay"`
	Contrasts     []Pair  `json:"contrasts,omitempty"`

	// EachRun adds the result's [Individual]. Compare, which needs it, tests its measures.
	EachRun bool      `json:"each_run,omitempty"`
	Compare *Question `json:"compare,omitempty"`
	// Patterns is 0 to let the data choose their number, which may be none. Any other number
	// is given whether or not it passes the checks, as descriptive. It needs EachRun.
	Patterns int `json:"patterns,omitempty"`
	// GivenNetworks takes those of [cohort.Cohort.Networks] for the result's, in place of finding them.
	GivenNetworks bool `json:"given_networks,omitempty"`

	// Protocol, if set, fixes the nodes, the networks and any patterns, and holds each run against its reference.
	// The cohort must be cleaned as it says.
	Protocol *Protocol `json:"protocol,omitempty"`

	// SweepWindows and SweepCommunities are other values of W and of K, with each of
	// which the scan is repeated. See [Settings.WithSweep].
	SweepWindows     []int `json:"sweep_windows,omitempty"`
	SweepCommunities []int `json:"sweep_communities,omitempty"`

	// More holds the text of each option that has no field above, unless it has its default.
	More map[string]string `json:"more,omitempty"`
}

// Span says which frames make a state's network.
type Span string

// The spans of a state.
const (
	Window  Span = "window"  // around its frame, moved inward at the ends of the runs
	Stretch Span = "stretch" // from the change point at or before it to the frame before the next
)

// StateChoice is a state that is placed by hand. Zero values follow the settings.
type StateChoice struct {
	Frame       int  `json:"frame"`
	Communities int  `json:"communities,omitempty"`
	Span        Span `json:"span,omitempty"`
}

// Prior is the prior of the block model. A block's entries are Normal(μ, σ²), with
//
//	σ² ~ InvGamma(Nu/2, Rho/2)    μ ~ Normal(Xi, Kappa2 σ²)
//
// and the weights of the communities are Dirichlet(Alpha, …, Alpha).
type Prior struct {
	Xi     float64 `json:"xi"`
	Kappa2 float64 `json:"kappa2"`
	Nu     float64 `json:"nu"`
	Rho    float64 `json:"rho"`
	Alpha  float64 `json:"alpha"`
}

// Choice returns how the state at a frame is fitted, with nothing left to the
// settings. Its Communities is 0 for the elbow.
func (s Settings) Choice(frame int) StateChoice {
	var own StateChoice
	if at := slices.IndexFunc(s.StatesAt, func(c StateChoice) bool { return c.Frame == frame }); at >= 0 {
		own = s.StatesAt[at]
	}
	return StateChoice{frame, cmp.Or(own.Communities, s.StateCommunities), cmp.Or(own.Span, s.StateSpan, Window)}
}

// WithSweep returns the settings with the paper's sweep around them: windows 8 and
// 4 frames shorter and 4 longer, and one and two more communities.
func (s Settings) WithSweep() Settings {
	s.SweepWindows = slices.DeleteFunc([]int{s.Window - 8, s.Window - 4, s.Window + 4}, func(w int) bool { return w < 4 })
	s.SweepCommunities = []int{s.Communities + 1, s.Communities + 2}
	return s
}

// Nearness returns within how many frames a variant's change point counts as the
// same: a quarter of the window.
func (s Settings) Nearness() int { return s.Window / 4 }

// SettingError is a setting that is impossible, in itself or for some runs.
type SettingError struct {
	// Setting is the setting's JSON key, or "tr", or "files" if there is no run.
	Setting string
	// Run is the run that it does not suit, or empty.
	Run string
	// Message gives the cause and the remedy.
	Message string
}

func (e *SettingError) Error() string { return e.Message }

// Check returns all that stands in the way of analysing the cohort. With a nil
// cohort it checks the settings alone.
//
// It also refuses contrasts of fewer than six subjects, which study.Run leaves out with a notice.
func (s Settings) Check(c *cohort.Cohort) []*SettingError { return CheckSettings(s, c) }

// Step is a part of an analysis. Later releases add some.
type Step string

// The steps, in their order.
const (
	StepScan          Step = "scan"
	StepBoundaries    Step = "boundaries"
	StepNetworks      Step = "networks"
	StepSegments      Step = "segments"
	StepTransitions   Step = "transitions"
	StepStates        Step = "states"
	StepContrasts     Step = "contrasts"
	StepOwnLabels     Step = "own_labels"
	StepOwnBoundaries Step = "own_boundaries"
	StepPatterns      Step = "patterns"
	StepComparison    Step = "comparison"
	StepReference     Step = "reference"
	StepSweep         Step = "sweep"
)

// Doing says in a few words what happens in a step.
func (s Step) Doing() string { return Doing(s) }

// Package step sets these, since it knows the steps and lies above this package.
var (
	CheckSettings func(Settings, *cohort.Cohort) []*SettingError
	Doing         func(Step) string
)
