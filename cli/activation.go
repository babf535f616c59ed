package main

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"brainstates/core/activation"
	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/internal/words"
)

// ofActivation matches the names of all files that the command activation writes.
var ofActivation = regexp.MustCompile(`^((thresholded/)?(group|sub-\w+|subject-\d+)(_contrast-\d+)?_stat-z_statmap\.nii\.gz|` +
	`activation\.json|report\.html|(nodes|tables/clusters)\.(tsv|json)|figures/activation-.*\.svg)$`)

// openActivationFolder refuses a folder in which anything but an earlier activation's files would be replaced.
func openActivationFolder(ctx context.Context, dir string) (*resultFolder, error) {
	f, err := openResultFolder(ctx, dir, false)
	if err != nil {
		return nil, err
	}
	var alike []string
	for _, pattern := range []string{"*", "thresholded/*", "tables/*", "figures/*"} {
		names, _ := fs.Glob(os.DirFS(dir), pattern) // the pattern is sound
		alike = append(alike, slices.DeleteFunc(names, func(name string) bool { return !ofActivation.MatchString(name) })...)
	}
	if len(alike) > 0 && !slices.Contains(slices.Concat(alike, f.earlier), "activation.json") {
		return nil, badInput("%s: It holds %s, which would be replaced. Choose another folder.", dir, words.List(alike, 3))
	}
	f.earlier = append(f.earlier, alike...)
	return f, nil
}

// checkNoActivation keeps other commands from replacing its report.
func checkNoActivation(dir string) error {
	if _, err := os.Stat(filepath.Join(dir, "activation.json")); err == nil && dir != "" {
		return badInput("%s: It holds maps of activation, whose report would be replaced. Choose another folder.", dir)
	}
	return nil
}

func activationCommand(ctx context.Context, args []string, c console) error {
	f := newFlags("activation", "--out DIR --contrast 'A - B' PATH...")
	// Of the flags for reading, those on tables, nodes and regions have no meaning here.
	in := &input{chosen: declare(f, slices.DeleteFunc(cohort.AllOptions(), func(o *cohort.Option[cohort.Options]) bool {
		return !slices.Contains([]string{"select", "tr", "events", "confounds", "participants", "drop-first", "max-motion", "high-pass", "regress"}, o.FlagName())
	}))}
	chosen, settings := declare(f, activation.AllOptions()), activation.Defaults()
	out := f.String("out", "", "the `dir`ectory for the results")
	skipBad := f.Bool("skip-bad", false, "fit the other runs when some files are refused")
	paths, err := in.parse(ctx, f, args, c)
	if err != nil {
		return err
	}
	if err := chosen.applyTo(&settings); err != nil {
		return err
	}
	if slices.Contains(paths, "-") {
		return badInput("a contrast with spaces needs quotes, as in --contrast 'A - B'.")
	}
	if settings.Contrasts == nil {
		return badInput("no contrast was named. Add --contrast 'A - B', with two of the events' conditions.")
	}
	folder, err := openActivationFolder(ctx, *out)
	if err != nil {
		return err
	}
	fsys, inside, err := in.locate(paths)
	if err != nil {
		return err
	}
	if settings.Mask != "" {
		_, places, err := mount([]string{paths[0], settings.Mask})
		if err != nil {
			return err
		}
		settings.Mask = places[1]
	}
	in.options.Pool = f.newPool()
	images, err := activation.Read(ctx, fsys, inside, in.options)
	if err != nil {
		return badInput("%w", err)
	}
	if err := in.checkWhole(images, images.Runs(), *skipBad, c); err != nil {
		return err
	}
	work, finish := siteWork(nil, c)
	result, err := images.Run(ctx, settings, work.Progress)
	finish()
	if err != nil {
		return badInput("%w", err)
	}
	printNotices(c, result.Notices[len(images.Notices()):])
	shown := report.Activation{Result: result}
	if err := folder.replaceFiles(ctx, shown.Files(), report.File{}); err != nil {
		return err
	}
	printFindings(c, shown.Findings())
	say(c.out, "The results are in %s: start with report.html.", *out)
	if len(result.Nodes) > 1 {
		say(c.out, "To analyse the peaks' networks, give the same images, with the same --select if any, to brainstates run with --spheres %s.", filepath.Join(*out, "nodes.tsv"))
	}
	return nil
}
