package main

import (
	"context"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/core/study"
	"brainstates/internal/words"
)

func runCommand(ctx context.Context, args []string, c console) error {
	f := newFlags("run", "--out DIR PATH...")
	in, settings := newInput(f), settingsFlags(f)
	out := f.String("out", "", "the `dir`ectory for the results")
	until := f.String("until", "", "stop after this `step`: scan, which gives the curves and their extrema")
	skipBad := f.Bool("skip-bad", false, "analyse the other runs when some files are refused")
	paths, err := f.parse(args, c)
	if err != nil {
		return err
	}
	if *until != "" && *until != "scan" {
		return badInput("there is no step %q. Use --until scan.", *until)
	}
	if err := check(*settings, nil); err != nil {
		return err
	}
	if *out == "" {
		return makeFolder(*out)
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
	if err := check(*settings, read); err != nil {
		return err
	}
	if err := makeFolder(*out); err != nil {
		return err
	}

	bar := newBar(c.log, "Scanning")
	result, err := study.Run(ctx, read, *settings, study.Options{Pool: workers, Progress: func(p study.Progress) { bar.show(p.Done, p.Total) }})
	bar.close()
	if err != nil {
		return err
	}
	printNotices(c, result.Notices[len(notices):])
	for _, file := range report.Files(result) {
		if err := writeFile(*out, file.Name, file.Write); err != nil {
			return err
		}
	}
	say(c.out, "%s\nThese are peaks and troughs, not tests: a curve has some even when nothing changes.\nThe results are in %s.", report.Finding(result), *out)
	return nil
}

func settingsFlags(f *flags) *study.Settings {
	s := study.Defaults()
	f.IntVar(&s.Window, "window", s.Window, "`frames` in the sliding window, W; even")
	f.IntVar(&s.Communities, "communities", s.Communities, "`number` of communities fitted to each window, K")
	f.IntVar(&s.Smooth, "smooth", s.Smooth, "`frames` whose PPDI is summed into the CDE, Ws; even")
	f.StringVar(&s.Engine, "engine", s.Engine, "`fast|paper`: paper follows the authors' schedule, and is far slower")
	f.Uint64Var(&s.Seed, "seed", s.Seed, "`number` that fixes every random choice")
	f.Float64Var(&s.Prior.Xi, "xi", s.Prior.Xi, "prior: the `mean` of a block's mean")
	f.Float64Var(&s.Prior.Kappa2, "kappa2", s.Prior.Kappa2, "prior: the `ratio` of that mean's variance to the block's")
	f.Float64Var(&s.Prior.Nu, "nu", s.Prior.Nu, "prior: the `degrees` of freedom of a block's variance")
	f.Float64Var(&s.Prior.Rho, "rho", s.Prior.Rho, "prior: the `scale` of a block's variance")
	f.Float64Var(&s.Prior.Alpha, "alpha", s.Prior.Alpha, "prior: the Dirichlet `weight` of a community")
	return &s
}

func check(s study.Settings, read *cohort.Cohort) error {
	var messages []string
	for _, err := range s.Check(read) {
		messages = append(messages, err.Message)
	}
	if len(messages) == 0 {
		return nil
	}
	return badInput("%s", strings.Join(messages, "\nbrainstates: "))
}
