package main

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/pool"
	"brainstates/internal/keep"
	"brainstates/internal/words"
)

// input holds the flags that say how files are read.
type input struct {
	options                                cohort.Options
	events, nodes, confounds, participants string
	atlas, spheres, peaks                  string
	study                                  *keep.Study // if that is the input
}

// choiceFields maps the names of the choices about a file to where they are kept.
func choiceFields(c *cohort.Choices) map[string]*string {
	return map[string]*string{"layout": &c.Layout, "header": &c.Header, "index": &c.Index, "variable": &c.Variable, "axes": &c.Axes, "kind": &c.Kind, "encoding": &c.Encoding}
}

func newInput(f *flags) *input {
	in := &input{options: cohort.Options{For: map[string]cohort.Choices{}, Select: map[string]string{}}}
	o := &in.options
	f.StringVar(&o.Layout, "layout", "", "the `layout` of the values: frames-by-nodes or nodes-by-frames (default: guessed, with a notice)")
	f.StringVar(&o.Header, "header", "", "`yes|no`: whether text files begin with a row of names (default: guessed)")
	f.StringVar(&o.Index, "index", "", "`no`: no column of a text file counts the frames (default: guessed)")
	f.StringVar(&o.Variable, "variable", "", "the `name` of the array or sheet that holds the time series (default: guessed)")
	f.StringVar(&o.Axes, "axes", "", "the `order` of a 3-D array, such as runs-frames-nodes (default: guessed)")
	f.StringVar(&o.Encoding, "encoding", "", "the code `page` of text that is not Unicode: "+strings.Join(cohort.Encodings(), ", "))
	f.Func("for", "`file:choice=value`: one of those choices, or kind=series, for the files of that name or pattern; may be repeated", in.chooseFor)
	f.Func("select", "`key=value`s, such as task=wm,atlas=Gordon: which BIDS runs to read; a value of all mixes them", func(value string) error {
		for _, item := range words.Split(value) {
			key, chosen, _ := strings.Cut(item, "=")
			if o.Select[key] = chosen; chosen == "" {
				return errors.New("give a key and a value, such as task=wm")
			}
		}
		return nil
	})
	f.names(&o.Exclude, "exclude", "the `names` or numbers of nodes to leave out")
	f.BoolVar(&o.KeepNuisance, "keep-nuisance", false, "analyse columns such as GlobSig or WM as nodes")
	f.StringVar(&in.events, "events", "", "an events `file`, or a folder of FSL timing files, in place of any among the paths")
	f.StringVar(&in.nodes, "nodes", "", "a `file` of the nodes' names or MNI coordinates, likewise")
	f.StringVar(&in.confounds, "confounds", "", "a `file` or folder of confounds or head motion, likewise")
	f.StringVar(&in.participants, "participants", "", "a `file` with a row for each subject, as BIDS's participants.tsv, likewise")
	f.Func("tr", "`seconds` between frames, if no file states them; never assumed", func(value string) (err error) {
		if o.TR, err = strconv.ParseFloat(value, 64); err != nil || !(o.TR > 0) {
			return errors.New("give the TR in seconds, such as 0.72")
		}
		return nil
	})
	f.IntVar(&o.Cleaning.DropFirst, "drop-first", 0, "cleaning: leave out that many first `frames`")
	f.Float64Var(&o.Cleaning.MaxMotion, "max-motion", 0, "cleaning: censor frames with a larger displacement, in `mm`")
	f.BoolVar(&o.Cleaning.Detrend, "detrend", false, "cleaning: remove each node's linear trend")
	f.Float64Var(&o.Cleaning.HighPass, "high-pass", 0, "cleaning: remove what is slower, in `Hz`")
	f.Float64Var(&o.Cleaning.LowPass, "low-pass", 0, "cleaning: remove what is faster, in `Hz`")
	f.names(&o.Cleaning.Regress, "regress", "cleaning: regress out these `presets` of confounds: "+strings.Join(cohort.Presets(), ", "))
	in.regionFlags(f)
	return in
}

func (in *input) chooseFor(value string) error {
	rest, chosen, _ := strings.Cut(value, "=")
	at := strings.LastIndexByte(rest, ':')
	file := filepath.ToSlash(filepath.Clean(rest[:max(at, 0)]))
	choices := in.options.For[file]
	field := choiceFields(&choices)[rest[at+1:]]
	if at < 1 || field == nil {
		return errors.New("give a file, a choice and its value, such as sub-03.txt:layout=nodes-by-frames")
	}
	*field = chosen
	in.options.For[file] = choices
	return nil
}

