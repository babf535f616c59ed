package assemble

import (
	"context"
	"io/fs"

	"brainstates/core/internal/format/nifti"
	"brainstates/core/internal/input/imaging"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
	"brainstates/core/pool"
)

// ImageRun is an image with its side files, of which only the header has been read.
type ImageRun struct {
	*source.Run
	Request source.Request
	Header  imaging.Header
	// InTemplate is false if its name or its header says that it is not in MNI space.
	InTemplate bool
}

// ReadHeaders is like [Read] for a model of every voxel. The cohort has the notices and the files, and no runs.
func ReadHeaders(ctx context.Context, fsys fs.FS, paths []string, options Options) (*Cohort, []ImageRun, error) {
	if options.Regions = (Regions{}); options.Pool == nil {
		options.Pool = pool.New()
	}
	if err := options.Check(); err != nil {
		return nil, nil, err
	}
	r := newReader(fsys, options, true)
	r.headersOnly = true
	c, err := r.read(ctx, paths)
	return c, r.imageRuns, err
}

// takeHeaders makes each image a run of its length, and passes over any series.
func (r *reader) takeHeaders(entries []*entry) {
	for _, e := range entries {
		switch {
		case e.isImageRun() && e.header.Unplaced != nil:
			e.found = &source.Finding{Problem: e.header.Unplaced}
		case e.isImageRun():
			e.found, e.series = &source.Finding{Run: &timeseries.Summary{Frames: e.volumes, TR: e.header.TR}, Remarks: e.header.Remarks}, e.ref
		case e.found.Run != nil:
			e.found = skipped(notice.SeriesBesideImages())
		}
	}
}

func (r *reader) assembleHeaders(entries []*entry, all sorted) {
	runs := accepted(all.runs)
	r.shareEvents(r.overrule(all.events, r.options.Named.Events), runs)
	r.matchParticipants(all.participants, runs)
	for _, e := range runs {
		run := ImageRun{e.run, request(r, e, asIs).Input, e.header, !e.isNamedForOtherSpace() && e.header.Space != nifti.ScannerSpace}
		if !run.InTemplate {
			r.notices.add(e.name, notice.NotInTemplateSpace())
		}
		r.imageRuns = append(r.imageRuns, run)
	}
	r.account(entries)
	r.cohort.Notices = r.notices.list()
}
