package result

import (
	"slices"

	"brainstates/core/cohort"
)

// Protocol fixes how several sites measure their runs. docs/protocol.schema.json describes its file.
type Protocol struct {
	Kind   string `json:"kind"`
	Format int    `json:"format"`
	// Fingerprint is a checksum of all the rest.
	Fingerprint string `json:"fingerprint"`
	// About says in a sentence what the file is.
	About string `json:"about"`
	// Question is nil if no summary can be made.
	Question *SharedQuestion `json:"question,omitempty"`
	// LeastSubjects is the smallest group, or level of a covariate, that a site may tell of.
	LeastSubjects int `json:"least_subjects"`

	Cleaning   cohort.Cleaning    `json:"cleaning"`
	Extraction *cohort.Extraction `json:"extraction,omitempty"`
	// TR is the lead site's usual one in seconds, or 0 if it is not known.
	TR float64 `json:"tr,omitzero"`
	// Nodes names those that are measured. LeftOut numbers the lead site's other columns.
	Nodes       []string     `json:"nodes"`
	LeftOut     []int        `json:"left_out,omitempty"`
	Coordinates [][3]float64 `json:"coordinates,omitempty"`
	Networks    Networks     `json:"networks"`

	Reference *Reference    `json:"reference,omitempty"`
	Patterns  *PatternModel `json:"patterns,omitempty"`
}

// SharedQuestion is a [Question] with its kind.
type SharedQuestion struct {
	Question
	Kind Design `json:"kind"`
	// Numbers names the covariates that must be numbers at every site.
	Numbers []string `json:"numbers,omitempty"`
}

// PatternModel is a hidden Markov model that labels the frames of runs that it was not fitted to.
type PatternModel struct {
	// Test holds its checks at the lead site, and its time scale.
	Test PatternTest `json:"test"`
	// Separations has each pattern's Activation and Connectivity, as in a [Profile].
	Separations [][2]float64 `json:"separations"`
	// Components has a row for each principal component, with a weight for each node.
	Components [][]float32 `json:"components"`
	// Moments has a row a pattern: the lower triangle of the mean of z zᵀ, where z is 1 and a frame's components.
	Moments [][]float32 `json:"moments"`
}

// Measure names one number of a run.
type Measure struct {
	Of string `json:"measure"`
	// Networks are those of a block, the smaller first. Pattern is that of an occupancy or a dwell time.
	Networks [2]int `json:"networks,omitzero"`
	Pattern  int    `json:"pattern,omitempty"`
}

// The kinds of [Measure]. A block is the mean Fisher z of its edges, and a relative one is that less the mean of all edges.
const (
	OfBlock         = "block"
	OfRelativeBlock = "relative_block"
	OfOccupancy     = "occupancy"
	OfDwell         = "dwell"
	OfSwitching     = "switching_rate"
)

// BlocksOf returns the pairs of networks that have edges, in order.
func BlocksOf(n *Networks) (pairs [][2]int) {
	members := make([]int, n.K+1)
	for _, label := range n.Labels {
		members[label]++
	}
	for a := 1; a <= n.K; a++ {
		for b := a; b <= n.K; b++ {
			if members[a] > 0 && members[b] > 0 && (a != b || members[a] > 1) {
				pairs = append(pairs, [2]int{a, b})
			}
		}
	}
	return pairs
}

// MeasuresOf returns those of networks and of so many patterns. Times and rates need a TR.
func MeasuresOf(n *Networks, patterns int, timed bool) (all []Measure) {
	for _, of := range []string{OfBlock, OfRelativeBlock} {
		for _, pair := range BlocksOf(n) {
			all = append(all, Measure{Of: of, Networks: pair})
		}
	}
	for p := range patterns {
		all = append(all, Measure{Of: OfOccupancy, Pattern: p + 1})
	}
	if patterns == 0 || !timed {
		return all
	}
	for p := range patterns {
		all = append(all, Measure{Of: OfDwell, Pattern: p + 1})
	}
	return append(all, Measure{Of: OfSwitching})
}

// PatternsOf counts those of the protocol's model.
func PatternsOf(p *Protocol) int {
	if p == nil || p.Patterns == nil {
		return 0
	}
	return len(p.Patterns.Moments)
}

// MeasuresIn returns those that a protocol asks for.
func MeasuresIn(p *Protocol) []Measure { return MeasuresOf(&p.Networks, PatternsOf(p), p.TR > 0) }

// Reference is a group of the lead site that single runs are held against.
type Reference struct {
	// Column and Level choose it among the participants.
	Column   string `json:"column"`
	Level    string `json:"level"`
	Subjects int    `json:"subjects"`
	// Frames is the mean number that its runs kept.
	Frames int `json:"frames"`
	// Scanner is a checksum of its one value in the participants' column scanner or site, or empty.
	Scanner string `json:"scanner,omitempty"`
	// Covariates names those that are allowed for. Means and Covariance are theirs in the group.
	Covariates []string    `json:"covariates,omitempty"`
	Means      []float64   `json:"means,omitempty"`
	Covariance [][]float64 `json:"covariance,omitempty"`
	Norms      []Norm      `json:"norms"`
}

// Norm is a measure in a reference group. An occupancy is taken as the arcsine of its root, a dwell
// time as its logarithm, and a rate as its root.
type Norm struct {
	Measure
	Subjects int `json:"subjects"`
	// Mean holds at the covariates' means, and Slopes has one for each of those.
	Mean   float64   `json:"mean"`
	Slopes []float64 `json:"slopes,omitempty"`
	// Spread is the standard deviation that the covariates leave.
	Spread float64 `json:"spread"`
}

// Standing is where a run's measure lies in the reference.
type Standing struct {
	Measure
	Value float64 `json:"value"`
	// Z is the standard normal value that is as rare. P is two-sided, and corrected over all of the run's measures.
	Z          float64 `json:"z"`
	Percentile float64 `json:"percentile"`
	P          float64 `json:"p"`
}

// ReferenceFit is how well the reference suits a run.
type ReferenceFit struct {
	// LocalControls counts those that adjusted for the run's site.
	LocalControls int `json:"local_controls"`
	// Outside names what is unlike the reference's, and Unknown what could not be checked:
	// "scanner", "TR", "length", or a covariate.
	Outside []string `json:"outside,omitempty"`
	Unknown []string `json:"unknown,omitempty"`
}

// StandingsOf returns all of a run's.
func StandingsOf(run RunResult) []Standing { return slices.Concat(run.Reference, run.ReferenceOther) }
