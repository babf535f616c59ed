package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"brainstates/core/pool"
	"brainstates/core/report"
	"brainstates/core/sites"
)

// siteWork shows its progress in a bar, which the caller closes.
func siteWork(workers *pool.Pool, c console) (sites.Work, func()) {
	bar := newBar(c.log, "Measuring")
	return sites.Work{Pool: workers, Progress: func(doing string, share float64) {
		bar.describe(doing)
		bar.show(int(1000*share), 1000)
	}}, bar.close
}

func protocolCommand(ctx context.Context, args []string, c console) error {
	f := newFlags("protocol", "--out FILE PATH...")
	in, chosen, plan := newInput(f), declare(f, sites.AllOptions()), sites.DefaultPlan()
	out := f.String("out", "", "the `file` for the protocol, such as protocol.json")
	skipBad := f.Bool("skip-bad", false, "use the other runs when some files are refused")
	paths, err := in.parse(ctx, f, args, c)
	if err != nil {
		return err
	}
	if err := cmp.Or(chosen.applyTo(&plan), checkOutgoing(*out, "protocol")); err != nil {
		return err
	}
	column, _, _ := strings.Cut(plan.Reference, ":")
	in.readSessionsFor(column)
	if plan.Question != nil {
		in.readSessionsFor(plan.Question.Column)
	}
	workers := f.newPool()
	read, err := in.readWhole(ctx, paths, workers, *skipBad, c)
	if err != nil {
		return err
	}
	work, finish := siteWork(workers, c)
	file, err := sites.MakeProtocol(ctx, read, plan, work)
	finish()
	if err != nil {
		return badInput("%w", err)
	}
	return saveOutgoing(file, *out, c)
}

func summariseCommand(ctx context.Context, args []string, c console) error {
	f := newFlags("summarise", "--out FILE --protocol FILE --site NAME PATH...")
	in := newInput(f)
	out := f.String("out", "", "the `file` for the summary, such as summary.json")
	protocolFile := f.String("protocol", "", "the `file` that the lead site sent")
	site := f.String("site", "", "this site's `name`, which the summary holds")
	skipBad := f.Bool("skip-bad", false, "use the other runs when some files are refused")
	paths, err := in.parse(ctx, f, args, c)
	if err != nil {
		return err
	}
	if *protocolFile == "" || *site == "" {
		return badInput("a summary needs the lead site's file and this site's name. Give --protocol FILE and --site NAME.")
	}
	if err := checkOutgoing(*out, "summary"); err != nil {
		return err
	}
	protocol, err := in.follow(*protocolFile)
	if err != nil {
		return err
	}
	if protocol.Question != nil {
		in.readSessionsFor(protocol.Question.Column)
	}
	workers := f.newPool()
	read, err := in.readWhole(ctx, paths, workers, *skipBad, c)
	if err != nil {
		return err
	}
	work, finish := siteWork(workers, c)
	file, err := sites.Summarise(ctx, read, protocol, *site, work)
	finish()
	if err != nil {
		return badInput("%w", err)
	}
	return saveOutgoing(file, *out, c)
}

// follow opens a protocol, and has the files cleaned as it says.
func (in *input) follow(name string) (*sites.Protocol, error) {
	fsys, inside, err := mount([]string{name})
	if err != nil {
		return nil, err
	}
	protocol, err := sites.OpenProtocol(fsys, inside[0])
	if err == nil {
		in.options, err = sites.Follow(protocol, in.options)
	}
	if err != nil {
		return nil, badInput("%w", err)
	}
	return protocol, nil
}

// checkOutgoing finds out before any work whether a file of that kind can be written, and would replace no other.
func checkOutgoing(name, kind string) error {
	if name == "" {
		return badInput("no output file was named. Add --out %s.json.", kind)
	}
	if file, err := os.Open(name); err == nil {
		head, err := io.ReadAll(io.LimitReader(file, 100))
		if errors.Join(err, file.Close()) != nil || (len(head) > 0 && !bytes.Contains(head, []byte("brainstates "+kind))) {
			return badInput("%s: It exists, and is no %s. Name another file.", name, kind)
		}
	}
	return makeFolder(filepath.Dir(name))
}

func saveOutgoing(file *sites.Outgoing, name string, c console) error {
	printNotices(c, file.Notices)
	if err := writeFile(filepath.Dir(name), filepath.Base(name), func(w io.Writer) error {
		_, err := w.Write(file.Text)
		return err
	}); err != nil {
		return err
	}
	say(c.out, "Wrote %s. It is text: read it before you send it. It holds", name)
	for _, part := range file.Contents {
		say(c.out, "  %s: %s", part[0], part[1])
	}
	say(c.out, "%s", file.Warning)
	return nil
}

func combineCommand(args []string, c console) error {
	f := newFlags("combine", "--out DIR FILE...")
	out := f.String("out", "", "the `dir`ectory for the results")
	paths, err := f.parse(args, c)
	if err != nil {
		return err
	}
	if len(paths) == 0 {
		return badInput("no summary was named. Give each site's file.")
	}
	fsys, inside, err := mount(paths)
	if err != nil {
		return err
	}
	combined, refusals := sites.Combine(fsys, inside)
	if refusals != nil {
		return badInput("nothing was combined.\n%w", errors.Join(refusals...))
	}
	if combined == nil {
		return badInput("there is only a protocol among the files. Give each site's summary.")
	}
	if _, err := os.Stat(filepath.Join(*out, "result.json")); err == nil && *out != "" {
		return badInput("%s: It holds another analysis, whose report would be replaced. Choose another folder.", *out)
	}
	if err := cmp.Or(checkNoActivation(*out), makeFolder(*out)); err != nil {
		return err
	}
	shown := report.Sites{Combined: combined}
	earlier, _ := fs.Glob(os.DirFS(*out), "figures/combined-*.svg") // the pattern is sound
	for _, file := range shown.Files() {
		if file.Name == descriptionName && describesOtherData(*out) {
			continue
		}
		if err := writeFile(*out, file.Name, file.Write); err != nil {
			return err
		}
		earlier = slices.DeleteFunc(earlier, func(name string) bool { return name == file.Name })
	}
	for _, name := range earlier {
		if err := os.Remove(filepath.Join(*out, name)); err != nil {
			return err
		}
	}
	printFindings(c, shown.Findings())
	say(c.out, "The results are in %s: start with report.html.", *out)
	return nil
}
