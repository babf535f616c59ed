package simulate

import (
	"fmt"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/option"
)

// Plan is a design as a user gives it, with change points in place of segments.
type Plan struct {
	design               Design
	frames               int
	changes, communities []int
}

// DefaultPlan returns that of [Defaults].
func DefaultPlan() Plan { return option.Defaults(options) }

// Design returns the plan's, or why it cannot be simulated.
func (p Plan) Design() (d Design, err error) {
	d = p.design
	if d.Segments, err = Split(p.frames, p.changes, p.communities); err != nil {
		return d, err
	}
	return d, d.Check()
}

// AllOptions returns what a user can choose about a plan. Do not change them.
func AllOptions() []*cohort.Option[Plan] { return slices.Clone(options) }

var options = []*cohort.Option[Plan]{
	{
		Name: "sim_runs", Flag: "runs", Label: "Runs", Argument: "number", Default: fmt.Sprint(Defaults().Runs),
		Help:  "One for each subject.",
		Value: option.Whole(func(p *Plan) *int { return &p.design.Runs }),
	},
	{
		Name: "sim_nodes", Flag: "node-count", Label: "Nodes", Argument: "number", Default: fmt.Sprint(Defaults().Nodes),
		Help:  "The paper has 35.",
		Value: option.Whole(func(p *Plan) *int { return &p.design.Nodes }),
	},
	{
		Name: "sim_frames", Flag: "frames", Label: "Frames", Argument: "number", Default: "180",
		Help:  "The length of a run.",
		Value: option.Whole(func(p *Plan) *int { return &p.frames }),
	},
	{
		Name: "sim_snr", Flag: "snr", Label: "SNR", Unit: "dB", Default: fmt.Sprint(Defaults().SNR),
		Help:  "The signal-to-noise ratio. The paper’s method fails at about −5.",
		Value: option.As(option.Free, option.Number(func(p *Plan) *float64 { return &p.design.SNR })),
	},
	{
		Name: "sim_changes", Flag: "change-points", Label: "Change points", Argument: "frames", Default: "20,50,80,100,130,160",
		Help:  "The last frame before each change. Empty means none.",
		Value: option.Wholes(func(p *Plan) *[]int { return &p.changes }),
	},
	{
		Name: "sim_communities", Flag: "segment-communities", Label: "Communities", Argument: "numbers",
		Help:  "For each segment, or one number for all. Empty takes the paper’s in turn: 3, 4, 5, 3, 5, 4.",
		Value: option.Wholes(func(p *Plan) *[]int { return &p.communities }),
	},
	{
		Name: "sim_varied", Flag: "varied", Label: "Varied", Unit: "nodes", Default: "0",
		Help:  "How many are relabelled at random in each run and segment.",
		Value: option.Whole(func(p *Plan) *int { return &p.design.Varied }),
	},
	{
		Name: "sim_response", Flag: "response-tr", Label: "Response TR", Unit: "seconds", Default: "0",
		Help:  "Above 0, the signal is smoothed by a haemodynamic response at this TR.",
		Value: option.Number(func(p *Plan) *float64 { return &p.design.ResponseTR }),
	},
	{
		Name: "sim_seed", Flag: "seed", Label: "Seed", Argument: "number", Default: fmt.Sprint(Defaults().Seed),
		Help:  "The same seed gives the same cohort.",
		Value: option.Unsigned(func(p *Plan) *uint64 { return &p.design.Seed }),
	},
}
