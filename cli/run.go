package main

import (
	"cmp"
	"context"
	"path/filepath"

	"brainstates/core/report"
	"brainstates/core/study"
	"brainstates/internal/keep"
	"brainstates/internal/words"
)

func runCommand(ctx context.Context, args []string, c console) error {
	f := newFlags("run", "--out DIR PATH...")
	in, settings := newInput(f), settingsFlags(f)
	out := f.String("out", "", "the `dir`ectory for the results")
	sweep := f.Bool("sweep", false, "repeat the scan around the chosen window and communities, as the paper does")
	sparsity := f.Float64("sparsity", report.DefaultSparsity, "`percent` of the edges that networks are drawn with")
	skipBad := f.Bool("skip-bad", false, "analyse the other runs when some files are refused")
	numbered := f.Bool("numbered", false, "replace the names of files and subjects with numbers in all results")
	key := f.String("key", "", "with --numbered, a `file` outside DIR for the table of numbers and names")
	paths, err := in.parse(ctx, f, args, c, func(kept keep.Setup) {
		if settings.StatesAt != nil { // the flag replaces the study's
			kept.Settings.StatesAt = nil
		}
		*settings, *sparsity = kept.Settings, cmp.Or(kept.Sparsity, *sparsity)
	})
	if err != nil {
		return err
	}
	if *sweep && settings.SweepWindows == nil && settings.SweepCommunities == nil {
		*settings = settings.WithSweep()
	}
	if !(*sparsity >= 1 && *sparsity <= 100) {
		return badInput("--sparsity is %g. Give a percentage from 1 to 100, such as 10.", *sparsity)
	}
	if err := check(*settings, nil); err != nil {
		return err
	}
	if *out == "" {
		return errNoFolder
	}

	if err := checkKey(*key, *out, *numbered); err != nil {
		return err
	}

	workers := f.newPool()
	read, err := in.read(ctx, paths, workers, c)
	if err != nil {
		return err
	}
	notices := read.Notices()
	if refused := printNotices(c, notices); refused > 0 && len(read.Runs()) > 0 && !*skipBad {
		return badInput("%s refused, so nothing was analysed. Mend that, or add --skip-bad to go on with %s.",
			words.Count(refused, "file"), words.Count(len(read.Runs()), "run"))
	}
	for _, s := range read.Selections() {
		if !s.Asked && in.study == nil { // a page shows what it has picked
			return badInput("nothing was analysed, as the %s is not chosen. Add --select %[1]s=%s, or another.", s.Key, s.Chosen)
		}
	}
	if err := check(*settings, read); err != nil {
		return err
	}
	if err := makeFolder(*out); err != nil {
		return err
	}

	bar := newBar(c.log, study.StepScan.Doing())
	result, err := study.Run(ctx, read, *settings, study.Options{Pool: workers, Progress: func(p study.Progress) {
		bar.describe(p.Step.Doing())
		bar.show(int(1000*p.Share), 1000)
	}})
	bar.close()
	if err != nil {
		return err
	}
	printNotices(c, result.Notices[len(notices):])
	outputs := report.Report{Result: result, Sparsity: *sparsity, Numbered: *numbered}
	if err = writeReport(ctx, *out, outputs); err == nil && *key != "" {
		err = writeFile(filepath.Dir(*key), filepath.Base(*key), outputs.WriteKey)
	}
	if err != nil {
		return err
	}
	if say(c.out, "%s", report.Finding(result)); result.Boundaries != nil {
		say(c.out, "By the paper's method: %s", report.Peaks(result))
	}
	if score := report.Score(result); score != "" {
		say(c.out, "%s", score)
	}
	say(c.out, "The results are in %s: start with report.html.", *out)
	return nil
}
