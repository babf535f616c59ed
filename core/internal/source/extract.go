package source

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"brainstates/core/internal/format/nifti"
	"brainstates/core/internal/input/region"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// RegionRequest is the input of FindRegions: an atlas, or with a rule a statistical map.
type RegionRequest struct {
	Request
	Peaks *region.PeakRule
}

// Regions is the output of FindRegions. Peaks have only centres.
type Regions struct {
	Labels, Sizes []int
	Centres       []region.Point
	Speckled      bool
	Checksum      string
	Remarks       []*notice.Remark
	Problem       *Problem `json:",omitempty"`
}

// FindRegions is the task that lists an atlas's regions, or a map's peaks.
var FindRegions = sched.Define("regions", func(ctx context.Context, env *sched.Env, in RegionRequest) (out Regions, _ error) {
	s, grid, remarks, problem := in.Ref.openVolume(env)
	out.Remarks, out.Problem = remarks, problem
	if problem != nil {
		return out, nil
	}
	var err error
	var atlas *region.Atlas
	if in.Peaks != nil {
		var flat int
		if out.Centres, flat, err = in.Peaks.Find(s, grid); flat > 0 {
			out.Remarks = append(out.Remarks, notice.FlatPeaks(flat))
		}
	} else if atlas, err = region.ReadAtlas(s, grid); err == nil {
		out.Labels, out.Sizes, out.Centres, out.Speckled = atlas.Labels, atlas.Sizes, atlas.Centres(), atlas.Speckled()
	}
	out.Problem, out.Checksum = imageProblem(err), in.Ref.checksum(ctx, env)
	return out, ctx.Err()
})

func (r Ref) openVolume(env *sched.Env) (s *nifti.Stream, grid region.Grid, remarks []*notice.Remark, problem *Problem) {
	if s, problem = r.openImage(env, false); problem == nil && s.Volumes > 1 {
		problem = notice.SeveralVolumes(s.Volumes)
	}
	if problem == nil {
		grid, _, remarks, problem = gridOf(s)
	}
	return s, grid, remarks, problem
}

// ExtractRequest is the input of Extract.
type ExtractRequest struct {
	Image Request
	// Atlas has the checksum of its file as its Version. Without one the regions are Spheres.
	Atlas         *Request
	Spheres       region.Spheres
	Names         []string
	Eigenvariates bool
}

// Extracted is the output of Extract. An image that gives no run may still have slices.
type Extracted struct {
	Run     *Summary
	Problem *Problem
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
	return sched.Keep(env, "atlas", in.Atlas.Version, func() (region.Set, error) {
		if s, grid, _, problem := in.Atlas.Ref.openVolume(env); problem == nil {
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
	header, problem := in.Image.Ref.openImage(env, false)
	if problem != nil {
		return out, problem
	}
	grid, by, remarks, problem := gridOf(header)
	if problem == nil {
		problem = tooManyValues(header.Volumes, len(in.Names))
	}
	if problem != nil {
		return out, problem
	}
	told := 0.0
	got, err := region.Extract(region.Image{Grid: grid, Frames: header.Volumes, Open: func() (*nifti.Stream, error) {
		if s, _ := in.Image.Ref.openImage(env, true); s != nil && s.Grid == header.Grid && s.Volumes == header.Volumes && s.Width == header.Width {
			return s, nil
		}
		return nil, changed()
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
	s := &Series{Frames: header.Volumes, TR: header.TR(), Remarks: remarks, Reading: fmt.Sprintf("NIfTI-%d image of %d x %d x %d voxels, placed by its %s; each region’s %s",
		header.Version, grid.Shape[0], grid.Shape[1], grid.Shape[2], by, map[bool]string{false: "mean", true: "first eigenvariate"}[in.Eigenvariates])}
	if header.InScannerSpace() {
		s.remark(notice.ScannerSpace())
	}
	s.take(got, in.Names, set.Centres())
	if out.Run, problem = summarise(s); problem != nil {
		return out, problem.And(notice.CheckTheSlices())
	}
	out.Series, err = s.marshal()
	return out, err
}

// take gives the series the regions that have voxels.
func (s *Series) take(got region.Extraction, names []string, centres []region.Point) {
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

// marshal writes a line of JSON with the names, and then the values' bits.
func (s *Series) marshal() ([]byte, error) {
	data, err := json.Marshal(s.Names)
	data = append(slices.Grow(data, 1+8*len(s.Values)), '\n')
	for _, v := range s.Values {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
	}
	return data, err
}

// readExtracted undoes marshal.
func (r Ref) readExtracted(env *sched.Env) (content, *Problem) {
	file, problem := open(env, r.Files[0], "")
	if problem != nil {
		return content{}, problem
	}
	data, err := file.head(file.size)
	names, data, _ := bytes.Cut(data, []byte("\n"))
	s := &Series{Values: make([]float64, len(data)/8)}
	if err != nil || json.Unmarshal(names, &s.Names) != nil || len(s.Names) == 0 {
		return content{}, changed()
	}
	for i := range s.Values {
		s.Values[i] = math.Float64frombits(binary.LittleEndian.Uint64(data[8*i:]))
	}
	s.Nodes, s.Frames = len(s.Names), len(s.Values)/len(s.Names)
	return content{series: s}, nil
}
