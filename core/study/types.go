package study

import "brainstates/core/internal/result"

// What is asked. "go doc -all brainstates/core/internal/result" describes the fields of all types here.
type (
	// Settings are all that an analysis depends on besides its cohort. Start from [Defaults].
	Settings = result.Settings
	// Prior is that of the block model.
	Prior = result.Prior
	// StateChoice is a state that is placed by hand.
	StateChoice = result.StateChoice
	// Span says which frames make a state's network.
	Span = result.Span
	// Pair asks for a contrast.
	Pair = result.Pair
	// Question asks for a comparison of participants.
	Question = result.Question
	// SettingError is a setting that is impossible, in itself or for some runs.
	SettingError = result.SettingError
	// Step is a part of an analysis. Later releases add some.
	Step = result.Step
)

// What the cohort shows.
type (
	// Result is the outcome of an analysis. Frames, nodes and labels count from 1.
	Result = result.Result
	// Curve has the value of frame t at index t-1, or NaN.
	Curve = result.Curve
	// Matrix is a square table, row after row.
	Matrix = result.Matrix
	// Group is the mean over runs.
	Group = result.Group
	// RunResult holds one run's curves.
	RunResult = result.RunResult
	// ChangePoint is a frame around which one network fits worst.
	ChangePoint = result.ChangePoint
	// Boundary is a significant change in the runs' mean or covariance.
	Boundary = result.Boundary
	// Networks is the cohort's one coarse partition of its nodes.
	Networks = result.Networks
	// State is a state, a segment or a pattern.
	State = result.State
	// Kind says which of those.
	Kind = result.Kind
	// Network is the communities of one.
	Network = result.Network
	// Chains tells how well searches for its labels agree.
	Chains = result.Chains
	// Certainty is how sure its labels and blocks are.
	Certainty = result.Certainty
	// Intervals holds an estimate for each block, with its 95% interval.
	Intervals = result.Intervals
	// Condition is the states that share a value in a column of the events.
	Condition = result.Condition
	// Core is nodes that share a community in all of those.
	Core = result.Core
	// Contrast compares two sets of states, edge by edge.
	Contrast = result.Contrast
	// Variant is the group curve under other settings.
	Variant = result.Variant
	// Scores compare a result with the truth of its simulation.
	Scores = result.Scores
)

// What each run shows on its own.
type (
	// Individual is what all runs show.
	Individual = result.Individual
	// Own is what one run shows.
	Own = result.Own
	// OwnBoundary is a boundary of one run.
	OwnBoundary = result.OwnBoundary
	// Visit is an unbroken stretch of a run in one pattern.
	Visit = result.Visit
	// Variation is how the runs' own communities vary.
	Variation = result.Variation
	// PatternTest holds the two checks of the patterns.
	PatternTest = result.PatternTest
	// Trial is how one number of patterns fares in those.
	Trial = result.Trial
	// Profile is what sets a pattern apart.
	Profile = result.Profile
	// ConditionShares is how the frames of one condition fall to the patterns.
	ConditionShares = result.ConditionShares
	// Comparison is the answer to a [Question].
	Comparison = result.Comparison
	// Design is its kind.
	Design = result.Design
	// NetworkTest is its one test of all edges.
	NetworkTest = result.NetworkTest
	// Block is its test of the edges within a network or between two.
	Block = result.Block
	// EdgeEffects is its test of each edge.
	EdgeEffects = result.EdgeEffects
	// Test is its test of one measure of change.
	Test = result.Test
	// Effect is the size and significance of a difference or a slope.
	Effect = result.Effect
	// Compared is one of its subjects.
	Compared = result.Compared
)

// The steps.
const (
	StepScan          = result.StepScan
	StepBoundaries    = result.StepBoundaries
	StepNetworks      = result.StepNetworks
	StepSegments      = result.StepSegments
	StepTransitions   = result.StepTransitions
	StepStates        = result.StepStates
	StepContrasts     = result.StepContrasts
	StepOwnLabels     = result.StepOwnLabels
	StepOwnBoundaries = result.StepOwnBoundaries
	StepPatterns      = result.StepPatterns
	StepComparison    = result.StepComparison
	StepSweep         = result.StepSweep
)

// The spans of a state: around its frame, or from one change point to the next.
const (
	Window  = result.Window
	Stretch = result.Stretch
)

// The kinds of a [State].
const (
	KindState   = result.KindState
	KindSegment = result.KindSegment
	KindPattern = result.KindPattern
)

// The designs of a comparison.
const (
	Groups = result.Groups
	Paired = result.Paired
	Score  = result.Score
)

// Transition tells which edges change at a boundary.
type Transition = result.Transition

// ChangedEdge is one of those.
type ChangedEdge = result.ChangedEdge
