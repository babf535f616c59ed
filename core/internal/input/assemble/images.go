package assemble

import (
	"context"
	"path"
	"regexp"
	"slices"
	"strings"

	"brainstates/core/internal/format"
	"brainstates/core/internal/input/imaging"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// Images is what there is to see and to choose about the images among a cohort's files.
type Images struct {
	// Runs counts the images with several volumes. It is 0 if they were not opened.
	Runs int
	// Volumes could be an atlas or a map, Coordinates could place spheres, and Tables could name an atlas's regions.
	Volumes, Coordinates, Tables []File
	// Extraction is nil unless regions were found. Names and Centres are theirs.
	Extraction *Extraction
	Names      []string
	Centres    [][3]float64
	Placements []Placement
	// Unused are the paths of the images that the cohort does not depend on.
	Unused []string
}

// Placement is how the regions lie in one image, whether that gave a run or not.
type Placement struct {
	// Image is its name, and that of its run.
	Image string
	// Voxels counts each region's. Coverage is the share of each that lies in the image and has signal there.
	Voxels   []int
	Coverage []float64
	Slices   []Slice
}

// Slice is a square picture of the mean image, with the regions' outlines.
type Slice struct {
	// Axis is "x", "y" or "z", and At the place on that in millimetres.
	Axis string
	At   float64
	PNG  []byte
}

// isImageRun holds once an image is known to have several volumes.
func (e *entry) isImageRun() bool { return e.volumes > 1 }

func skipped(why *notice.Remark) *source.Finding { return &source.Finding{Problem: why} }

// request returns the task of a kind that reads the entry's one file.
func request[In any](r *reader, e *entry, input func(source.Request) In) sched.Task[In] {
	files := storage.Outer(e.ref.Files)
	version := r.version(files)
	ref := e.ref
	ref.Choices = timeseries.Choices{} // none bears on an image
	return sched.Task[In]{Input: input(source.Request{Ref: ref, Version: version}), Files: files, Reusable: version != ""}
}

func asIs(in source.Request) source.Request { return in }

// probe counts the volumes of the images. All but the runs get their findings.
func (r *reader) probe(ctx context.Context, entries []*entry) error {
	var images []*entry
	var tasks []sched.Task[source.Request]
	for _, e := range entries {
		switch chosen := e.is(r.regions.Atlas) || e.is(r.regions.Peaks); {
		case !format.IsImage(e.path), e.found != nil:
		case chosen:
			e.volumes, e.found = 1, skipped(notice.GivesNoRegions())
		case e.isOtherScan():
			e.found = skipped(notice.NotFunctional())
		default:
			images, tasks = append(images, e), append(tasks, request(r, e, asIs))
		}
	}
	if err := sched.Map(ctx, r.options.Pool, r.files.FS, imaging.Probe, tasks, func(i int, header imaging.Header) error {
		images[i].volumes, images[i].header = header.Volumes, header
		if header.Problem != nil {
			images[i].found = &source.Finding{Problem: header.Problem}
		} else if header.Matrix {
			images[i].volumes, images[i].isMatrix = 0, true
		}
		return nil
	}); err != nil {
		return err
	}
	anyRun := slices.ContainsFunc(images, (*entry).isImageRun)
	for _, e := range images {
		if e.volumes == 1 && (!anyRun || e.bids.Suffix == "bold") {
			e.found = &source.Finding{Problem: notice.SingleVolume()}
		} else if e.volumes == 1 {
			e.found = skipped(notice.SingleVolumeSkipped())
		}
	}
	r.keepOneStage(entries)
	return nil
}

var tableEnding = regexp.MustCompile(`(?i)\.(txt|tsv|csv|lut|xlsx|xml)$`)

// listImages notes the files that regions could come from.
func (r *reader) listImages(entries []*entry) {
	if r.imagePaths == nil && r.regions.kinds() == nil {
		return
	}
	images, needed := &r.images, map[string]bool{}
	for _, e := range entries {
		file, own := File{Path: e.path, Name: e.name, Use: e.use}, strings.HasPrefix(path.Base(e.path), "sub-")
		switch places := e.found.Places; {
		case e.isImageRun():
			images.Runs++
		case format.IsImage(e.path) && (e.volumes == 1 || (!r.imaging && !own) || (e.isOtherScan() && slices.Contains([]string{"dseg", "statmap"}, e.bids.Suffix))):
			images.Volumes = append(images.Volumes, file)
		case places != nil && places.Coordinates != nil:
			images.Coordinates = append(images.Coordinates, file)
		}
		if tableEnding.MatchString(e.path) && !own && e.found.Events == nil && e.found.Confounds == nil && !e.isLongRun() {
			images.Tables = append(images.Tables, file)
		}
		needed[e.path] = e.use != "" || e.isImageRun() || (e.volumes == 1 && images.Extraction == nil)
	}
	images.Unused = slices.DeleteFunc(r.imagePaths, func(file string) bool { return needed[storage.StandingFor(file)] })
	own := *images // so that the cohort does not hold on to the reader
	r.cohort.Images = &own
}

// isLongRun reports whether a file holds series with more frames than a table has columns.
func (e *entry) isLongRun() bool {
	return e.found.Parts > 0 || (e.found.Run != nil && e.found.Run.Frames >= 20 && !e.found.Single) || len(e.ref.Files) > 1
}
