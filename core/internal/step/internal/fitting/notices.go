package fitting

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/model/community"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
)

// Below these, a state gets a warning.
const (
	leastAgreement = 0.9 // of its chains
	leastCertainty = 0.7 // of its nodes, on average
)

// Remark warns of the weak networks among states of one kind.
func Remark(pass *step.Pass, states []result.State) {
	warn := func(remark func(notice.Phrase, []int) *notice.Remark, holds func(*result.Network) bool) {
		var ids []int
		for _, s := range states {
			if s.Network != nil && holds(s.Network) {
				ids = append(ids, result.ID(s))
			}
		}
		if ids != nil {
			pass.Remark(remark(beforeIDs(result.KindOf(states[0]), len(ids)), ids))
		}
	}
	warn(notice.SameFrames, func(n *result.Network) bool {
		return slices.ContainsFunc(states, func(s result.State) bool {
			return result.KindOf(s) != result.KindPattern && s.Network != nil && s.Network != n && s.First == n.First && s.Last == n.Last
		})
	})
	warn(notice.ChainsDisagree, func(n *result.Network) bool { return n.Chains.Agreement < leastAgreement })
	warn(notice.UncertainCommunities, func(n *result.Network) bool {
		return n.AcrossSubjects != nil && stat.Mean(n.AcrossSubjects.Nodes, nil) < leastCertainty
	})
	warn(notice.FewSubjectsBehind, func(n *result.Network) bool { return n.AcrossSubjects == nil })
	warn(notice.ErrorStillFalls, func(n *result.Network) bool { return n.HeldOut && !n.Coarse && n.Elbow >= community.MostFitted-2 })
	warn(notice.NoElbow, func(n *result.Network) bool { return !n.HeldOut && n.K == n.Elbow && n.K >= community.MostFitted-2 })
}

// beforeIDs returns the words that stand before so many frames or numbers of that kind.
func beforeIDs(kind result.Kind, count int) notice.Phrase {
	plural := ""
	if count > 1 {
		plural = "s"
	}
	if kind == result.KindPattern {
		return notice.Phrase("pattern" + plural)
	}
	return notice.Phrase("the " + string(kind) + plural + " at frame" + plural)
}
