package main

import (
	"cmp"
	"errors"
	"flag"
	"io"
	"runtime"
	"strings"

	"brainstates/core/pool"
)

// flags is a command's flag set, which takes flags before and after its paths.
type flags struct {
	*flag.FlagSet
	synopsis string
	workers  int
	// arguments holds what stands for the value of each declared option's flag.
	arguments map[string]string
}

func newFlags(command, synopsis string) *flags {
	f := &flags{FlagSet: flag.NewFlagSet(command, flag.ContinueOnError), synopsis: synopsis, arguments: map[string]string{}}
	f.SetOutput(io.Discard)
	f.IntVar(&f.workers, "workers", runtime.GOMAXPROCS(0), "`number` of threads; results do not depend on it")
	return f
}

func (f *flags) isGiven(name string) (given bool) {
	f.Visit(func(one *flag.Flag) { given = given || one.Name == name })
	return given
}

// parse returns the arguments that are not flags.
func (f *flags) parse(args []string, c console) (paths []string, err error) {
	for len(args) > 0 {
		if err := f.Parse(args); errors.Is(err, flag.ErrHelp) {
			f.help(c.out)
			return nil, err
		} else if err != nil {
			return nil, badInput("%s. See brainstates %s --help.", strings.Replace(err.Error(), " -", " --", 1), f.Name())
		}
		if taken := len(args) - f.NArg(); f.NArg() == 0 || (taken > 0 && args[taken-1] == "--") {
			paths = append(paths, f.Args()...)
			break
		}
		paths, args = append(paths, f.Arg(0)), f.Args()[1:]
	}
	if f.workers < 1 || f.workers > 4096 {
		return nil, badInput("--workers is %d. Choose from 1 to 4096.", f.workers)
	}
	return paths, nil
}

func (f *flags) help(w io.Writer) {
	say(w, "brainstates %s %s\n", f.Name(), f.synopsis)
	f.VisitAll(func(one *flag.Flag) {
		value, meaning := flag.UnquoteUsage(one)
		if one.DefValue != "" && one.DefValue != "false" {
			meaning += " (default " + one.DefValue + ")"
		}
		say(w, "  --%-26s %s", one.Name+" "+strings.ToUpper(cmp.Or(f.arguments[one.Name], value)), meaning)
	})
}

func (f *flags) newPool() *pool.Pool {
	workers := make([]pool.Worker, f.workers)
	for i := range workers {
		workers[i] = pool.NewWorker()
	}
	return pool.New(workers...)
}
