package study

import (
	"fmt"
	"math"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/blockmodel"
	"brainstates/core/internal/curve"
	"brainstates/core/internal/source"
	"brainstates/core/internal/window"
	"brainstates/internal/words"
)

// Settings are all that an analysis depends on besides its cohort. Start from
// [Defaults]: later releases add fields.
type Settings struct {
	// Window is the width W of the sliding window in frames: even, and at least 4.
	Window int `json:"window"`
	// Communities is the number K that is fitted to each window.
	Communities int `json:"communities"`
	// Smooth is the number Ws of frames whose PPDI is summed into the CDE: even.
	Smooth int `json:"smooth"`
	// Engine is "fast", or "paper" for the authors' schedule.
	Engine string `json:"engine"`
	Seed   uint64 `json:"seed"`
	Prior  Prior  `json:"prior"`
}

// Prior is the prior of the block model. A block's entries are Normal(μ, σ²), with
//
//	σ² ~ InvGamma(Nu/2, Rho/2)    μ ~ Normal(Xi, Kappa2 σ²)
//
// and the weights of the communities are Dirichlet(Alpha, …, Alpha).
type Prior struct {
	Xi     float64 `json:"xi"`
	Kappa2 float64 `json:"kappa2"`
	Nu     float64 `json:"nu"`
	Rho    float64 `json:"rho"`
	Alpha  float64 `json:"alpha"`
}

// Defaults returns the paper's settings for its real data, with the fast engine.
func Defaults() Settings {
	return Settings{Window: 30, Communities: 3, Smooth: 10, Engine: "fast", Seed: 1, Prior: Prior(blockmodel.PaperPrior())}
}

const (
	maxCommunities = 100
	maxWidth       = 100_000
	// Within these bounds a block's ρₙ stays clear of rounding error.
	leastPrior, mostPrior = 1e-6, 1e6
)

// SettingError is a setting that is impossible, in itself or for some runs.
type SettingError struct {
	// Setting is the setting's JSON key, or "tr", or "files" if there is no run.
	Setting string
	// Run is the run that it does not suit, or empty.
	Run string
	// Message gives the cause and the remedy.
	Message string
}

func (e *SettingError) Error() string { return e.Message }

// Check returns all that stands in the way of analysing the cohort. With a nil
// cohort it checks the settings alone.
func (s Settings) Check(c *cohort.Cohort) []*SettingError {
	var errs []*SettingError
	fail := func(setting, format string, args ...any) {
		errs = append(errs, &SettingError{Setting: setting, Message: fmt.Sprintf(format, args...)})
	}
	checkWidth := func(setting, what string, width, least int) {
		if width < least || width > maxWidth {
			fail(setting, "The %s of %s is out of range. Choose an even number from %d to %d.", what, words.Count(width, "frame"), least, maxWidth)
		} else if width%2 != 0 {
			fail(setting, "The %s of %d frames is odd, and must be even to have a half on each side. Choose %d or %d.", what, width, width-1, width+1)
		}
	}
	checkWidth("window", "window", s.Window, 4)
	checkWidth("smooth", "smoothing", s.Smooth, 2)
	soundWidths := len(errs) == 0
	if s.Communities < 1 || s.Communities > maxCommunities {
		fail("communities", "%d communities cannot be fitted. Choose from 1 to %d.", s.Communities, maxCommunities)
	}
	if _, found := engines[s.Engine]; !found {
		fail("engine", "There is no engine %s. Choose fast or paper.", words.Quote(s.Engine))
	}
	if !(math.Abs(s.Prior.Xi) <= 1) {
		fail("xi", "The prior's xi of %g is no correlation. Choose from -1 to 1.", s.Prior.Xi)
	}
	for i, value := range []float64{s.Prior.Kappa2, s.Prior.Nu, s.Prior.Rho, s.Prior.Alpha} {
		if name := []string{"kappa2", "nu", "rho", "alpha"}[i]; !(value >= leastPrior && value <= mostPrior) {
			fail(name, "The prior's %s of %g is out of range. Choose from 0.000001 to 1000000.", name, value)
		}
	}
	if c == nil {
		return errs
	}

	runs := c.Runs()
	if len(runs) == 0 {
		fail("files", "No time series was found. Give text files with a row a frame and a column a node, folders with one file a node, or .npy arrays.")
		return errs
	}
	all := runs[0].Name()
	if len(runs) > 1 {
		all += " and " + words.Count(len(runs)-1, "other run")
	}
	if nodes := len(c.Nodes()); nodes < 2 {
		fail("files", "%s: Fewer than two nodes are usable in every run. Leave out the runs with constant or missing nodes.", all)
	} else if s.Communities > nodes {
		fail("communities", "%s: %d communities are more than the %d nodes. Choose at most %d.", all, s.Communities, nodes, nodes)
	}
	if tr, _ := runs[0].TR(); !(tr >= 0 && tr <= 1e6) {
		fail("tr", "A TR of %g is no time between frames. Give it in seconds, such as 0.72.", tr)
	}
	for _, run := range runs {
		if soundWidths {
			errs = append(errs, s.checkLength(run)...)
		}
	}
	return errs
}

// checkLength refuses a run whose CDE would be defined nowhere.
func (s Settings) checkLength(run cohort.Run) []*SettingError {
	summary := source.Handle(run).Run().Summary
	cause := fmt.Sprintf("Its %d frames are too few: a window of %d with smoothing over %d needs at least %d", summary.Frames, s.Window, s.Smooth, s.Window+s.Smooth+1)
	if summary.Frames > s.Window+s.Smooth {
		if len(summary.Censored) == 0 {
			return nil
		}
		ppdi := byFrame(make([]float64, summary.Frames), window.Place(summary.Kept(), s.Window))
		if slices.Contains(curve.CDE(ppdi, s.Smooth), 0) {
			return nil
		}
		cause = fmt.Sprintf("With %d of its %d frames censored, no stretch is whole enough for a window of %d", len(summary.Censored), summary.Frames, s.Window)
	}
	return []*SettingError{{"window", run.Name(), run.Name() + ": " + cause + ". Shorten the window or leave this run out."}}
}
