package main

import (
	"cmp"
	"context"
	"path"

	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/core/study"
	"brainstates/internal/words"
)

func runCommand(ctx context.Context, args []string, c console) error {
	return runAndAdvise(ctx, args, c, "name all the runs and add --out DIR")
}

// runAndAdvise is the command run. After only a scan, it tells how to gather that.
func runAndAdvise(ctx context.Context, args []string, c console, gathering string) error {
	f := newFlags("run", "--out DIR PATH...")
	in, chosen, settings := newInput(f), declare(f, study.AllOptions()), new(study.Defaults())
	out := f.String("out", "", "the `dir`ectory for the results")
	cacheDir := f.String("cache", "", "a `dir`ectory that keeps finished work, to resume or to share; without --out, only each run's own work is done")
	sweep := f.Bool("sweep", false, "repeat the scan around the chosen window and communities, as the paper does")
	sparsity := f.Float64("sparsity", report.DefaultSparsity, "`percent` of the edges that networks are drawn with")
	skipBad := f.Bool("skip-bad", false, "analyse the other runs when some files are refused")
	numbered := f.Bool("numbered", false, "replace the names of files and subjects with numbers in all results")
	key := f.String("key", "", "with --numbered, a `file` outside DIR for the table of numbers and names")
	protocolFile := f.String("protocol", "", "a `file` that fixes the nodes, cleaning, networks and patterns, and holds each run against its reference")
	paths, err := in.parse(ctx, f, args, c)
	if err != nil {
		return err
	}
	if in.study != nil {
		*settings = in.study.Settings
		if !f.isGiven("sparsity") {
			*sparsity = cmp.Or(in.study.Sparsity, *sparsity)
		}
	}
	if err := chosen.applyTo(settings); err != nil {
		return err
	}
	if settings.Compare != nil {
		in.readSessionsFor(settings.Compare.Column)
	}
	if *protocolFile != "" {
		if settings.Protocol, err = in.follow(*protocolFile); err != nil {
			return err
		}
		if settings.Protocol.Patterns != nil && !chosen.has("each_run") {
			settings.EachRun = true
		}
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
	shard := *out == "" // which only fills the cache
	if shard && *cacheDir == "" {
		return errNoFolder
	} else if !shard {
		if err := checkKey(*key, *out, *numbered); err != nil {
			return err
		}
	}
	if err := checkCache(*cacheDir, paths, *out, *numbered); err != nil {
		return err
	}

	workers := f.newPool()
	read, err := in.readWhole(ctx, paths, workers, *skipBad, c)
	if err != nil {
		return err
	}
	if names := read.Protocols(); names != nil && settings.Protocol == nil {
		say(c.log, "%s: %s: It is a protocol, and is not followed unless it is named with --protocol.", cohort.Info, path.Base(names[0]))
	}
	if shard && *skipBad && len(read.Runs()) == 0 {
		say(c.out, "There is no run to scan.")
		return nil
	}
	if in.study != nil {
		dropRefusedContrasts(settings, read, c)
	} else if !chosen.has("each_run") && settings.Protocol == nil {
		followParticipants(read, settings, c)
	}
	work := job{cohort: read, settings: *settings, pool: workers, console: c}
	if shard {
		work.gathered = settings
		onlyScan(&work.settings)
	}
	if err := check(work.settings, read); err != nil {
		return err
	}
	var folder *resultFolder
	if !shard { // now, so that two results are never held at once
		if err := checkNoActivation(*out); err != nil {
			return err
		}
		if folder, err = openResultFolder(ctx, *out, *numbered); err != nil {
			return err
		}
	}

	result, err := work.withCache(ctx, *cacheDir)
	if err != nil {
		return err
	}
	printNotices(c, result.Notices[len(read.Notices()):])
	if shard {
		say(c.out, "The scan of %s is in %s. To gather it, %s.", words.Count(len(result.Runs), "run"), *cacheDir, gathering)
		return nil
	}
	outputs := report.Report{Result: result, Sparsity: *sparsity, Numbered: *numbered}
	if err := folder.replace(ctx, outputs, *key); err != nil {
		return err
	}
	printFindings(c, report.FindingsOf(result))
	say(c.out, "The results are in %s: start with report.html.", *out)
	return nil
}

func printFindings(c console, findings report.Findings) {
	say(c.out, "%s", findings.Headline)
	if findings.Summary != "" {
		say(c.out, "%s", findings.Summary)
	}
	if findings.Text != "" {
		say(c.out, "%s", findings.Text)
	}
	for _, aside := range findings.Asides {
		say(c.out, "%s", aside.Text)
	}
}
