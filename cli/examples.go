package main

import (
	"context"
	"io"
	"os"

	"brainstates/core/simulate"
	"brainstates/internal/phantom"
)

// writeExample writes the files of one of the manual's examples.
func writeExample(ctx context.Context, f *flags, name, out string, c console) error {
	for _, o := range simulate.AllOptions() {
		if f.isGiven(o.FlagName()) {
			return badInput("an example is fixed, so --%s has no effect on it. Leave out that flag, or --example.", o.FlagName())
		}
	}
	if entries, _ := os.ReadDir(out); len(entries) > 0 { // it need not exist
		return badInput("%s: It holds files, which would be overwritten or mixed with the example's. Choose a new folder.", out)
	}
	save := func(name string, data []byte) error {
		return writeFile(out, name, func(w io.Writer) error {
			_, err := w.Write(data)
			return err
		})
	}
	write := map[string]func() error{
		"task":   func() error { return simulate.TaskExample(ctx, f.newPool(), save) },
		"groups": func() error { return simulate.GroupExample(ctx, f.newPool(), save) },
		"images": func() error { return phantom.Example(ctx, save) },
	}[name]
	if write == nil {
		return badInput("there is no example %q. Choose task, groups or images.", name)
	}
	if err := makeFolder(out); err != nil {
		return err
	}
	if err := write(); err != nil {
		return err
	}
	say(c.out, "Wrote the simulated example to %s.", out)
	return nil
}
