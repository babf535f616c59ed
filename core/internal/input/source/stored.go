package source

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"slices"
	"sync"

	"brainstates/core/internal/input/clean"
	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/model/glm"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// Stored is a run that has been read once, as a task needs it to load it again.
type Stored struct {
	Ref
	Name string
	// Digest and Fingerprint are of the values as read.
	Digest      string
	Fingerprint uint64
	// Columns are the run's nodes that the cohort uses, in the cohort's order.
	Columns []int
	// Cut are the frames that its file lacks, and Censored all that are not analysed.
	Cut, Censored []int    `json:",omitempty"`
	Cleaning      Cleaning `json:",omitzero"`
}

// Cleaning is what is done to a run's values before they are analysed.
type Cleaning struct {
	Steps   clean.Steps
	Presets []string
	Tables  []Table // that hold the confounds
	// Components are the columns of aCompCor, if the first are not the right ones.
	Components []string `json:",omitempty"`
	// Task holds the events of each condition, if the response to those is removed.
	Task [][]glm.Event `json:",omitempty"`
	// Turn rotates the kept frames by that many first, so that a control has nothing in step with the task.
	Turn int `json:",omitempty"`
}

// Table is a file of confounds that has been read once.
type Table struct {
	Ref
	Digest string
	// Cut are the run's frames for which it has no row.
	Cut []int `json:",omitempty"`
}

// Needs returns the files that loading the run opens.
func (r Stored) Needs() []string {
	files := r.Files
	for _, table := range r.Cleaning.Tables {
		files = append(slices.Clip(files), table.Files...)
	}
	return storage.Outer(files)
}

// Key determines the values that are analysed, and holds no name.
func (r Stored) Key() sched.Key {
	steps := r.Cleaning.Steps
	key := sched.Key("run").Text("values", r.Digest).Ints("columns", r.Columns).Ints("cut", r.Cut).Ints("censored", r.Censored).
		Bool("detrend", steps.Detrend).Float("high_pass", steps.HighPass).Float("low_pass", steps.LowPass).Float("tr", steps.TR).
		Texts("regress", r.Cleaning.Presets)
	for _, table := range r.Cleaning.Tables {
		key = key.Text("confounds", table.Digest).Ints("cut", table.Cut)
	}
	if r.Cleaning.Components != nil {
		key = key.Texts("components", r.Cleaning.Components)
	}
	for condition, events := range r.Cleaning.Task {
		for _, e := range events {
			key = key.Int("condition", condition).Float("onset", e.Onset).Float("duration", e.Duration)
		}
	}
	return key.Int("turn", r.Cleaning.Turn)
}

// Read returns the run as read, with all its nodes, and missing values for the frames that were cut out.
func (r Stored) Read(env *sched.Env) (*timeseries.Series, error) {
	got, problem := r.read(env)
	if problem == nil && (got.Series == nil || got.Series.Fingerprint() != r.Fingerprint) {
		problem = Changed()
	}
	if problem != nil {
		return nil, errors.New(problem.About(r.Name).Message)
	}
	if r.Cut != nil {
		got.Series.Insert(r.Cut)
	}
	return got.Series, nil
}

// Cleaned returns the cohort's nodes in all the run's frames, and which of those are kept.
func (r Stored) Cleaned(env *sched.Env) (values []float64, kept []bool, err error) {
	s, err := r.Read(env)
	if err != nil {
		return nil, nil, err
	}
	values, kept = make([]float64, 0, s.Frames*len(r.Columns)), timeseries.KeptFrames(s.Frames, r.Censored)
	for frame := range slices.Chunk(s.Values, s.Nodes) {
		for _, c := range r.Columns {
			values = append(values, frame[c])
		}
	}
	if r.Cleaning.Steps == (clean.Steps{}) && r.Cleaning.Presets == nil {
		return values, kept, nil
	}
	own := *s // whose columns that are no regions serve last
	own.Names = make([]string, len(s.Names))
	for c, name := range s.Names {
		if timeseries.IsNuisance(name) {
			own.Names[c] = timeseries.ConfoundName(name)
		}
	}
	columns, err := r.Confounds(env, kept, &sidefile.ConfoundTable{Series: &own})
	if err != nil {
		return nil, nil, err
	}
	steps := r.Cleaning.Steps
	for _, events := range r.Cleaning.Task {
		for _, response := range glm.Flexible(steps.TR) {
			columns = append(columns, glm.Regressor(events, response, s.Frames, steps.TR))
		}
	}
	steps.Level = r.Cleaning.Task != nil
	if r.Cleaning.Turn > 0 {
		clean.Rotate(values, kept, r.Cleaning.Turn)
	}
	if err := clean.Apply(values, len(r.Columns), kept, columns, steps); err != nil {
		return nil, nil, notice.CannotClean(err.Error())
	}
	return values, kept, nil
}

