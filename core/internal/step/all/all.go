// Package all registers the steps of the analysis.
package all

import (
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/boundaries"
	"brainstates/core/internal/step/comparison"
	"brainstates/core/internal/step/contrasts"
	"brainstates/core/internal/step/networks"
	"brainstates/core/internal/step/ownboundaries"
	"brainstates/core/internal/step/ownlabels"
	"brainstates/core/internal/step/patterns"
	"brainstates/core/internal/step/peaks"
	"brainstates/core/internal/step/placement"
	"brainstates/core/internal/step/reference"
	"brainstates/core/internal/step/scan"
	"brainstates/core/internal/step/scores"
	"brainstates/core/internal/step/segments"
	"brainstates/core/internal/step/states"
	"brainstates/core/internal/step/sweep"
	"brainstates/core/internal/step/transitions"
)

// Each runs after those that it needs, and else in this order.
func init() {
	step.Register(
		scan.Step, placement.Step, boundaries.Step, peaks.Step, networks.Step, segments.Step, transitions.Step,
		states.Step, contrasts.Step, ownlabels.Step, ownboundaries.Step, patterns.Step, comparison.Step, reference.Step, sweep.Step, scores.Step)
}
