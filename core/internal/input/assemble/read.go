package assemble

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"brainstates/core/internal/format"
	"brainstates/core/internal/input/bids"
	"brainstates/core/internal/input/imaging"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
	"brainstates/core/pool"
)

// Read reads the files at or below the paths, as cohort.Read describes.
func Read(ctx context.Context, fsys fs.FS, paths []string, options Options) (*Cohort, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	if options.Pool == nil {
		options.Pool = pool.New() // one for both readings
	}
	options.Regions.Atlas, options.Regions.Peaks = storage.StandingFor(options.Regions.Atlas), storage.StandingFor(options.Regions.Peaks)
	first := newReader(fsys, options, options.Regions.kinds() != nil)
	c, err := first.read(ctx, paths)
	if err != nil || first.imaging || first.hasSeries || c.Images == nil || c.Results != nil {
		return c, err
	}
	// Without time series, it is the images that are meant.
	second, err := newReader(fsys, options, true).read(ctx, paths)
	if err == nil && len(c.Runs) > 0 && (second.Images == nil || second.Images.Runs == 0) {
		return c, nil
	}
	return second, err
}

func newReader(fsys fs.FS, options Options, imaging bool) *reader {
	return &reader{files: &source.Files{FS: fsys}, options: options, cohort: &Cohort{Cleaning: options.Cleaning}, imaging: imaging, regions: options.Regions}
}

func (r *reader) read(ctx context.Context, paths []string) (*Cohort, error) {
	names, twice, tooDeep := list(r.files.FS, paths)
	for _, name := range twice {
		r.notices.add(path.Base(name), notice.GivenTwice())
	}
	given := map[string]bool{}
	for _, name := range paths {
		given[name] = true
	}
	anyFolder := slices.ContainsFunc(names, func(name string) bool { return !given[name] })
	var entries []*entry
	for _, name := range withTableOfAtlas(r.files.FS, withHeaders(r.files.FS, names), r.options) {
		sched.Yield()
		e := newEntry(name)
		e.ref.Extracted, e.singledOut = r.inMemory[name] != nil, anyFolder && given[name]
		if slices.Contains(tooDeep, name) {
			e.found, e.hidesFiles = &source.Finding{Problem: notice.NestedTooDeep(maxDepth)}, true
		} else if !utf8.ValidString(name) && (format.MayHoldSeries(name) || format.IsImage(name)) {
			e.path = strings.ToValidUTF8(e.path, "\ufffd")
			e.found, e.hidesFiles = &source.Finding{Problem: notice.NameNotUnicode()}, true
		}
		entries = append(entries, e)
	}
	entries, err := r.unpack(ctx, entries)
	for _, e := range entries {
		if format.IsImage(e.path) || format.IsPairedValues(e.path) {
			r.imagePaths = append(r.imagePaths, e.path)
		}
	}
	entries = joinPairs(entries, r.imaging)
	if err == nil && r.imaging {
		err = r.probe(ctx, entries)
	}
	if err != nil {
		return nil, err
	}
	entries = r.selectAmong(entries)
	r.applyChoices(entries)
	skipBySuffix(entries)
	if r.imaging && !r.headersOnly {
		if err := r.openVolume(ctx, entries); err != nil {
			return nil, err
		}
	}
	for _, e := range entries {
		if e.isImageRun() && e.found != nil { // the selection has skipped it
			e.volumes = 0
		}
	}
	if err := r.survey(ctx, entries); err != nil {
		return nil, err
	}
	entries = joinRegions(withoutOutputs(entries))
	sched.Yield()
	nameEntries(entries)
	entries = splitParts(entries)
	for range 2 {
		if err := r.survey(ctx, entries); err != nil {
			return nil, err
		}
		settleLayouts(entries)
	}
	r.hasSeries = slices.ContainsFunc(entries, (*entry).isLikelySeries)
	if r.headersOnly {
		r.takeHeaders(entries)
		shortenNames(entries)
		return r.cohort, r.assemble(ctx, entries)
	}
	if r.imaging {
		if err := r.extract(ctx, entries); err != nil {
			return nil, err
		}
	}
	skipCopies(entries)
	sched.Yield()
	r.keepFamily(entries)
	sched.Yield()
	shortenNames(entries)
	return r.cohort, r.assemble(ctx, entries)
}

// isLikelySeries reports whether a file speaks for reading tables and not images.
func (e *entry) isLikelySeries() bool {
	return e.bids.IsSeries() || (e.isLongRun() && !e.kinship().stray && (e.found.Run == nil || !e.found.Run.Stepped))
}

// entry is a file, a folder of regions, or one run of a file of several.
type entry struct {
	header     imaging.Header // of an image
	path, name string
	bids       bids.Name
	ref        source.Ref
	found      *source.Finding // nil until surveyed
	whole      *source.Finding // of its file, if it is one run of that
	inputs     []Input         // its files
	run        *source.Run     // once assembled, if it is one
	// use says in words what became of it. It is empty for a file that was not used.
	use string
	// serves names the runs that a side file went to.
	serves []string
	// part is what its name has beyond its file's, such as #2.
	part string
	kin  *kinship // once it is needed
	// wasRead says that its bytes were looked at, and isStray that it was skipped for being unlike the runs.
	wasRead, isStray bool
	// singledOut says that the user has named it beside a folder, and so means it.
	singledOut bool
	// hidesFiles says that it could not be opened, and may be a folder of runs.
	hidesFiles bool
	// turned says that the other files have settled that its rows are nodes.
	turned bool
	clock  clock // of a run

	// Of an image: its volumes if it was opened, its regions if it gives those, and its series if it is a run.
	volumes  int
	halfPair bool // it lacks its .hdr or its .img
	isMatrix bool // it has only two dimensions, and is read as a table
	regions  *imaging.Regions
	series   source.Ref
}

