package study

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/model/curve"
	"brainstates/core/internal/notice"
)

// followsMotion is the size of correlation from which the curve is said to follow head motion.
const followsMotion = 0.6

// meanMotion returns each frame's mean displacement, or nil if no run tells its own.
func (a *analysis) meanMotion() (mean Curve) {
	sums, counts, frames := make([]float64, longest(a.cohort)), make([]float64, longest(a.cohort)), 0
	for _, m := range a.byValue {
		frames = max(frames, len(m.source.Motion))
		for t, moved := range m.source.Motion {
			sums[t], counts[t] = sums[t]+moved, counts[t]+1
		}
	}
	for t := 0; t < len(sums) && frames > 0; t++ {
		mean = append(mean, sums[t]/counts[t])
	}
	return mean
}

// remarkOnMotion compares the group curve with the motion in the same windows.
func (a *analysis) remarkOnMotion(r *Result) {
	if r.Group.Motion == nil {
		return
	}
	var moved, cde []float64
	for t, v := range curve.CDE(curve.CDE(r.Group.Motion, a.settings.Window), a.settings.Smooth) {
		if !math.IsNaN(v + r.Group.CDE[t]) {
			moved, cde = append(moved, v), append(cde, r.Group.CDE[t])
		}
	}
	if len(moved) < a.settings.Window {
		return
	}
	if correlation := stat.Correlation(moved, cde, nil); math.Abs(correlation) >= followsMotion {
		a.remark(notice.FollowsMotion(correlation))
	}
}
