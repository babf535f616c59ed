package patterns

import (
	"cmp"
	"context"
	"math"
	"sync"

	"brainstates/core/internal/input/source"
	"brainstates/core/internal/model/hmm"
	"brainstates/core/internal/model/principal"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
)

const (
	// sampleFrames bounds the frames that patterns are fitted to. All runs are then decoded.
	sampleFrames = 48_000
	// sampleSubjects is how many subjects share those frames, at least, if the cohort has so many.
	sampleSubjects = 24
	// leastExcerpt is the fewest frames that a longer run is cut to.
	leastExcerpt = 200
)

// patternRun is a run as the tasks of the patterns know it.
type patternRun struct {
	Stored source.Stored
	Frames int
	Pace   float64
	// From and To are the excerpt of its kept frames that is in the sample, which may be empty.
	From, To int
}

func newPatternRun(m step.Run, paces []float64) patternRun {
	return patternRun{Stored: m.Source.Stored, Frames: m.Frames(), Pace: paces[m.Index]}
}

// standardised returns the run's kept frames, with each node's mean 0 and variance 1.
func (r patternRun) standardised(ctx context.Context, env *sched.Env) ([][]float64, error) {
	values, err := r.Stored.Analysed(env)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	return principal.Standardised(values, len(r.Stored.Columns)), nil
}

// alignSubject returns one subject's runs in the space, aligned together.
func alignSubject(ctx context.Context, env *sched.Env, runs []patternRun, space hmm.Space) (aligned []hmm.Run, _ error) {
	for _, run := range runs {
		frames, err := run.standardised(ctx, env)
		if err != nil {
			return nil, err
		}
		kept := step.KeptFrames(run.Frames, run.Stored.Censored)
		aligned = append(aligned, space.Project(frames, kept, run.Pace))
	}
	hmm.Align(aligned)
	return aligned, nil
}

// patternSample names the runs that patterns are fitted to, by subject. Its key determines it.
type patternSample struct {
	Subjects [][]patternRun
	Key      sched.Key
}

// newSample takes subjects in the order of their values until it has enough frames, and counts those.
func newSample(pass *step.Pass, paces []float64) (sample patternSample, frames int) {
	subjects, keys := step.BySubject(pass.Runs), []sched.Key{}
	quota := sampleFrames / min(len(subjects), sampleSubjects)
	for s := 0; s < len(subjects) && frames < sampleFrames; s++ {
		var runs []patternRun
		left := quota
		for i, m := range subjects[s] {
			run, kept := newPatternRun(m, paces), m.KeptCount()
			if left >= min(kept, leastExcerpt) {
				// Excerpts begin at evenly spread places, so that no part of a task is left out of all.
				_, place := math.Modf(float64(s+i) * math.Phi)
				length := min(kept, max(left/(len(subjects[s])-i), leastExcerpt))
				run.From = int(place * float64(kept-length))
				run.To, left, frames = run.From+length, left-length, frames+length
			}
			runs = append(runs, run)
			keys = append(keys, run.Stored.Key().Int("subject", s).Float("pace", run.Pace).Int("from", run.From).Int("to", run.To))
		}
		sample.Subjects = append(sample.Subjects, runs)
	}
	sample.Key = sched.Key("sample").Join("runs", keys...).Uint("seed", pass.Settings.Seed)
	return sample, frames
}

func (s patternSample) files() (files []string) {
	for _, runs := range s.Subjects {
		for _, run := range runs {
			files = append(files, run.Stored.Needs()...)
		}
	}
	return files
}

// loadedSample is a [patternSample] in a worker's memory.
type loadedSample struct {
	*hmm.Sample
	space hmm.Space
}

// sharedSample is the one that was loaded last, for all workers of one process. They only read it.
type sharedSample struct {
	mu     sync.Mutex
	key    sched.Key
	loaded loadedSample
}

func (s patternSample) load(ctx context.Context, env *sched.Env) (_ loadedSample, err error) {
	shared := sched.Shared[sharedSample](env, "pattern sample")
	shared.mu.Lock()
	defer shared.mu.Unlock()
	if shared.key != s.Key {
		shared.key, shared.loaded = "", loadedSample{}
		if shared.loaded, err = s.read(ctx, env); err == nil {
			shared.key = s.Key
		}
	}
	return shared.loaded, err
}

// read takes the runs twice, once for their space and once into it.
func (s patternSample) read(ctx context.Context, env *sched.Env) (loadedSample, error) {
	var covariance hmm.Covariance
	for _, runs := range s.Subjects {
		for _, run := range runs {
			values, err := run.Stored.Analysed(env)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return loadedSample{}, err
			}
			covariance.Add(values, len(run.Stored.Columns))
		}
	}
	space, excerpts := covariance.Space(len(s.Subjects)), make([][]hmm.Run, len(s.Subjects))
	for subject, runs := range s.Subjects {
		aligned, err := alignSubject(ctx, env, runs, space)
		if err != nil {
			return loadedSample{}, err
		}
		for i, run := range runs {
			if run.To > run.From {
				excerpts[subject] = append(excerpts[subject], aligned[i].Slice(run.From, run.To))
			}
		}
	}
	sample := hmm.NewSample(excerpts)
	sample.DrawCopies(s.Key.Text("work", "copies").Rand())
	return loadedSample{sample, space}, nil
}
