package step

import (
	"io/fs"
	"slices"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
)

// Subjects are resampled one by one while their correlations fit in SampleValues.
// Past that they are put in bundles, which are just as independent.
const (
	SampleValues          = 4 << 20
	LeastUnits, MostUnits = 20, 200
	// HeldValues bounds the samples that are held at once.
	HeldValues = 4 * SampleValues
)

// Inputs is what all steps are given.
type Inputs struct {
	Cohort   *cohort.Cohort
	Nodes    []string
	Settings result.Settings
	Pool     *sched.Pool
	Files    fs.FS
	// Runs is in the order of their values, in which all sums are made, so that renaming a file changes no bit.
	Runs []Run
	// Units holds the runs of each subject, or of each bundle of subjects.
	Units [][]Run
	// Identity determines the values of the units.
	Identity sched.Key
}

// Run is one of the cohort's, with its place there.
type Run struct {
	cohort.Run
	Source *source.Run
	Index  int
}

func newInputs(c *cohort.Cohort, settings result.Settings, pool *sched.Pool) Inputs {
	in := Inputs{Cohort: c, Nodes: c.Nodes(), Settings: settings, Pool: pool, Runs: RunsOf(c)}
	slices.SortStableFunc(in.Runs, func(a, b Run) int { return strings.Compare(a.Source.Stored.Digest, b.Source.Stored.Digest) })
	in.Files = in.Runs[0].Source.Files.FS
	in.groupBySubject()
	return in
}

// groupBySubject sets the units and their identity.
func (in *Inputs) groupBySubject() {
	units := min(max(SampleValues/community.Edges(len(in.Nodes)), LeastUnits), MostUnits)
	places, keys := map[string]int{}, []sched.Key{}
	for _, run := range in.Runs {
		place, found := places[run.Subject()]
		if !found {
			place = len(places)
			places[run.Subject()] = place
		}
		if place == len(in.Units) && place < units {
			in.Units = append(in.Units, nil)
		}
		in.Units[place%units] = append(in.Units[place%units], run)
		keys = append(keys, run.Source.Stored.Key().Int("subject", place))
	}
	in.Identity = sched.Key("cohort").Join("runs", keys...)
}

// RunsOf returns a cohort's runs in its own order.
func RunsOf(c *cohort.Cohort) (runs []Run) {
	for i, run := range c.Runs() {
		runs = append(runs, Run{run, source.Handle(run).Run(), i})
	}
	return runs
}

// BySubject returns each subject's runs, in the order in which they come.
func BySubject(runs []Run) (subjects [][]Run) {
	places := map[string]int{}
	for _, run := range runs {
		place, found := places[run.Subject()]
		if !found {
			place = len(subjects)
			places[run.Subject()] = place
			subjects = append(subjects, nil)
		}
		subjects[place] = append(subjects[place], run)
	}
	return subjects
}

// Longest returns the frames of the cohort's longest run.
func Longest(c *cohort.Cohort) (frames int) {
	for _, run := range c.Runs() {
		frames = max(frames, run.Frames())
	}
	return frames
}

// Kept returns the run's frames that are not censored, from 0.
func (r Run) Kept() []int { return KeptFrames(r.Frames(), r.Source.Summary.Censored) }

// KeptCount returns how many those are.
func (r Run) KeptCount() int { return r.Frames() - len(r.Source.Summary.Censored) }

// KeptFrames returns those of so many frames that are not censored, from 0.
func KeptFrames(frames int, censored []int) (kept []int) {
	for frame, isKept := range timeseries.KeptFrames(frames, censored) {
		if isKept {
			kept = append(kept, frame)
		}
	}
	return kept
}
