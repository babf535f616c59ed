package patterns

import (
	"fmt"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/exhibit/stateview"
	"brainstates/core/internal/result"
)

func files(v exhibit.View) (files []exhibit.File) {
	in := v.Result.Individual
	if in == nil {
		return nil
	}
	if len(in.Patterns) > 0 {
		files = append(files, v.TSV("visits", "run pattern first last frames", visitRows))
		files = append(files, v.TSV("patterns", "pattern runs k elbow log_posterior chains_at_mode chain_agreement name activation connectivity", patternRows))
		files = append(files, stateview.Files(v.Of(v.Result.OfPatterns()))...)
	}
	if len(in.Trials) > 0 {
		files = append(files, v.TSV("pattern_trials", "patterns gain stability p excess", trialRows))
	}
	if len(in.Profiles) > 0 {
		header := "run frame"
		for p := range in.Profiles {
			header += fmt.Sprint(" pattern_", p+1)
		}
		files = append(files, v.TSV("pattern_probabilities", header, probabilityRows), v.TSV("pattern_activation", "pattern node name mean", activationRows))
	}
	if len(in.Conditions) > 0 {
		files = append(files, v.TSV("pattern_conditions", "condition frames pattern share", conditionShareRows))
	}
	return files
}

func visitRows(r *result.Result, add func(...any)) {
	for _, run := range r.Runs {
		for _, v := range run.Own.Visits {
			add(run.Name, v.Pattern, v.First, v.Last, v.Frames)
		}
	}
}

func patternRows(r *result.Result, add func(...any)) {
	for p, s := range r.Individual.Patterns {
		var activation, connectivity any
		if profiles := r.Individual.Profiles; profiles != nil {
			activation, connectivity = profiles[p].Activation, profiles[p].Connectivity
		}
		add(s.Pattern, s.Runs, s.K, s.Elbow, s.LogPosterior, s.Chains.AtMode, s.Chains.Agreement, s.Name, activation, connectivity)
	}
}

func trialRows(r *result.Result, add func(...any)) {
	for _, trial := range r.Individual.Trials {
		var p, excess any
		if r.Individual.PatternTest != nil {
			p, excess = trial.P, trial.Excess
		}
		add(trial.Patterns, trial.Gain, trial.Stability, p, excess)
	}
}

func probabilityRows(r *result.Result, add func(...any)) {
	for _, run := range r.Runs {
		for t := range run.CDE {
			cells := []any{run.Name, t + 1}
			for _, probabilities := range run.Own.Probabilities {
				cells = append(cells, probabilities[t])
			}
			add(cells...)
		}
	}
}

func activationRows(r *result.Result, add func(...any)) {
	for p, profile := range r.Individual.Profiles {
		for node, mean := range profile.Mean {
			add(p+1, node+1, r.Nodes[node], mean)
		}
	}
}

func conditionShareRows(r *result.Result, add func(...any)) {
	for _, c := range r.Individual.Conditions {
		for p, share := range c.Shares {
			add(c.Name, c.Frames, p+1, share)
		}
	}
}
