package result

// Question asks whether the runs' networks and own measures differ between groups or sessions, or follow a score.
type Question struct {
	// Column is one of the participants' table, or "ses" for each subject's two sessions.
	Column string `json:"column"`
	// Levels picks two of its values; the second is compared with the first. Without them, a
	// column of two values gives groups, and one of more numbers is a score.
	Levels []string `json:"levels,omitempty"`
	// Covariates are other columns, or "motion" for the mean framewise displacement.
	Covariates []string `json:"covariates,omitempty"`
}

// Design is the kind of a comparison.
type Design string

// The designs.
const (
	Groups Design = "groups"
	Paired Design = "paired"
	Score  Design = "score"
)

// Comparison is the answer to a [Question], whose Levels it always names unless it is of a score.
type Comparison struct {
	Question
	Kind Design `json:"kind"`
	// Categorical lists the covariates that were taken as categories, not numbers.
	Categorical []string `json:"categorical,omitempty"`
	// Sites names the participants' column of sites, if it was allowed for and permutations kept within it.
	Sites string `json:"sites,omitempty"`
	// Network, Blocks and Edges are of the whole runs' correlations. Results of release 0.1.0 lack them.
	Network *NetworkTest `json:"network,omitempty"`
	Blocks  []Block      `json:"blocks,omitempty"`
	Edges   *EdgeEffects `json:"edges,omitempty"`
	// Permutations is the size of the null of Blocks and of Tests, which are of change over time.
	Permutations int        `json:"permutations"`
	Tests        []Test     `json:"tests"`
	Subjects     []Compared `json:"subjects"`
}

// Test is that of one measure.
type Test struct {
	// Measure is "occupancy" or "dwell" of a Pattern, "switching_rate", "boundary_rate" or "flexibility".
	Measure string `json:"measure"`
	Pattern int    `json:"pattern,omitempty"`
	// Subjects counts those who have it. Effect is nil if they are too few, or it does not vary.
	Subjects int     `json:"subjects"`
	Effect   *Effect `json:"effect,omitempty"`
}

// Effect is the second level less the first, or the slope on a score, given the covariates.
// Its 95% intervals are not corrected for the number of tests.
type Effect struct {
	Estimate float64    `json:"estimate"`
	Interval [2]float64 `json:"interval"`
	// Size is in residual standard deviations (Hedges' g), and for a score per one of its own.
	Size         float64    `json:"size"`
	SizeInterval [2]float64 `json:"size_interval"`
	// P is two-sided, and Corrected is that over its family: the comparison's tests, or its blocks.
	P         float64 `json:"p_uncorrected"`
	Corrected float64 `json:"p"`
}

// Compared is one subject of a comparison.
type Compared struct {
	Subject string `json:"subject"`
	// X is the score, or the index of the group's level.
	X float64 `json:"x"`
	// Values holds the mean over the subject's runs of each test's measure: once, or for each of two sessions.
	Values []Curve `json:"values"`
}

// NetworkTest is the one test of all edges of the whole runs together.
type NetworkTest struct {
	P float64 `json:"p"`
	// Permutations is the size of its null, and of that of the edges.
	Permutations int `json:"permutations"`
}

// Block is the edges inside one network or between two. Its value in a run is their mean Fisher z.
type Block struct {
	// Networks holds their labels, the smaller first.
	Networks [2]int `json:"networks"`
	// Effect is corrected over all blocks. It is nil if the block does not vary.
	Effect *Effect `json:"effect,omitempty"`
}

// EdgeEffects is the comparison of each edge.
type EdgeEffects struct {
	// Difference is the second level less the first, or the slope on a score, in Fisher z.
	Difference Matrix `json:"difference"`
	// P is two-sided, and corrected over all edges.
	P Matrix `json:"p"`
}
