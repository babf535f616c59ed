// Brainstates finds change points and states in fMRI time series, from a shell.
// See docs/command.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"brainstates/core/study"
)

const usage = `brainstates finds when the brain's networks change, in fMRI time series.

  brainstates run --out DIR PATH...   analyse runs, and write the results to DIR
  brainstates run --cache DIR PATH... do those runs' own work, for a later run to gather
  brainstates inspect PATH...         show how files are read
  brainstates simulate --out DIR      write a cohort whose changes are known
  brainstates activation --out DIR --contrast 'A - B' PATH...
                                      find a task's regions in images
  brainstates protocol --out FILE PATH...
                                      fix how several sites measure, or a reference for single runs
  brainstates summarise --out FILE --protocol FILE --site NAME PATH...
                                      answer a protocol's question at one site
  brainstates combine --out DIR FILE...
                                      join the sites' summaries in one result
  brainstates BIDS_DIR OUT_DIR participant|group [--participant-label LABEL...]
                                      run as a BIDS app, with the flags of run
  brainstates --version               print the release

A PATH is a file, a folder or a zip. "brainstates run --help" lists a command's flags.
`

// console is where a command writes. Results go to out; notices and progress to log.
type console struct{ out, log io.Writer }

// say writes a line. A console that cannot be written to has nowhere to report that.
func say(w io.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format+"\n", args...) }

// inputError is bad input or usage: the user can mend it.
type inputError struct{ error }

func badInput(format string, args ...any) error { return inputError{fmt.Errorf(format, args...)} }

func main() {
	ctx, stop := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		if <-signals == syscall.SIGTERM {
			stop(errTerminated)
		}
		stop(nil)
	}()
	os.Exit(execute(ctx, os.Args[1:], console{os.Stdout, os.Stderr}))
}

var errTerminated = errors.New("terminated")

// execute runs a command line and returns its exit code.
func execute(ctx context.Context, args []string, c console) int {
	if len(args) == 0 {
		say(c.log, "%s", usage)
		return 2
	}
	var err error
	switch args[0] {
	case "run":
		err = runCommand(ctx, args[1:], c)
	case "inspect":
		err = inspectCommand(ctx, args[1:], c)
	case "simulate":
		err = simulateCommand(ctx, args[1:], c)
	case "activation":
		err = activationCommand(ctx, args[1:], c)
	case "protocol":
		err = protocolCommand(ctx, args[1:], c)
	case "summarise", "summarize":
		err = summariseCommand(ctx, args[1:], c)
	case "combine":
		err = combineCommand(args[1:], c)
	case "version", "-version", "--version":
		say(c.out, "brainstates %s", study.Version)
	case "help", "-h", "-help", "--help":
		say(c.out, "%s", usage)
	default:
		if isBIDSForm(args) {
			err = bidsCommand(ctx, args, c)
		} else {
			err = badInput("there is no command %q.\n\n%s", args[0], usage)
		}
	}
	switch {
	case err == nil, errors.Is(err, flag.ErrHelp):
		return 0
	case errors.Is(context.Cause(ctx), errTerminated):
		say(c.log, "brainstates: terminated.")
		return 143
	case ctx.Err() != nil:
		say(c.log, "brainstates: interrupted.")
		return 130
	}
	say(c.log, "brainstates: %v", err)
	if _, bad := errors.AsType[inputError](err); bad {
		return 2
	}
	return 1
}