// Confounds returns the columns of the run's presets, from its tables or else from those others.
func (r Stored) Confounds(env *sched.Env, kept []bool, others ...*sidefile.ConfoundTable) ([][]float64, error) {
	var tables []*sidefile.ConfoundTable
	for _, table := range r.Cleaning.Tables {
		got, problem := table.read(env)
		if problem != nil || got.About.Confounds == nil || got.About.Confounds.Digest() != table.Digest {
			return nil, errors.New(Changed().About("The confounds of " + r.Name).Message)
		}
		if table.Cut != nil {
			got.About.Confounds.Insert(table.Cut)
		}
		tables = append(tables, got.About.Confounds)
	}
	columns, problem := sidefile.Regressors(r.Cleaning.Presets, r.Cleaning.Components, append(tables, others...), kept)
	if problem != nil {
		return nil, problem
	}
	return columns, nil
}

// Trial is the task that finds out whether a run can be cleaned.
var Trial = sched.Define("trial", func(_ context.Context, env *sched.Env, r Stored) (*notice.Remark, error) {
	_, err := r.Analysed(env)
	if problem, ok := errors.AsType[*notice.Remark](err); ok {
		return problem, nil
	}
	return nil, err
})

// Analysed returns the values that an analysis uses: the cohort's nodes in the
// run's kept frames, frame after frame. They must not be changed: a worker keeps its
// last run's, and shares a few more with the others.
func (r Stored) Analysed(env *sched.Env) ([]float64, error) {
	key := r.Key()
	return sched.Keep(env, "run", key, func() ([]float64, error) {
		runs := sched.Shared[recent](env, "runs")
		if values := runs.get(key); values != nil {
			return values, nil
		}
		all, kept, err := r.Cleaned(env)
		if err != nil {
			return nil, err
		}
		values := all[:0]
		for t, keep := range kept {
			if keep {
				values = append(values, all[t*len(r.Columns):][:len(r.Columns)]...)
			}
		}
		runs.add(key, values)
		return values, nil
	})
}

// Run is all that a cohort knows of one of its runs.
type Run struct {
	Stored  Stored
	Summary *timeseries.Summary
	Files   *Files
	Subject string // by BIDS or the table of participants, or empty
	Session string // by BIDS, or empty
	// Traits is its subject's row of that table, by column, or nil.
	Traits map[string]string
	Image  string // the path of the one that it was extracted from, or empty
	// Stated is the TR that its files give, and TR the one in use, in seconds or 0.
	Stated, TR float64
	Events     []sidefile.Event // its own, which other runs may share, or nil
	Motion     []float64        // each frame's displacement in millimetres, or nil
}

// SetTR overrules the stated TR, or with 0 goes back to it.
func (r *Run) SetTR(seconds float64) { r.TR = cmp.Or(seconds, r.Stated) }

// Files is where a cohort's runs are, with a place to load them outside any task.
type Files struct {
	FS fs.FS

	mu  sync.Mutex
	env *sched.Env
}

// Use lets one caller at a time load runs.
func (f *Files) Use(load func(*sched.Env) error) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.env == nil {
		f.env = sched.NewEnv(f.FS)
	}
	return load(f.env)
}

// Handle lets a public type stand for a Run without showing its fields.
type Handle struct{ run *Run }

// Wrap returns the handle of a run.
func Wrap(run *Run) Handle { return Handle{run} }

// Run returns the run behind the handle.
func (h Handle) Run() *Run { return h.run }
