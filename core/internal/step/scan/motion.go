package scan

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/model/curve"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
)

// followsMotion is the size of correlation from which the curve is said to follow head motion.
const followsMotion = 0.6

// meanMotion returns each frame's mean displacement, or nil if no run tells its own.
func meanMotion(pass *step.Pass) (mean result.Curve) {
	sums, counts, frames := make([]float64, step.Longest(pass.Cohort)), make([]float64, step.Longest(pass.Cohort)), 0
	for _, m := range pass.Runs {
		frames = max(frames, len(m.Source.Motion))
		for t, moved := range m.Source.Motion {
			sums[t], counts[t] = sums[t]+moved, counts[t]+1
		}
	}
	for t := 0; t < len(sums) && frames > 0; t++ {
		mean = append(mean, sums[t]/counts[t])
	}
	return mean
}

// remarkOnMotion compares the group curve with the motion in the same windows.
func remarkOnMotion(pass *step.Pass, group result.Group) {
	if group.Motion == nil {
		return
	}
	var moved, cde []float64
	for t, v := range curve.CDE(curve.CDE(group.Motion, pass.Settings.Window), pass.Settings.Smooth) {
		if !math.IsNaN(v + group.CDE[t]) {
			moved, cde = append(moved, v), append(cde, group.CDE[t])
		}
	}
	if len(moved) < pass.Settings.Window {
		return
	}
	if correlation := stat.Correlation(moved, cde, nil); math.Abs(correlation) >= followsMotion {
		pass.Remark(notice.FollowsMotion(correlation))
	}
}
