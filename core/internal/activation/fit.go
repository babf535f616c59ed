package activation

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"brainstates/core/internal/input/imaging"
	"brainstates/core/internal/input/region"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/model/glm"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

const (
	// heldBytes bounds the sums of one pass. More voxels take another.
	heldBytes = 160 << 20
	// A voxel is fitted if it has the first share of the brain's brightness in the first volume, and kept if its mean has the second.
	fittedBrightness, keptBrightness = 0.1, 0.2
)

// mask has a bit for each voxel of a grid.
type mask []byte

func (m mask) has(voxel int) bool { return m[voxel/8]>>(voxel%8)&1 == 1 }
func (m mask) set(voxel int)      { m[voxel/8] |= 1 << (voxel % 8) }

func newMask(voxels int) mask { return make(mask, (voxels+7)/8) }

type fitRequest struct {
	Model     modelRequest
	Image     source.Request
	Header    imaging.Header
	Smoothing float64
	// Mask is nil if the brain is to be found.
	Mask mask
}

// runFit has values for the voxels that are Inside.
type runFit struct {
	Problem *notice.Remark
	Inside  mask
	Means   sched.Packed
	// Effects and Variances have a list for each contrast. They are in percent of a voxel's mean if the image has a Level.
	Effects, Variances []sched.Packed
	Level              bool
}

var fitKind = sched.Define("activation", func(ctx context.Context, env *sched.Env, in fitRequest) (runFit, error) {
	out, err := (&fitter{fitRequest: in, env: env}).fit(ctx)
	if problem, is := errors.AsType[*notice.Remark](err); is {
		return runFit{Problem: problem}, nil
	}
	return out, err
})

// fitter reads one image.
type fitter struct {
	fitRequest
	env   *sched.Env
	model *glm.Model
	// voxels are those that are fitted, once the first volume has told them. level is the brain's brightness there, or 0.
	voxels []int32
	level  float32
}

func (f *fitter) fit(ctx context.Context) (runFit, error) {
	matrix, frames, err := f.Model.matrix(f.env)
	if err != nil {
		return runFit{}, err
	}
	design := designOf(matrix, frames)
	var contrasts [][]float64
	for _, weights := range f.Model.Weights {
		contrasts = append(contrasts, design.Contrast(weights))
	}
	f.model = glm.NewModel(design, contrasts)
	shape, atOnce := f.Header.Shape, heldBytes/f.model.BytesAVoxel()
	out := runFit{Inside: newMask(shape[0] * shape[1] * shape[2]), Effects: make([]sched.Packed, len(contrasts)), Variances: make([]sched.Packed, len(contrasts))}
	for first := 0; first == 0 || first < len(f.voxels); first += atOnce {
		fit, err := f.pass(ctx, first, atOnce)
		if err != nil {
			return out, err
		}
		f.keep(&out, f.voxels[first:], fit)
	}
	if out.Level = f.level > 0; out.Means.Len() == 0 {
		return out, notice.NoVoxelVaries()
	}
	return out, nil
}

// pass reads all volumes, and fits up to count voxels from the first on.
func (f *fitter) pass(ctx context.Context, first, count int) (glm.Fit, error) {
	image, err := imaging.OpenVolumes(f.env, f.Image.Ref, f.Header)
	if err != nil {
		return glm.Fit{}, err
	}
	var sums *glm.Sums
	var own []int32
	read, kept, told := f.newReader(image), f.model.Frames, 0.0
	for frame := range f.Model.Frames {
		if slices.Contains(f.Model.Run.Cut, frame) { // which the file lacks
			continue
		}
		stored, err := image.Next()
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return glm.Fit{}, err
		}
		if len(kept) == 0 || kept[0] != frame {
			continue
		}
		if sums == nil {
			if f.voxels == nil {
				f.findVoxels(read.whole(stored))
			}
			own = f.voxels[first:min(first+count, len(f.voxels))]
			sums = f.model.NewSums(len(own))
		}
		values := read.pick(stored, own)
		if len(own) > 0 && len(own) == len(f.voxels) && !slices.ContainsFunc(values, func(v float32) bool { return v != 0 && isNumber(v) }) {
			return glm.Fit{}, notice.BlankVolume(frame + 1)
		}
		sums.Add(values)
		kept = kept[1:]
		if share := (float64(first) + float64(len(own)*(frame+1))/float64(f.Model.Frames)) / float64(len(f.voxels)); share >= told+0.01 {
			told = share
			sched.TellProgress(ctx, share)
		}
	}
	return sums.Fit(), nil
}

