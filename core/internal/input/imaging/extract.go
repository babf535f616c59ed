package imaging

import (
	"context"
	"fmt"
	"slices"

	"brainstates/core/internal/format/nifti"
	"brainstates/core/internal/input/region"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// RegionRequest is the input of FindRegions: an atlas, or with a rule a statistical map.
type RegionRequest struct {
	source.Request
	Peaks *region.PeakRule
}

// Regions is the output of FindRegions. Peaks have only centres.
type Regions struct {
	Labels, Sizes []int
	Centres       []region.Point
	Speckled      bool
	Checksum      string
	Remarks       []*notice.Remark
	Problem       *notice.Remark `json:",omitempty"`
}

// FindRegions is the task that lists an atlas's regions, or a map's peaks.
var FindRegions = sched.Define("regions", func(ctx context.Context, env *sched.Env, in RegionRequest) (out Regions, _ error) {
	s, grid, remarks, problem := openVolume(in.Ref, env)
	out.Remarks, out.Problem = remarks, problem
	if problem != nil {
		return out, nil
	}
	var err error
	var atlas *region.Atlas
	if in.Peaks != nil {
		var flat int
		out.Centres, flat, err = in.Peaks.Find(s, grid)
		if flat > 0 {
			out.Remarks = append(out.Remarks, notice.FlatPeaks(flat))
		}
	} else if atlas, err = region.ReadAtlas(s, grid); err == nil {
		out.Labels, out.Sizes, out.Centres, out.Speckled = atlas.Labels, atlas.Sizes, atlas.Centres(), atlas.Speckled()
	}
	out.Problem, out.Checksum = imageProblem(err), checksum(in.Ref, ctx, env)
	return out, ctx.Err()
})

func openVolume(r source.Ref, env *sched.Env) (s *nifti.Stream, grid region.Grid, remarks []*notice.Remark, problem *notice.Remark) {
	if s, problem = openImage(r, env, false); problem == nil && s.Volumes > 1 {
		problem = notice.SeveralVolumes(s.Volumes)
	}
	if problem == nil {
		grid, _, remarks, problem = gridOf(s)
	}
	return s, grid, remarks, problem
}

// ExtractRequest is the input of Extract.
type ExtractRequest struct {
	Image source.Request
	// Atlas has the checksum of its file as its Version. Without one the regions are Spheres.
	Atlas         *source.Request
	Spheres       region.Spheres
	Names         []string
	Eigenvariates bool
}

// Extracted is the output of Extract. An image that gives no run may still have slices.
type Extracted struct {
	Run     *timeseries.Summary
	Problem *notice.Remark
	// Series is a file for a [Ref] that is Extracted. It lacks the regions without voxels.
	Series   []byte
	Voxels   []int
	Coverage []float64
	Slices   []region.Slice
}

// Extract is the task that turns an image into a run.
var Extract = sched.Define("extraction", func(ctx context.Context, env *sched.Env, in ExtractRequest) (Extracted, error) {
	out, err := in.extract(ctx, env)
	out.Problem = imageProblem(err)
	return out, ctx.Err()
})

func (in ExtractRequest) regions(env *sched.Env) (region.Set, error) {
	if in.Atlas == nil {
		return in.Spheres, nil
	}
	return sched.Keep(env, "atlas", sched.Key("atlas").Text("checksum", in.Atlas.Version), func() (region.Set, error) {
		if s, grid, _, problem := openVolume(in.Atlas.Ref, env); problem == nil {
			if atlas, err := region.ReadAtlas(s, grid); err == nil && len(atlas.Labels) == len(in.Names) {
				return atlas, nil
			}
		}
		return nil, notice.AtlasChanged()
	})
}

func (in ExtractRequest) extract(ctx context.Context, env *sched.Env) (out Extracted, _ error) {
	set, err := in.regions(env)
	if err != nil {
		return out, err
	}
	header, problem := openImage(in.Image.Ref, env, false)
	if problem != nil {
		return out, problem
	}
	grid, by, remarks, problem := gridOf(header)
	if problem == nil {
		problem = timeseries.TooManyValues(header.Volumes, len(in.Names))
	}
	if problem != nil {
		return out, problem
	}
	told := 0.0
	got, err := region.Extract(region.Image{Grid: grid, Frames: header.Volumes, Open: func() (*nifti.Stream, error) {
		if s, _ := openImage(in.Image.Ref, env, true); s != nil && s.Grid == header.Grid && s.Volumes == header.Volumes && s.Width == header.Width {
			return s, nil
		}
		return nil, source.Changed()
	}, Tell: func(share float64) error {
		if share >= told+0.01 {
			told = share
			sched.TellProgress(ctx, share)
		}
		return ctx.Err()
	}}, set, in.Eigenvariates)
	if err != nil {
		return out, err
	}
	out = Extracted{Voxels: got.Voxels, Coverage: got.Coverage, Slices: got.Slices}
	if slices.Max(got.Coverage) == 0 {
		return out, notice.NoOverlap()
	}
	summary := "mean"
	if in.Eigenvariates {
		summary = "first eigenvariate"
	}
	s := &timeseries.Series{
		Frames:  header.Volumes,
		TR:      header.TR(),
		Remarks: remarks,
		Reading: fmt.Sprintf("NIfTI-%d image of %d x %d x %d voxels, placed by its %s; each region’s %s",
			header.Version, grid.Shape[0], grid.Shape[1], grid.Shape[2], by, summary),
	}
	if header.InScannerSpace() {
		s.AddRemark(notice.ScannerSpace())
	}
	takeRegions(s, got, in.Names, set.Centres())
	if out.Run, problem = timeseries.Summarise(s); problem != nil {
		return out, problem.And(notice.CheckTheSlices())
	}
	out.Series, err = s.Marshal()
	return out, err
}

// takeRegions gives the series the regions that have voxels.
func takeRegions(s *timeseries.Series, got region.Extraction, names []string, centres []region.Point) {
	for i, voxels := range got.Voxels {
		if voxels > 0 {
			s.Nodes, s.Names, s.Coordinates = s.Nodes+1, append(s.Names, names[i]), append(s.Coordinates, centres[i])
		}
	}
	s.Values = got.Values[:0]
	for i, v := range got.Values {
		if got.Voxels[i%len(names)] > 0 {
			s.Values = append(s.Values, v)
		}
	}
}
