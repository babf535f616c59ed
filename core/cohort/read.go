package cohort

import (
	"context"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strconv"

	"brainstates/core/internal/sched"
	"brainstates/core/internal/source"
	"brainstates/core/pool"
)

// Options steer Read. The zero value guesses everything and uses every core.
type Options struct {
	// Layout is "frames-by-nodes" or "nodes-by-frames", or empty to guess.
	Layout string
	// Header is "yes" or "no": whether text begins with a row of names. Empty guesses.
	Header string
	Pool   *pool.Pool
	// Progress, if set, is called as files are read. The total may grow.
	Progress func(done, total int)
}

// Read reads the files at or below the paths in fsys, which must stay unchanged
// while the cohort is in use. The order of the paths does not matter.
//
// A bad file is no error: it gets a notice of level [Error], and the cohort holds
// the rest, which may be no run at all. If a file's [fs.FileInfo] has a method
// Version() string, whose value changes with its content, a pool reads it only once.
func Read(ctx context.Context, fsys fs.FS, paths []string, options Options) (*Cohort, error) {
	if !slices.Contains([]string{"", source.FramesByNodes, source.NodesByFrames}, options.Layout) {
		return nil, fmt.Errorf("the layout is %s or %s, not %q", source.FramesByNodes, source.NodesByFrames, options.Layout)
	}
	if !slices.Contains([]string{"", source.HeaderYes, source.HeaderNo}, options.Header) {
		return nil, fmt.Errorf("the header choice is yes or no, not %q", options.Header)
	}
	r := &reader{fsys: fsys, options: options}
	var files []*entry
	for _, name := range list(fsys, paths) {
		files = append(files, &entry{path: name, ref: source.FileRef(name, source.Choices{Layout: options.Layout, Header: options.Header})})
	}
	if err := r.survey(ctx, files); err != nil {
		return nil, err
	}
	entries := joinRegions(withoutOutputs(files))
	nameEntries(entries)
	entries = splitArrays(entries)
	if err := r.survey(ctx, entries); err != nil {
		return nil, err
	}
	return assemble(fsys, entries), nil
}

// entry is a file, a folder of regions, or one run of an array.
type entry struct {
	path, name string
	ref        source.Ref
	found      *source.Finding // nil until surveyed
	inputs     []Input         // its files
	run        *source.Run     // once assembled, if it is one
}

type reader struct {
	fsys        fs.FS
	options     Options
	done, total int
}

// survey fills in the findings that the entries lack.
func (r *reader) survey(ctx context.Context, entries []*entry) error {
	entries = slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return e.found != nil })
	tasks := make([]sched.Task[source.Request], len(entries))
	for i, e := range entries {
		version := r.version(e.ref.Files)
		tasks[i] = sched.Task[source.Request]{Input: source.Request{Ref: e.ref, Version: version}, Files: e.ref.Files, Reusable: version != ""}
	}
	r.total += len(tasks)
	return sched.Map(ctx, r.options.Pool, r.fsys, source.Survey, tasks, func(i int, found source.Finding) error {
		entries[i].found = &found
		if r.done++; r.options.Progress != nil {
			r.options.Progress(r.done, r.total)
		}
		return nil
	})
}

// version joins the files' versions, or is empty if one has none. Size and time
// would not do: arrays of one shape from one archive share both.
func (r *reader) version(files []string) (all string) {
	for _, name := range files {
		info, _ := fs.Stat(r.fsys, name) // reading it reports the error
		versioned, ok := info.(interface{ Version() string })
		if !ok {
			return ""
		}
		all += versioned.Version() + "/"
	}
	return all
}

// withoutOutputs drops what an earlier analysis wrote beside its result.json.
func withoutOutputs(files []*entry) []*entry {
	outputs := map[string]bool{}
	for _, e := range files {
		if e.found.Result {
			for _, name := range []string{"report.html", "tables", "figures", "brainnet", "circos"} {
				outputs[path.Join(path.Dir(e.path), name)] = true
			}
		}
	}
	return slices.DeleteFunc(files, func(e *entry) bool { return outputs[e.path] || outputs[path.Dir(e.path)] })
}

// joinRegions puts one entry in place of the files of each folder that has one
// series a file and no whole run. Its refused files go with them, so that a bad
// region refuses the run and does not just vanish from it.
func joinRegions(files []*entry) []*entry {
	singles, mixed := map[string]int{}, map[string]bool{}
	for _, e := range files {
		dir := path.Dir(e.path)
		if e.found.Single {
			singles[dir]++
		}
		mixed[dir] = mixed[dir] || e.found.Run != nil || e.found.Planes > 0
	}
	var entries []*entry
	folders := map[string]*entry{}
	for _, e := range files {
		dir := path.Dir(e.path)
		e.inputs = []Input{{path.Base(e.path), e.found.Checksum}}
		region := e.found.Single || (e.found.Problem != nil && !e.found.Problem.Unrelated)
		switch {
		case !region || singles[dir] < 2 || mixed[dir]:
			entries = append(entries, e)
		case folders[dir] == nil:
			folders[dir] = &entry{path: dir, ref: source.FileRef(e.path, e.ref.Choices), inputs: e.inputs}
			entries = append(entries, folders[dir])
		default:
			folders[dir].ref.Files = append(folders[dir].ref.Files, e.path)
			folders[dir].inputs = append(folders[dir].inputs, e.inputs...)
		}
	}
	return entries
}

func nameEntries(entries []*entry) {
	paths := make([]string, len(entries))
	for i, e := range entries {
		paths[i] = e.path
	}
	names := shortNames(paths)
	for _, e := range entries {
		e.name = names[e.path]
		for i := range e.inputs {
			if e.inputs[i].Name = e.name + "/" + e.inputs[i].Name; len(e.inputs) == 1 {
				e.inputs[i].Name = e.name
			}
		}
	}
	slices.SortFunc(entries, func(a, b *entry) int { return compareNatural(a.name, b.name) })
}

// splitArrays puts an entry a run in place of each three-dimensional array.
func splitArrays(entries []*entry) (split []*entry) {
	for _, e := range entries {
		if e.found == nil || e.found.Planes == 0 {
			split = append(split, e)
			continue
		}
		for plane := range e.found.Planes {
			run := &entry{path: e.path, name: fmt.Sprintf("%s#%0*d", e.name, len(strconv.Itoa(e.found.Planes)), plane+1), ref: e.ref, inputs: e.inputs}
			run.ref.Plane = plane
			split = append(split, run)
		}
	}
	return split
}