func isNumber(v float32) bool { return v >= -math.MaxFloat32 && v <= math.MaxFloat32 }

// findVoxels takes the first volume. An image has a level unless about as much of it lies below zero as above.
func (f *fitter) findVoxels(volume []float32) {
	sum, size := 0.0, 0.0
	for voxel, v := range volume {
		if !isNumber(v) {
			volume[voxel], v = 0, 0
		}
		sum, size = sum+float64(v), size+math.Abs(float64(v))
	}
	if sum > 0.9*size {
		f.level = region.BrainLevel(volume)
	}
	f.voxels = []int32{}
	for voxel, v := range volume {
		fitted := f.level == 0 || v > fittedBrightness*f.level
		if f.Mask != nil {
			fitted = f.Mask.has(voxel)
		}
		if fitted {
			f.voxels = append(f.voxels, int32(voxel))
		}
	}
}

// keep adds the voxels that vary and are bright enough.
func (f *fitter) keep(out *runFit, voxels []int32, fit glm.Fit) {
	least := keptBrightness * f.level
	if f.Mask != nil {
		least = 1e-3 * f.level
	}
	var means []float32
	effects, variances := make([][]float32, len(fit.Effects)), make([][]float32, len(fit.Effects))
	for i, mean := range fit.Means {
		if fit.Variances[0][i] == 0 || (f.level > 0 && mean <= least) {
			continue
		}
		scale := float32(1)
		if f.level > 0 {
			scale = 100 / mean
		}
		out.Inside.set(int(voxels[i]))
		means = append(means, mean)
		for c := range effects {
			effects[c], variances[c] = append(effects[c], scale*fit.Effects[c][i]), append(variances[c], scale*scale*fit.Variances[c][i])
		}
	}
	out.Means = append(out.Means, sched.Pack(means)...)
	for c := range effects {
		out.Effects[c], out.Variances[c] = append(out.Effects[c], sched.Pack(effects[c])...), append(out.Variances[c], sched.Pack(variances[c])...)
	}
}

// volumeReader decodes volumes, and smooths them if it has a smoother. Each call overwrites the values of the last.
type volumeReader struct {
	image          *imaging.Volumes
	smoother       *region.Smoother
	volume, picked []float32
}

func (f *fitter) newReader(image *imaging.Volumes) *volumeReader {
	r := &volumeReader{image: image, volume: make([]float32, image.Grid.Voxels())}
	if f.Smoothing > 0 {
		r.smoother = region.NewSmoother(&image.Grid, f.Smoothing)
	}
	return r
}

// whole returns a volume as it is stored.
func (r *volumeReader) whole(stored []byte) []float32 {
	r.image.Singles(stored, r.volume)
	return r.volume
}

func (r *volumeReader) pick(stored []byte, voxels []int32) []float32 {
	r.picked = slices.Grow(r.picked[:0], len(voxels))[:len(voxels)]
	if r.smoother == nil {
		// Voxels come in unbroken rows, each of which is decoded at once.
		for from, to := 0, 1; from < len(voxels); to++ {
			if to == len(voxels) || voxels[to] != voxels[to-1]+1 {
				r.image.Singles(stored[int(voxels[from])*r.image.Width:][:(to-from)*r.image.Width], r.picked[from:to])
				from = to
			}
		}
		return r.picked
	}
	volume := r.whole(stored)
	for voxel, v := range volume {
		if !isNumber(v) {
			volume[voxel] = 0
		}
	}
	r.smoother.Smooth(volume)
	for i, voxel := range voxels {
		r.picked[i] = volume[voxel]
	}
	return r.picked
}

type maskRequest struct {
	File   source.Ref
	Header imaging.Header
}

type foundMask struct {
	Problem *notice.Remark
	Inside  mask
}

var maskKind = sched.Define("mask", func(_ context.Context, env *sched.Env, in maskRequest) (foundMask, error) {
	grid, _ := region.NewGrid(in.Header.Shape, in.Header.Affine) // the header's has been found sound
	inside, problem := imaging.ReadMask(env, in.File, &grid)
	if problem == nil && !slices.Contains(inside, true) {
		problem = notice.EmptyMask()
	}
	out := foundMask{problem, newMask(len(inside))}
	for voxel, is := range inside {
		if is {
			out.Inside.set(voxel)
		}
	}
	return out, nil
})
