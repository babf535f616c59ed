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
	f, design := newFlags("simulate", "--out DIR"), simulate.Defaults()
	out := f.String("out", "", "a new or empty `dir`ectory for the files")
	f.IntVar(&design.Runs, "runs", design.Runs, "`number` of runs")
	f.IntVar(&design.Nodes, "node-count", design.Nodes, "`number` of nodes")
	f.Float64Var(&design.SNR, "snr", design.SNR, "signal-to-noise ratio in `dB`")
	frames, changes, communities := f.Int("frames", 180, "`number` of frames in a run"), []int{20, 50, 80, 100, 130, 160}, []int(nil)
	f.numbers(&changes, "change-points", "the last `frames` before each change, or \"\" for none (default 20,50,80,100,130,160)")
	f.numbers(&communities, "segment-communities", "the `numbers` of communities: one for each segment, or one for all (default 3,4,5,3,5,4 in turn)")
	f.IntVar(&design.Varied, "varied", design.Varied, "`number` of nodes that each run relabels at random in each segment")
	f.Float64Var(&design.ResponseTR, "response-tr", 0, "convolve with a haemodynamic response, at this TR in `seconds`; 0 for none")
	f.Uint64Var(&design.Seed, "seed", design.Seed, "`number` that fixes every random choice")
	paths, err := f.parse(args, c)
	if err != nil {
		return err
	}
	if len(paths) > 0 {
		return badInput("simulate reads no files, and got %q. Name its folder with --out.", paths[0])
	}
	if design.Segments, err = simulate.Split(*frames, changes, communities); err == nil {
		err = design.Check()
	}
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
