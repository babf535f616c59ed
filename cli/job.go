package main

import (
	"context"
	"fmt"

	"brainstates/core/cohort"
	"brainstates/core/pool"
	"brainstates/core/study"
	"brainstates/internal/words"
)

// job is an analysis that is ready to start.
type job struct {
	cohort   *cohort.Cohort
	settings study.Settings
	// gathered is set in a shard: the settings of the whole analysis that it works for.
	gathered *study.Settings
	pool     *pool.Pool
	console  console
}

// run analyses the cohort under a progress bar, and calls scanned after each task of the scan.
func (j job) run(ctx context.Context, scanned func()) (*study.Result, error) {
	bar := newBar(j.console.log, study.StepScan.Doing())
	defer bar.close()
	options := study.Options{Pool: j.pool, Progress: func(p study.Progress) {
		bar.describe(p.Step.Doing())
		bar.show(int(1000*p.Share), 1000)
		if p.Step == study.StepScan {
			scanned()
		}
	}}
	result, err := study.Run(ctx, j.cohort, j.settings, options)
	if err == nil && j.gathered != nil {
		err = study.Prepare(ctx, j.cohort, *j.gathered, options)
	}
	return result, err
}

// withCache is run with the cache in dir, if that is named, and says what it has reused.
// A cache that cannot be written to stops a shard, whose only purpose is to fill it.
func (j job) withCache(ctx context.Context, dir string) (*study.Result, error) {
	shard := j.gathered != nil
	if dir == "" {
		return j.run(ctx, func() {})
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	store, err := newCache(dir, func(cause error) {
		if shard {
			stop(
				fmt.Errorf(
					"%s: The cache cannot be written to (%w). Make room, mend its permissions or choose another folder, and run again: what it holds is reused.",
					dir,
					cause,
				),
			)
		} else {
			say(
				j.console.log,
				"%s: %s: The cache cannot be written to (%v). The analysis goes on, but new work is not kept. Make room, mend its permissions or choose another folder.",
				cohort.Warning,
				dir,
				cause,
			)
		}
	})
	if err != nil {
		return nil, err
	}
	own := newRecipe(j.cohort, j.settings)
	others := store.recipes()
	store.note(own)
	j.pool.SetStore(store)

	var scan tally
	result, err := j.run(ctx, func() { scan = store.count() })
	if err != nil {
		return nil, err
	}
	line := fmt.Sprintf("The cache had %d of the scan's %s", scan.found, words.Count(scan.asked, "task"))
	if all := store.count(); all.asked > scan.asked {
		line += fmt.Sprintf(", and %d of the %d after it", all.found-scan.found, all.asked-scan.asked)
	}
	say(j.console.log, "%s: %s.", cohort.Info, line)
	if !shard && 10*scan.found < 9*scan.asked {
		if why := own.explain(others, store.hasOtherBuilds()); why != "" {
			say(j.console.log, "%s: %s: Much of the scan was not in the cache, which cost only time. %s", cohort.Warning, dir, why)
		}
	}
	return result, nil
}
