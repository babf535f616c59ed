package result

// Individual is what the runs show on their own. Each one's part is its [Own].
type Individual struct {
	// Segments and States tell how the runs' own communities vary in those that they share.
	Segments *Variation `json:"segments,omitempty"`
	States   *Variation `json:"states,omitempty"`
	// Patterns are the states of one hidden Markov model of all runs, the most occupied first.
	// Each has as Name the condition that fills over two thirds of it.
	// There is one if none were found to differ, and none if the frames are too few to seek them.
	Patterns []State `json:"patterns"`
	// PatternTest is nil if patterns were not sought, and in results of release 0.1.0.
	PatternTest *PatternTest `json:"pattern_test,omitempty"`
	// Trials are those of 2, 3 and more patterns, or of the number that the settings give.
	Trials []Trial `json:"trials,omitempty"`
	// Profiles has one for each pattern, if there are several. Conditions needs events too.
	Profiles   []Profile         `json:"profiles,omitempty"`
	Conditions []ConditionShares `json:"conditions,omitempty"`
	// Timed says that every run has a TR. Dwell times are then in seconds and rates
	// per minute, and else in frames and per 100 frames.
	Timed      bool        `json:"timed"`
	Comparison *Comparison `json:"comparison,omitempty"`
}

// Own is what one run shows. Its lists by pattern have pattern p at index p-1. Its
// times include gaps of under 20 censored frames, and no longer ones.
type Own struct {
	Session string `json:"session,omitempty"`
	// Segments and States hold each node's community in each of the result's, by the
	// numbers of [Network.Communities], or nothing where the run lacks the frames.
	Segments [][]int `json:"segments,omitempty"`
	States   [][]int `json:"states,omitempty"`
	// Flexibility is the share of nodes that change community from one segment to the next.
	Flexibility *float64 `json:"flexibility,omitempty"`

	Boundaries   []OwnBoundary `json:"boundaries"`
	BoundaryRate float64       `json:"boundary_rate"`
	Visits       []Visit       `json:"visits,omitempty"`
	// Occupancy is a share of the run. Dwell is the mean length of the visits, those at
	// the run's two ends included, or NaN without any.
	Occupancy     Curve   `json:"occupancy,omitempty"`
	Dwell         Curve   `json:"dwell,omitempty"`
	SwitchingRate float64 `json:"switching_rate"`
	// Transitions counts the switches from the pattern of a row to that of a column.
	Transitions [][]int `json:"transitions,omitempty"`
	// Probabilities has a curve for each of several patterns, to three decimals, with NaN at censored frames.
	Probabilities []Curve `json:"probabilities,omitempty"`
}

// OwnBoundary is a [Boundary] of one run, whose p-value is corrected over that run alone.
type OwnBoundary struct {
	Frame    int     `json:"frame"`
	Interval [2]int  `json:"interval"`
	P        float64 `json:"p"`
}

// Visit is a longest stretch of a run in one pattern. Frames counts those that are not censored.
type Visit struct {
	Pattern int `json:"pattern"`
	First   int `json:"first"`
	Last    int `json:"last"`
	Frames  int `json:"frames"`
}

// Variation is how the runs' own communities vary in the segments, or in the states.
type Variation struct {
	// Membership has, for each of those, a row a node: the probability that it has each of the
	// network's labels in a run.
	Membership []Matrix `json:"membership"`
	// Flexibility is how often each node changes community from one to the next, or NaN if there is only one.
	Flexibility Curve `json:"flexibility"`
	// Allegiance is how often two nodes share a community.
	Allegiance Matrix `json:"allegiance"`
}

// Trial is how a number of patterns fares when each of two halves fits them.
type Trial struct {
	Patterns int `json:"patterns"`
	// Gain is by how much more the other half gains from switching among them than its stationary
	// copies do, in nats a frame. In a result without a [PatternTest] it is the share of the
	// variance within the other half's runs that they predict.
	Gain float64 `json:"gain"`
	// Stability is the adjusted Rand index between the labels that the two halves give all frames.
	Stability float64 `json:"stability"`
	// P is the chance of that gain in a stationary network, corrected over all trials.
	P float64 `json:"p,omitzero"`
	// Excess is by how much the other half is likelier under them than its copies are, in nats a frame.
	Excess float64 `json:"excess,omitzero"`
}

// PatternTest holds the two checks of the patterns, or if none were found, of the number that came nearest.
type PatternTest struct {
	// P and Stability are those of the [Trial] of that many Patterns.
	P         float64 `json:"p"`
	Stability float64 `json:"stability"`
	Patterns  int     `json:"patterns"`
	// Found says that they pass both checks. Descriptive says that the settings gave their number.
	Found       bool `json:"found"`
	Descriptive bool `json:"descriptive"`
	// OfProtocol says that the patterns are those of the settings' protocol. All else here is then of the site that made it.
	OfProtocol bool `json:"of_protocol,omitempty"`
	// Halves is "subjects", or "frames" if the subjects are fewer than six.
	Halves string `json:"halves"`
	// Subjects and Frames count the sample that the model was fitted to, in that many principal Components.
	Subjects   int `json:"subjects"`
	Frames     int `json:"frames"`
	Components int `json:"components"`
	// Dwell is the model's mean length of a visit in frames, and Tempering the factor by which it
	// weakens each frame's evidence. Both are 0 if there is only one pattern.
	Dwell     float64 `json:"dwell,omitzero"`
	Tempering float64 `json:"tempering,omitzero"`
}

// Profile is what sets a pattern apart.
type Profile struct {
	// Mean is each node's mean activation in it, in standard deviations of the node's own run.
	Mean Curve `json:"mean"`
	// Activation and Connectivity are how far its mean and its covariance lie from those of all
	// frames: the two parts of a Kullback–Leibler divergence, in nats a frame.
	Activation   float64 `json:"activation"`
	Connectivity float64 `json:"connectivity"`
}

// ConditionShares is how the frames of one condition fall to the patterns.
type ConditionShares struct {
	Name string `json:"name"`
	// Frames counts its kept frames in all runs. Shares has that of pattern p at index p-1.
	Frames int   `json:"frames"`
	Shares Curve `json:"shares"`
}