func (in *input) read(ctx context.Context, paths []string, p *pool.Pool, c console) (*cohort.Cohort, error) {
	if len(paths) == 0 {
		return nil, badInput("no input was named. Give the files or folders that hold the time series.")
	}
	if _, err := os.Stat(in.confounds); err != nil && slices.Contains(cohort.Presets(), in.confounds) {
		return nil, badInput("--confounds names a file. To regress a preset out, use --regress %s.", in.confounds)
	}
	named := len(paths)
	sides, regions, places := &in.options.Named, &in.options.Regions, []*string{}
	in.takePaper()
	for i, side := range []string{in.events, in.nodes, in.confounds, in.participants, in.atlas, in.spheres, in.peaks} {
		if side != "" {
			paths, places = append(paths, side), append(places, []*string{&sides.Events, &sides.Nodes, &sides.Confounds, &sides.Participants, &regions.Atlas, &regions.Spheres, &regions.Peaks}[i])
		}
	}
	fsys, inside, err := mount(paths)
	if err != nil {
		return nil, err
	}
	if in.study != nil {
		fsys, inside = in.study.Files, slices.Collect(maps.Keys(in.study.Files))
		named = len(inside)
	}
	for i, place := range places {
		*place = inside[named+i]
	}
	// A side file that lies among the paths was not given twice.
	inside = append(inside[:named:named], slices.DeleteFunc(inside[named:], func(side string) bool {
		return slices.ContainsFunc(inside[:named], func(given string) bool {
			return strings.HasPrefix(side+"/", given+"/") && !strings.Contains(side[len(given):], "/.")
		})
	})...)
	bar := newBar(c.log, "Reading")
	defer bar.close()
	in.options.Pool, in.options.Progress = p, bar.show
	read, err := cohort.Read(ctx, fsys, inside, in.options)
	if err != nil {
		return nil, badInput("%w", err)
	}
	unused := func(place string, uses ...string) bool {
		return len(read.Runs()) > 0 && !slices.ContainsFunc(read.Files(), func(f cohort.File) bool { return f.IsAt(place) && slices.Contains(uses, f.Use) })
	}
	bar.close()
	advise(c, read)
	switch {
	case in.atlas+in.spheres+in.peaks != "" && read.Images().Extraction == nil:
		err = badInput("%s: It gives no regions.", in.atlas+in.spheres+in.peaks)
	case in.events != "" && (len(read.Events()) == 0 || unused(sides.Events, "events")):
		err = badInput("%s: It gives no events. Name one table with the columns onset and duration, in seconds.", in.events)
	case in.nodes != "" && regions.Atlas != "" && unused(sides.Nodes, "names"):
		err = badInput("%s: It does not name the atlas’s regions. Name a text table or a workbook with each region’s label and name.", in.nodes)
	case in.nodes != "" && unused(sides.Nodes, "coordinates", "names"):
		err = badInput("%s: It does not place the nodes. Name one table with the columns name, x, y and z, and a row for each node.", in.nodes)
	case in.confounds != "" && unused(sides.Confounds, "confounds"):
		err = badInput("%s: It gives no run its confounds. Name a table with a row for each frame, which is named like its run.", in.confounds)
	case in.participants != "" && unused(sides.Participants, "participants"):
		err = badInput("%s: It gives no run its participant. Name a table with the column participant_id, and a row for each subject.", in.participants)
	default:
		return read, nil
	}
	printNotices(c, read.Notices())
	return nil, err
}

// mount returns the drive that holds the paths, and where they lie on it.
func mount(paths []string) (fsys fs.FS, inside []string, err error) {
	absolute := make([]string, len(paths))
	for i, name := range paths {
		if _, err := os.Stat(name); err != nil {
			return nil, nil, badInput("%s: It cannot be opened (%v). Check the path.", name, errors.Unwrap(err))
		}
		if absolute[i], err = filepath.Abs(name); err != nil {
			return nil, nil, err
		}
	}
	root := driveOf(absolute[0])
	for i, name := range absolute {
		relative, err := filepath.Rel(root, name)
		if err != nil {
			return nil, nil, badInput("%s: It is on another drive than %s. Put the input on one drive.", paths[i], paths[0])
		}
		inside = append(inside, filepath.ToSlash(relative))
	}
	return os.DirFS(root), inside, nil
}

func driveOf(absolute string) string {
	return filepath.VolumeName(absolute) + string(filepath.Separator)
}

// printNotices prints the notices, and returns how many files were refused.
func printNotices(c console, notices []cohort.Notice) (refused int) {
	for _, notice := range notices {
		say(c.log, "%s: %s", notice.Level, notice.Message)
		if notice.Level == cohort.Error {
			refused++
		}
	}
	return refused
}
