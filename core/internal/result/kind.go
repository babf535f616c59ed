package result

// Kind says what a [State] is.
type Kind string

// The kinds.
const (
	KindState   Kind = "state"   // around a minimum of the curve, as in the paper
	KindSegment Kind = "segment" // between two boundaries
	KindPattern Kind = "pattern" // a state of the hidden Markov model
)

// KindOf returns a state's kind. Release 0.1.0 did not record it, and marked the network instead.
func KindOf(s State) Kind {
	switch {
	case s.Kind != "":
		return s.Kind
	case s.Network == nil || !s.HeldOut:
		return KindState
	case s.Pattern > 0:
		return KindPattern
	}
	return KindSegment
}

// ID returns what tells a state from the others of its kind: a pattern's number, or else its frame.
func ID(s State) int {
	if KindOf(s) == KindPattern {
		return s.Pattern
	}
	return s.Frame
}

// IsCoarse reports whether its communities start from the cohort's networks.
func IsCoarse(s State) bool { return s.Network != nil && s.Coarse }
