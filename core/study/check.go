package study

import (
	"fmt"
	"math"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/model/curve"
	"brainstates/core/internal/model/window"
	"brainstates/core/internal/words"
)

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
//
// It also refuses contrasts of fewer than six subjects, which [Run] leaves out with a notice.
func (s Settings) Check(c *cohort.Cohort) []*SettingError {
	ch := &checker{Settings: s, errs: s.obstacles(c)}
	if len(ch.errs) > 0 || c == nil || len(s.Contrasts) == 0 {
		return ch.errs
	}
	if subjects := len(bySubject(members(c))); subjects < leastContrasted {
		ch.fail("contrasts", "A contrast is tested across subjects, and with %s no p-value can reach 0.05. Give at least %d, or ask for no contrast.", words.Count(subjects, "subject"), leastContrasted)
	}
	return ch.errs
}

// obstacles returns what keeps an analysis from running.
func (s Settings) obstacles(c *cohort.Cohort) []*SettingError {
	ch := &checker{Settings: s}
	ch.scan(c)
	if len(ch.errs) == 0 {
		ch.sweep(c)
	}
	ch.states(c)
	ch.networks(c)
	ch.individual(c)
	return ch.errs
}

type checker struct {
	Settings
	errs []*SettingError
}

func (ch *checker) fail(setting, format string, args ...any) {
	ch.errs = append(ch.errs, &SettingError{Setting: setting, Message: fmt.Sprintf(format, args...)})
}

func (ch *checker) width(setting, what string, width, least int) (sound bool) {
	if width < least || width > maxWidth {
		ch.fail(setting, "The %s of %s is out of range. Choose an even number from %d to %d.", what, words.Count(width, "frame"), least, maxWidth)
	} else if width%2 != 0 {
		ch.fail(setting, "The %s of %d frames is odd, and must be even to have a half on each side. Choose %d or %d.", what, width, width-1, width+1)
	} else {
		return true
	}
	return false
}

func (ch *checker) sweep(c *cohort.Cohort) {
	for _, variant := range ch.variants() {
		other, setting := &checker{Settings: variant}, "sweep_windows"
		if variant.Window == ch.Window {
			setting = "sweep_communities"
		}
		if other.scan(c); len(other.errs) > 0 {
			ch.fail(setting, "In the sweep: %s", other.errs[0].Message)
		}
	}
}

func (ch *checker) scan(c *cohort.Cohort) {
	s, fail := ch.Settings, ch.fail
	soundWindow := ch.width("window", "window", s.Window, 4)
	soundWidths := ch.width("smooth", "smoothing", s.Smooth, 2) && soundWindow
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
		return
	}

	runs := c.Runs()
	if len(runs) == 0 {
		fail("files", "No time series was found. Give tables or arrays with a row a frame and a column a node, or folders with one file a node.")
		return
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
	if tr := source.Handle(runs[0]).Run().TR; !(tr >= 0 && tr <= 1e6) {
		fail("tr", "A TR of %g is no time between frames. Give it in seconds, such as 0.72.", tr)
	}
	for _, run := range runs {
		if soundWidths {
			ch.errs = append(ch.errs, s.checkLength(run)...)
		}
	}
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

// longest returns the frames of the cohort's longest run.
func longest(c *cohort.Cohort) (frames int) {
	for _, run := range c.Runs() {
		frames = max(frames, run.Frames())
	}
	return frames
}
