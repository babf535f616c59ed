package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"brainstates/core/cohort"
	"brainstates/internal/words"
)

type inspection struct {
	Runs        []inspectedRun     `json:"runs"`
	Nodes       []string           `json:"nodes"`
	Coordinates [][3]float64       `json:"coordinates,omitempty"`
	Files       []cohort.File      `json:"files"`
	Selections  []cohort.Selection `json:"selections,omitempty"`
	Events      []cohort.Event     `json:"events"`
	Notices     []cohort.Notice    `json:"notices"`
}

type inspectedRun struct {
	Name           string            `json:"name"`
	Subject        string            `json:"subject"`
	Frames         int               `json:"frames"`
	Nodes          int               `json:"nodes"`
	TR             float64           `json:"tr,omitzero"`
	MissingNodes   []int             `json:"missing_nodes"`
	ConstantNodes  []int             `json:"constant_nodes"`
	CensoredFrames []int             `json:"censored_frames"`
	Motion         []float64         `json:"motion,omitempty"`
	Reading        string            `json:"reading"`
	Regions        []inspectedRegion `json:"regions,omitempty"`
}

// inspectedRegion is one of those that were asked of an image. Without voxels it is no node.
type inspectedRegion struct {
	Name     string  `json:"name"`
	Voxels   int     `json:"voxels"`
	Coverage float64 `json:"coverage"`
}

func inspectCommand(ctx context.Context, args []string, c console) error {
	f := newFlags("inspect", "[--json] [--dump DIR] PATH...")
	in := newInput(f)
	asJSON := f.Bool("json", false, "print JSON")
	dump := f.String("dump", "", "write each run as read to this `dir`ectory, as TSV")
	cleaned := f.Bool("as-analysed", false, "dump runs as they are analysed: cleaned, with only the nodes in use")
	series := f.String("series", "", "write the series of images to this new `dir`ectory, as BIDS-style TSV with pictures of the regions")
	paths, err := in.parse(ctx, f, args, c)
	if err != nil {
		return err
	}
	read, err := in.read(ctx, paths, f.newPool(), c)
	if err != nil {
		return err
	}
	if *asJSON {
		err = printJSON(c.out, read)
	} else {
		err = printTable(c.out, read)
	}
	refused := printNotices(c, read.Notices())
	if err == nil && *dump != "" {
		err = dumpRuns(*dump, read.Runs(), *cleaned)
	}
	if err == nil && *series != "" {
		err = writeSeries(*series, read)
	}
	switch {
	case err != nil:
		return err
	case refused > 0:
		return badInput("%s refused.", words.Count(refused, "file"))
	case len(read.Inputs()) == 0, len(read.Runs()) == 0 && read.Images() != nil && read.Images().Runs > 0:
		return badInput("no time series was found.")
	}
	return nil
}

func printJSON(w io.Writer, read *cohort.Cohort) error {
	found := inspection{
		Runs: []inspectedRun{}, Nodes: append([]string{}, read.Nodes()...),
		Coordinates: read.Coordinates(), Files: append([]cohort.File{}, read.Files()...), Selections: read.Selections(),
		Events: append([]cohort.Event{}, read.Events()...), Notices: append([]cohort.Notice{}, read.Notices()...),
	}
	regions := map[string][]inspectedRegion{}
	if images := read.Images(); images != nil {
		for _, p := range images.Placements {
			for i, name := range images.Names {
				regions[p.Image] = append(regions[p.Image], inspectedRegion{name, p.Voxels[i], p.Coverage[i]})
			}
		}
	}
	for _, run := range read.Runs() {
		tr, _ := run.TR()
		found.Runs = append(found.Runs, inspectedRun{
			run.Name(), run.Subject(), run.Frames(), run.Nodes(), tr,
			run.MissingNodes(), run.ConstantNodes(), run.CensoredFrames(), run.Motion(), run.Reading(), regions[run.Name()],
		})
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(found)
}

func printTable(w io.Writer, read *cohort.Cohort) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	say(table, "FILE\tFRAMES\tNODES\tREAD AS")
	for _, run := range read.Runs() {
		say(table, "%s\t%d\t%d\t%s", run.Name(), run.Frames(), run.Nodes(), run.Reading())
	}
	for _, file := range read.Files() {
		if file.Runs != nil {
			say(table, "%s\t\t\t%s for %s", file.Name, file.Use, words.List(file.Runs, 2))
		} else if file.Use != "time series" {
			say(table, "%s\t\t\t%s", file.Name, file.Use)
		}
	}
	say(table, "%s, %s in use, %s.", words.Count(len(read.Runs()), "run"), words.Count(len(read.Nodes()), "node"), words.Count(len(read.Events()), "event"))
	return table.Flush()
}

func dumpRuns(dir string, runs []cohort.Run, cleaned bool) error {
	if err := makeFolder(dir); err != nil {
		return err
	}
	names, taken := make([]string, len(runs)), map[string]bool{}
	for i, run := range runs {
		stem := strings.NewReplacer("/", "_", `\`, "_", "#", "_").Replace(strings.TrimSuffix(run.Name(), ".tsv"))
		names[i] = stem + ".tsv"
		for n := 2; taken[strings.ToLower(names[i])]; n++ {
			names[i] = fmt.Sprintf("%s_%d.tsv", stem, n)
		}
		taken[strings.ToLower(names[i])] = true
		if err := checkNotInput(filepath.Join(dir, names[i]), run); err != nil {
			return err
		}
	}
	for i, run := range runs {
		write := run.WriteTSV
		if cleaned {
			write = run.WriteAnalysedTSV
		}
		if err := writeFile(dir, names[i], write); err != nil {
			return err
		}
	}
	return nil
}

// checkNotInput refuses to write over the file that the run is read from.
func checkNotInput(target string, run cohort.Run) error {
	absolute, _ := filepath.Abs(target) // on failure the Stat below finds nothing
	old, err := os.Stat(absolute)
	if err != nil {
		return nil
	}
	if own, err := os.Stat(filepath.Join(driveOf(absolute), run.Files()[0])); err == nil && os.SameFile(old, own) {
		return badInput("%s: It is an input file, and would be overwritten. Dump into another folder.", target)
	}
	return nil
}
