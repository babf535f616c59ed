package imaging

import (
	"brainstates/core/internal/format/nifti"
	"brainstates/core/internal/input/region"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// Volumes is an image that is read from its first volume to its last.
type Volumes struct {
	*nifti.Stream
	Grid region.Grid
}

// OpenVolumes starts on an image, which must still have that header. Its errors are remarks.
func OpenVolumes(env *sched.Env, r source.Ref, header Header) (*Volumes, error) {
	s, problem := openImage(r, env, true)
	if problem != nil {
		return nil, problem
	}
	grid, _, _, problem := gridOf(s)
	if problem != nil || s.Volumes != header.Volumes || s.Grid != header.Shape {
		return nil, source.Changed()
	}
	return &Volumes{s, grid}, nil
}

// Next returns the stored bytes of the next volume.
func (v *Volumes) Next() ([]byte, error) {
	stored, err := v.Stream.Next()
	if err != nil {
		return nil, imageProblem(err)
	}
	return stored, nil
}

// ReadMask returns, for each voxel of a grid, whether a mask's voxel at its centre is above zero.
func ReadMask(env *sched.Env, r source.Ref, on *region.Grid) ([]bool, *notice.Remark) {
	s, grid, _, problem := openVolume(r, env)
	if problem != nil {
		return nil, problem
	}
	stored, err := s.Next()
	if err != nil {
		return nil, imageProblem(err)
	}
	values, inside := make([]float32, grid.Voxels()), make([]bool, on.Voxels())
	s.Singles(stored, values)
	for voxel := range inside {
		at, found := grid.Nearest(on.Centre(voxel))
		inside[voxel] = found && values[at] > 0
	}
	return inside, nil
}
