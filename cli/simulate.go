package main

import (
	"context"
	"io"
	"os"
	"strings"

	"brainstates/core/simulate"
	"brainstates/internal/words"
)

func simulateCommand(ctx context.Context, args []string, c console) error {
	f := newFlags("simulate", "--out DIR")
	out := f.String("out", "", "a new or empty `dir`ectory for the files")
	example := f.String("example", "", "write an example of the manual in place of the paper's simulation, by its `name`: task, groups or images")
	chosen, plan := declare(f, simulate.AllOptions()), simulate.DefaultPlan()
	paths, err := f.parse(args, c)
	if err != nil {
		return err
	}
	if len(paths) > 0 {
		return badInput("simulate reads no files, and got %q. Name its folder with --out.", paths[0])
	}
	if f.isGiven("example") {
		return writeExample(ctx, f, *example, *out, c)
	}
	if err := chosen.applyTo(&plan); err != nil {
		return err
	}
	design, err := plan.Design()
	if err != nil {
		return badInput("%w.", err)
	}
	if err := makeFolder(*out); err != nil {
		return err
	}
	entries, err := os.ReadDir(*out)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), "_timeseries.tsv") {
			return badInput("%s: It already holds runs, which would be overwritten or mixed with the new ones. Choose a new folder.", *out)
		}
	}

	bar, written := newBar(c.log, "Simulating"), 0
	err = simulate.Write(ctx, design, f.newPool(), func(name string, data []byte) error {
		written++
		bar.show(written, design.Runs+1)
		return writeFile(*out, name, func(w io.Writer) error {
			_, err := w.Write(data)
			return err
		})
	})
	bar.close()
	if err == nil {
		say(c.out, "Wrote %s and their truth to %s. The paper analyses them with --window 20 --communities 6.", words.Count(design.Runs, "run"), *out)
	}
	return err
}
