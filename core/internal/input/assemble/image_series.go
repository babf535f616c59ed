package assemble

import (
	"context"
	"path"
	"slices"
	"strings"

	"brainstates/core/internal/input/imaging"
	"brainstates/core/internal/input/region"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// imageWeight is how many other files an image counts for in the progress.
const imageWeight = 100

// extract gives each image that is a run its finding.
func (r *reader) extract(ctx context.Context, entries []*entry) error {
	plan, err := r.findRegions(ctx, entries)
	images := slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return !e.isImageRun() })
	if plan == nil {
		for _, e := range images {
			e.found = &source.Finding{}
			r.notices.add(e.name, notice.ImageNeedsRegions())
		}
		return err
	}
	results, err := r.readImages(ctx, images, *plan)
	if err != nil {
		return err
	}
	// An image takes seconds to read, so the tasks of an analysis open its series in its place.
	series := map[string][]byte{}
	for i, e := range images {
		got := results[i]
		e.found = &source.Finding{Run: got.Run, Problem: got.Problem}
		if got.Run != nil {
			e.inputs[0].SHA256 = got.Run.Digest
			name := "\x00" + got.Run.Digest + "/" + path.Base(e.path) // as no file of the user's is named
			series[name], e.series = got.Series, source.Ref{Files: []string{name}, Extracted: true}
		}
		r.place(e, got)
	}
	r.files.FS = storage.Memory{Files: series, Behind: r.files.FS}
	return nil
}

// readImages extracts each one's series.
func (r *reader) readImages(ctx context.Context, images []*entry, plan imaging.ExtractRequest) ([]imaging.Extracted, error) {
	var tasks []sched.Task[imaging.ExtractRequest]
	for _, e := range images {
		task, shown := request(r, e, func(in source.Request) imaging.ExtractRequest {
			plan.Image = in
			return plan
		}), 0
		if plan.Atlas != nil {
			task.Files = append(task.Files, storage.Outer(plan.Atlas.Ref.Files)...)
		}
		task.Progress = func(share float64) {
			now := max(int(share*imageWeight), shown)
			r.advance(now - shown)
			shown = now
		}
		tasks = append(tasks, task)
	}
	r.total += imageWeight * len(images)
	results := make([]imaging.Extracted, len(images))
	return results, sched.Map(ctx, r.options.Pool, r.files.FS, imaging.Extract, tasks, func(i int, got imaging.Extracted) error {
		results[i] = got
		tasks[i].Progress(1)
		return nil
	})
}

// place notes how the regions lie in an image, and warns of those that it lacks.
func (r *reader) place(e *entry, got imaging.Extracted) {
	if got.Slices == nil {
		return
	}
	p := Placement{Image: e.name, Voxels: got.Voxels, Coverage: got.Coverage}
	for _, s := range got.Slices {
		p.Slices = append(p.Slices, Slice{"xyz"[s.Axis:][:1], s.At, s.PNG})
	}
	r.images.Placements = append(r.images.Placements, p)
	if got.Run == nil {
		return
	}
	var empty, poor []string
	for i, name := range r.images.Names {
		if p.Voxels[i] == 0 {
			empty = append(empty, name)
		} else if p.Coverage[i] < region.WellCovered {
			poor = append(poor, name)
		}
	}
	if empty != nil {
		r.notices.add(e.name, notice.EmptyRegions(len(empty), empty))
	}
	if poor != nil {
		r.notices.add(e.name, notice.PoorlyCoveredRegions(len(poor), poor))
	}
	from := path.Base(r.regions.Atlas + r.regions.Spheres + r.regions.Peaks)
	if space := e.bids.Pairs["space"]; e.isNamedForOtherSpace() && (space == "" || !strings.Contains(from, "space-"+space)) {
		r.notices.add(e.name, notice.OtherSpace())
	}
}

// isNamedForOtherSpace reports whether an image's name says that it is not in MNI space.
func (e *entry) isNamedForOtherSpace() bool {
	space := e.bids.Pairs["space"]
	return (space != "" && !strings.Contains(strings.ToUpper(space), "MNI")) || (space == "" && e.bids.Pairs["desc"] == "preproc")
}
