package main

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/pool"
	"brainstates/internal/keep"
	"brainstates/internal/words"
)

// input holds the flags that say how files are read.
type input struct {
	chosen  *chosen[cohort.Options]
	options cohort.Options
	study   *keep.Study // if that is the input
}

func newInput(f *flags) *input { return &input{chosen: declare(f, cohort.AllOptions())} }

// sideFiles returns the options whose flags name a path.
func (in *input) sideFiles() []*cohort.Option[cohort.Options] {
	return slices.DeleteFunc(cohort.AllOptions(), func(o *cohort.Option[cohort.Options]) bool { return o.Form != "path" || !in.chosen.has(o.Name) })
}

// locate returns where the paths and the named side files lie, and puts those places in the options.
func (in *input) locate(paths []string) (fs.FS, []string, error) {
	if len(paths) == 0 {
		return nil, nil, badInput("no input was named. Give the files or folders that hold the time series.")
	}
	if _, err := os.Stat(in.options.Named.Confounds); err != nil && slices.Contains(cohort.Presets(), in.options.Named.Confounds) {
		return nil, nil, badInput("--confounds names a file. To regress a preset out, use --regress %s.", in.options.Named.Confounds)
	}
	named, typed := len(paths), in.options
	sides := slices.DeleteFunc(in.sideFiles(), func(o *cohort.Option[cohort.Options]) bool { return o.Text(typed) == "" })
	for _, o := range sides {
		paths = append(paths, o.Text(typed))
	}
	fsys, inside, err := mount(paths)
	if err != nil {
		return nil, nil, err
	}
	if in.study != nil {
		fsys, inside = in.study.Files, slices.Collect(maps.Keys(in.study.Files))
		named = len(inside)
	}
	for i, o := range sides {
		_ = o.Set(&in.options, inside[named+i]) // any text is a path
	}
	// A side file that lies among the paths was not given twice.
	inside = append(inside[:named:named], slices.DeleteFunc(inside[named:], func(side string) bool {
		return slices.ContainsFunc(inside[:named], func(given string) bool {
			return strings.HasPrefix(side+"/", given+"/") && !strings.Contains(side[len(given):], "/.")
		})
	})...)
	return fsys, inside, nil
}

func (in *input) read(ctx context.Context, paths []string, p *pool.Pool, c console) (*cohort.Cohort, error) {
	in.takePaper()
	typed := in.options
	fsys, inside, err := in.locate(paths)
	if err != nil {
		return nil, err
	}
	bar := newBar(c.log, "Reading")
	defer bar.close()
	in.options.Pool, in.options.Progress = p, bar.show
	read, err := cohort.Read(ctx, fsys, inside, in.options)
	if err != nil {
		return nil, badInput("%w", err)
	}
	bar.close()
	advise(c, read)
	if in.study != nil {
		return read, nil
	}
	if err := checkUse(read, typed, in.options.Named); err != nil {
		printNotices(c, read.Notices())
		return nil, err
	}
	return read, nil
}

// readWhole is like read. It prints the notices, and stops if a file was refused or a choice is open.
func (in *input) readWhole(ctx context.Context, paths []string, p *pool.Pool, skipBad bool, c console) (*cohort.Cohort, error) {
	read, err := in.read(ctx, paths, p, c)
	if err != nil {
		return nil, err
	}
	return read, in.checkWhole(read, len(read.Runs()), skipBad, c)
}

// reading is a cohort, or the images of a task.
type reading interface {
	Notices() []cohort.Notice
	Selections() []cohort.Selection
}

func (in *input) checkWhole(read reading, runs int, skipBad bool, c console) error {
	if refused := printNotices(c, read.Notices()); refused > 0 && runs > 0 && !skipBad {
		return badInput("%s refused, so nothing was analysed. Mend that, or add --skip-bad to go on with %s.", words.Count(refused, "file"), words.Count(runs, "run"))
	}
	for _, s := range read.Selections() {
		if !s.Asked && in.study == nil { // a page shows what it has picked
			return badInput("nothing was analysed, as the %s is not chosen. Add --select %[1]s=%s, or another.", s.Key, s.Chosen)
		}
	}
	return nil
}

// readSessionsFor selects all sessions if that column is theirs, unless some are chosen.
func (in *input) readSessionsFor(column string) {
	if column == "ses" && in.options.Select["ses"] == "" {
		in.options.Select = maps.Collect(maps.All(in.options.Select))
		in.options.Select["ses"] = "all"
	}
}

// checkUse refuses a side file that was named and did not serve. typed has the paths as they were given, and sides as they were read.
func checkUse(read *cohort.Cohort, typed cohort.Options, sides cohort.Named) error {
	unused := func(place string, uses ...string) bool {
		served := slices.ContainsFunc(read.Files(), func(f cohort.File) bool { return f.IsAt(place) && slices.Contains(uses, f.Use) })
		return place != "" && len(read.Runs()) > 0 && !served
	}
	named, regions := typed.Named, typed.Regions.Atlas+typed.Regions.Spheres+typed.Regions.Peaks
	switch {
	case regions != "" && read.Images().Extraction == nil:
		return badInput("%s: It gives no regions.", regions)
	case named.Events != "" && (len(read.Events()) == 0 || unused(sides.Events, "events")):
		return badInput("%s: It gives no events. Name one table with the columns onset and duration, in seconds.", named.Events)
	case typed.Regions.Atlas != "" && unused(sides.Nodes, "names"):
		return badInput("%s: It does not name the atlas’s regions. Name a text table or a workbook with each region’s label and name.", named.Nodes)
	case unused(sides.Nodes, "coordinates", "names", "networks"):
		return badInput("%s: It does not place the nodes. Name one table with the columns name, x, y and z, and a row for each node.", named.Nodes)
	case unused(sides.Confounds, "confounds"):
		return badInput("%s: It gives no run its confounds. Name a table with a row for each frame, which is named like its run.", named.Confounds)
	case unused(sides.Participants, "participants"):
		return badInput("%s: It gives no run its participant. Name a table with the column participant_id, and a row for each subject.", named.Participants)
	}
	return nil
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
