package scan

import (
	"fmt"
	"math"
	"slices"

	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/model/curve"
	"brainstates/core/internal/model/window"
	"brainstates/core/internal/option"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/words"
)

const (
	mostCommunities = 100
	// Within these bounds a block's ρₙ stays clear of rounding error.
	leastPrior, mostPrior = 1e-6, 1e6
)

// The defaults are the paper's settings for its real data, with the fast engine.
var options = []*step.Option{
	{
		Name: "window", Label: "Window", Unit: "frames", Group: option.Main, Default: "30",
		Help:  "The width W of the sliding window: even, and no longer than the briefest state you expect. Shorter is sharper but noisier.",
		Value: option.Whole(func(s *result.Settings) *int { return &s.Window }),
		Check: func(s result.Settings) error { return step.CheckWidth("window", s.Window, 4) },
	},
	{
		Name: "communities", Label: "Communities", Argument: "number", Group: option.Main, Default: "3",
		Help:  "How many, K, are fitted to each window. The paper used 3 for its 35 regions.",
		Value: option.Whole(func(s *result.Settings) *int { return &s.Communities }),
		Check: func(s result.Settings) error {
			if s.Communities < 1 || s.Communities > mostCommunities {
				return fmt.Errorf("%d communities cannot be fitted. Choose from 1 to %d.", s.Communities, mostCommunities)
			}
			return nil
		},
	},
	{
		Name: "smooth", Label: "Smoothing", Unit: "frames", Default: "10", Cheap: true,
		Help:  "How many windows, Ws, are summed into each point of the curve: an even number.",
		Value: option.Whole(func(s *result.Settings) *int { return &s.Smooth }),
		Check: func(s result.Settings) error { return step.CheckWidth("smoothing", s.Smooth, 2) },
	},
	{
		Name: "seed", Label: "Seed", Argument: "number", Default: "1",
		Help:  "It fixes every random choice, so the same seed gives the same result.",
		Value: option.Unsigned(func(s *result.Settings) *uint64 { return &s.Seed }),
	},
	{
		Name: "engine", Label: "Engine", Default: "fast",
		Help: "The paper’s follows the authors’ schedule, and is far slower.",
		Value: option.OneOf(func(s *result.Settings) *string { return &s.Engine },
			option.Choice{Text: "fast", Label: "Fast"}, option.Choice{Text: "paper", Label: "The paper’s (slow)"}),
		Check: func(s result.Settings) error {
			if _, found := engines[s.Engine]; !found {
				return fmt.Errorf("There is no engine %s. Choose fast or paper.", words.Quote(s.Engine))
			}
			return nil
		},
	},
	{
		Name: "until", Argument: "step", Cheap: true,
		Help:  "Stops after scan, which gives the curves and their extrema, or after boundaries, which adds the tests.",
		Value: option.Text(func(s *result.Settings) *result.Step { return &s.Until }),
		Check: func(s result.Settings) error {
			if s.Until != "" && s.Until != result.StepScan && s.Until != result.StepBoundaries {
				return fmt.Errorf("The analysis cannot stop after %s. Stop after scan or boundaries, or not at all.", words.Quote(string(s.Until)))
			}
			return nil
		},
	},
	{
		Name: "xi", Label: "ξ", Argument: "mean", Group: "Prior", Default: "0",
		Help:  "The expected mean of a block.",
		Value: option.As(option.Free, option.Number(func(s *result.Settings) *float64 { return &s.Prior.Xi })),
		Check: func(s result.Settings) error {
			if !(math.Abs(s.Prior.Xi) <= 1) {
				return fmt.Errorf("The prior's xi of %g is no correlation. Choose from -1 to 1.", s.Prior.Xi)
			}
			return nil
		},
	},
	priorOption(step.Option{
		Name: "kappa2", Label: "κ²", Argument: "ratio", Default: "1",
		Help: "The variance of a block’s mean, relative to the block’s own.",
	}, func(s *result.Settings) *float64 { return &s.Prior.Kappa2 }),
	priorOption(step.Option{
		Name: "nu", Label: "ν", Argument: "degrees", Default: "3",
		Help: "The degrees of freedom of a block’s variance.",
	}, func(s *result.Settings) *float64 { return &s.Prior.Nu }),
	priorOption(step.Option{
		Name: "rho", Label: "ρ", Argument: "scale", Default: "0.02",
		Help: "The scale of a block’s variance.",
	}, func(s *result.Settings) *float64 { return &s.Prior.Rho }),
	priorOption(step.Option{
		Name: "alpha", Label: "α", Argument: "weight", Default: "1",
		Help: "The Dirichlet weight of each community.",
	}, func(s *result.Settings) *float64 { return &s.Prior.Alpha }),
}

// priorOption completes the declaration of a positive parameter of the prior.
func priorOption(o step.Option, at func(*result.Settings) *float64) *step.Option {
	o.Group, o.Value = "Prior", option.Number(at)
	o.Check = func(s result.Settings) error {
		if value := *at(&s); !(value >= leastPrior && value <= mostPrior) {
			return fmt.Errorf("The prior's %s of %g is out of range. Choose from 0.000001 to 1000000.", o.Name, value)
		}
		return nil
	}
	return &o
}

func check(ch *step.Checker) {
	if ch.Cohort == nil {
		return
	}
	runs := step.RunsOf(ch.Cohort)
	all := runs[0].Name()
	if len(runs) > 1 {
		all += " and " + words.Count(len(runs)-1, "other run")
	}
	if nodes := len(ch.Cohort.Nodes()); nodes < 2 {
		ch.Fail("files", "%s: Fewer than two nodes are usable in every run. Leave out the runs with constant or missing nodes.", all)
	} else if ch.Communities > nodes {
		ch.Fail("communities", "%s: %d communities are more than the %d nodes. Choose at most %d.", all, ch.Communities, nodes, nodes)
	}
	if tr := runs[0].Source.TR; !(tr >= 0 && tr <= 1e6) {
		ch.Fail("tr", "A TR of %g is no time between frames. Give it in seconds, such as 0.72.", tr)
	}
	for _, run := range runs {
		if cause := whyNoCurve(ch.Settings, run.Source.Summary); cause != "" {
			message := run.Name() + ": " + cause + ". Shorten the window or leave this run out."
			ch.Errors = append(ch.Errors, &result.SettingError{Setting: "window", Run: run.Name(), Message: message})
		}
	}
}

// whyNoCurve says why a run's CDE would be defined nowhere, or is empty.
func whyNoCurve(s result.Settings, run *timeseries.Summary) string {
	if run.Frames <= s.Window+s.Smooth {
		return fmt.Sprintf("Its %d frames are too few: a window of %d with smoothing over %d needs at least %d", run.Frames, s.Window, s.Smooth, s.Window+s.Smooth+1)
	}
	if len(run.Censored) == 0 {
		return ""
	}
	ppdi := byFrame(make([]float64, run.Frames), window.Place(run.Kept(), s.Window))
	if slices.Contains(curve.CDE(ppdi, s.Smooth), 0) {
		return ""
	}
	return fmt.Sprintf("With %d of its %d frames censored, no stretch is whole enough for a window of %d", len(run.Censored), run.Frames, s.Window)
}