// combinedCensor matches the end of the name under which AFNI joins its censor files. Its number counts those, and no run.
var combinedCensor = regexp.MustCompile(`_combined_\d\.`)

func newEntry(file string) *entry {
	clean := path.Clean(file)
	return &entry{path: clean, bids: bids.Parse(combinedCensor.ReplaceAllString(clean, "_combined.")), ref: source.FileRef(file, timeseries.Choices{})}
}

type reader struct {
	files       *source.Files
	options     Options
	done, total int
	notices     noticeList
	cohort      *Cohort
	// imaging says that images are opened, and hasSeries that the other files hold time series.
	imaging, hasSeries bool
	// headersOnly says that images are runs as they are, and that only their headers are read.
	headersOnly bool
	regions     Regions // as chosen or guessed
	manyAtlases bool
	namer       *entry // the table that goes with the atlas
	sureOfNamer bool   // it was chosen, or is named like the atlas
	images      Images
	imageRuns   []ImageRun
	inMemory    map[string][]byte // the runs that were given as slices
	imagePaths  []string          // of all, before any selection
}

func (r *reader) advance(steps int) {
	r.done += steps
	if r.options.Progress != nil {
		r.options.Progress(r.done, r.total)
	}
}

// survey fills in the findings that the entries lack.
func (r *reader) survey(ctx context.Context, entries []*entry) error {
	entries = slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return e.found != nil })
	tasks := make([]sched.Task[source.Request], len(entries))
	for i, e := range entries {
		files := storage.Outer(e.ref.Files)
		version := r.version(files)
		tasks[i] = sched.Task[source.Request]{Input: source.Request{Ref: e.ref, Version: version}, Files: files, Reusable: version != "", Group: e.ref.Stamp}
	}
	r.total += len(tasks)
	return sched.Map(ctx, r.options.Pool, r.files.FS, source.Survey, tasks, func(i int, found source.Finding) error {
		entries[i].found, entries[i].wasRead = &found, format.MayHoldSeries(entries[i].path)
		r.advance(1)
		return nil
	})
}

// version joins the files' versions, or is empty if one has none. Size and time
// would not do: arrays of one shape from one archive share both.
func (r *reader) version(files []string) (all string) {
	for _, name := range files {
		info, _ := fs.Stat(r.files.FS, name) // reading it reports the error
		versioned, ok := info.(interface{ Version() string })
		if !ok {
			return ""
		}
		all += versioned.Version() + "/"
	}
	return all
}

// unpack puts an entry a member in place of each zip archive.
func (r *reader) unpack(ctx context.Context, entries []*entry) (unpacked []*entry, err error) {
	if err := r.survey(ctx, slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return !format.IsArchive(e.path) })); err != nil {
		return nil, err
	}
	for _, e := range entries {
		if e.found == nil || e.found.Members == nil {
			unpacked = append(unpacked, e)
			continue
		}
		for _, name := range slices.SortedFunc(slices.Values(e.found.Members), compareNatural) {
			member := newEntry(e.path + storage.InArchive + name)
			member.ref.Stamp = e.found.Checksum
			unpacked = append(unpacked, member)
		}
	}
	return unpacked, nil
}

func (r *reader) applyChoices(entries []*entry) {
	exact, used := map[string]bool{}, map[string]bool{}
	for _, e := range entries {
		exact[e.path] = true
	}
	keys, names := slices.Sorted(maps.Keys(r.options.For)), shortNames(entries)
	for _, e := range entries {
		choices := r.options.Choices
		for _, key := range keys {
			if applies(key, e.path, exact) || (key == names[e.path] && !exact[key]) {
				choices, used[key] = r.options.For[key].over(choices), true
			}
		}
		e.ref.Choices = timeseries.Choices(choices)
		if e.isMatrix {
			e.ref.Choices.Kind = timeseries.KindMatrix
		} else if e.is(r.options.Named.Confounds) {
			e.ref.Choices.Kind = timeseries.KindConfounds
		} else if e.is(r.options.Named.Participants) {
			e.ref.Choices.Kind = timeseries.KindParticipants
		}
	}
	for _, key := range keys {
		if !used[key] {
			r.notices.add(path.Base(key), notice.ChoicesForNoFile(path.Base(key)))
		}
	}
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

// splitParts puts an entry a run in place of each file of several.
func splitParts(entries []*entry) (split []*entry) {
	for _, e := range entries {
		if e.found == nil || e.found.Parts == 0 {
			split = append(split, e)
			continue
		}
		for part := range e.found.Parts {
			run := *e
			run.part = fmt.Sprintf("#%0*d", len(strconv.Itoa(e.found.Parts)), part+1)
			if e.found.PartLabels != nil {
				run.part = "#" + e.found.PartLabels[part]
			}
			run.name, run.found, run.whole = e.name+run.part, nil, e.found
			run.ref.Part, run.ref.Stamp = part, cmp.Or(e.ref.Stamp, e.found.Checksum) // an archive's stands for its members too
			split = append(split, &run)
		}
	}
	return split
}
