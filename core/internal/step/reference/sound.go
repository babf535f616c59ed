package reference

import (
	"cmp"
	"math"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/model/hmm"
	"brainstates/core/internal/result"
)

// The fewest subjects of any group that a file tells of, and of a reference.
const (
	LeastSubjects    = 5
	LeastInReference = 20
)

// Bounds on what a file may hold, far above what a protocol needs.
const (
	mostNodes, mostNetworks, mostPatterns, mostCovariates = 10_000, 30, 20, 50
	// MostValue bounds the size of any number.
	MostValue = 1e12
)

// AreModest reports whether no value is too large to compute with.
func AreModest[T float32 | float64](values ...T) bool {
	return result.All(values, func(v T) bool { return math.Abs(float64(v)) < MostValue })
}

// IsSoundQuestion reports whether a question from a file has the levels that its kind needs.
func IsSoundQuestion(q result.SharedQuestion) bool {
	levels, known := map[result.Design]int{result.Groups: 2, result.Paired: 2, result.Score: 0}[q.Kind]
	return known && len(q.Levels) == levels && len(q.Covariates) <= mostCovariates
}

// AreSoundNetworks is like [IsSoundQuestion] for networks and their nodes' coordinates.
func AreSoundNetworks(n result.Networks, coordinates [][3]float64) bool {
	return n.K >= 1 && n.K <= mostNetworks && len(n.Names) == n.K && len(n.Labels) >= 2 && len(n.Labels) <= mostNodes && result.Within(n.Labels, n.K) &&
		slices.Max(n.Labels) == n.K && (coordinates == nil || len(coordinates) == len(n.Labels)) &&
		result.All(coordinates, func(at [3]float64) bool { return AreModest(at[:]...) })
}

// Unsound returns the key of a protocol's part that does not fit the rest, or "".
func Unsound(p *result.Protocol) string {
	total := len(p.Nodes) + len(p.LeftOut)
	if !AreSoundNetworks(p.Networks, p.Coordinates) || len(p.Networks.Labels) != len(p.Nodes) {
		return "networks"
	}
	return cmp.Or(
		result.Unless(total <= mostNodes && result.Within(p.LeftOut, total) && len(slices.Compact(slices.Sorted(slices.Values(p.LeftOut)))) == len(p.LeftOut), "left_out"),
		result.Unless(p.Question == nil || IsSoundQuestion(*p.Question), "question"),
		result.Unless(p.LeastSubjects >= LeastSubjects, "least_subjects"),
		result.Unless(cohort.Options{Cleaning: p.Cleaning}.Check() == nil, "cleaning"),
		result.Unless(p.TR >= 0 && AreModest(p.TR), "tr"),
		result.Unless(p.Patterns == nil || isSoundModel(p.Patterns, len(p.Nodes)), "patterns"),
		result.Unless(p.Reference == nil || isSoundReference(p), "reference"))
}

func isSoundModel(m *result.PatternModel, nodes int) bool {
	k := len(m.Moments)
	return k >= 2 && k <= mostPatterns && len(m.Separations) == k && m.Test.Dwell > 0 && m.Test.Tempering > 0 &&
		result.All(m.Components, func(row []float32) bool { return len(row) == nodes && AreModest(row...) }) &&
		result.All(m.Moments, func(row []float32) bool { return AreModest(row...) && hmm.IsPattern(row, len(m.Components)) })
}

func isSoundReference(p *result.Protocol) bool {
	r, measures := p.Reference, result.MeasuresIn(p)
	n := len(r.Covariates)
	isSoundNorm := func(norm result.Norm) bool {
		return slices.Contains(measures, norm.Measure) && norm.Subjects >= max(LeastInReference, n+2) && len(norm.Slopes) == n &&
			norm.Spread > 1/MostValue && AreModest(norm.Slopes...) && AreModest(norm.Mean, norm.Spread)
	}
	return n <= mostCovariates && len(r.Means) == n && AreModest(r.Means...) && result.HasShape(r.Covariance, n, n) && groupOf(r, r.Subjects).IsSound() &&
		r.Frames > 0 && len(r.Norms) > 0 && len(r.Norms) <= len(measures) && result.All(r.Norms, isSoundNorm)
}
