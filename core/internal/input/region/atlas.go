package region

import (
	"maps"
	"math"
	"slices"

	"brainstates/core/internal/format/nifti"
	"brainstates/core/internal/notice"
)

// MostRegions bounds the regions of a set.
const MostRegions = 4000

// Atlas is a volume whose whole numbers name regions, with 0 or NaN for none.
type Atlas struct {
	// Labels rise, and Sizes counts each one's voxels.
	Labels, Sizes []int

	grid    Grid
	regions []int16 // of each voxel
	centres []Point
}

// ReadAtlas reads the next volume as an atlas.
func ReadAtlas(s *nifti.Stream, g Grid) (*Atlas, error) {
	volume, err := s.Next()
	if err != nil {
		return nil, err
	}
	regionOf, last := map[int]int16{}, 0.0
	s.Each(volume, func(_ int, values []float64) {
		for _, v := range values {
			if v == last || math.IsNaN(v) || err != nil {
				continue
			}
			// Labels that were stored scaled come back only nearly whole.
			last = v
			if math.Abs(v-math.Round(v)) > 0.01 || v < -0.5 || v > math.MaxInt32 {
				err = notice.NotALabel(v)
			} else if regionOf[int(math.Round(v))] = 0; len(regionOf) > MostRegions+1 {
				err = notice.TooManyLabels(MostRegions)
			}
		}
	})
	delete(regionOf, 0)
	if err == nil && len(regionOf) == 0 {
		err = notice.NoLabels()
	}
	if err != nil {
		return nil, err
	}
	a := &Atlas{
		Labels:  slices.Sorted(maps.Keys(regionOf)),
		Sizes:   make([]int, len(regionOf)),
		grid:    g,
		regions: make([]int16, g.Voxels()),
		centres: make([]Point, len(regionOf)),
	}
	for region, label := range a.Labels {
		regionOf[label] = int16(region)
	}
	s.Each(volume, func(first int, values []float64) {
		for i, v := range values {
			a.regions[first+i] = outside
			if v > 0.5 {
				region := regionOf[int(math.Round(v))]
				a.regions[first+i] = region
				a.Sizes[region]++
				for axis, index := range g.indices(first + i) {
					a.centres[region][axis] += float64(index)
				}
			}
		}
	})
	for region, sum := range a.centres {
		n := float64(a.Sizes[region])
		a.centres[region] = g.ToSpace.Apply(Point{sum[0] / n, sum[1] / n, sum[2] / n})
	}
	return a, nil
}

// Centres implements Set.
func (a *Atlas) Centres() []Point { return a.centres }

func (a *Atlas) at(p Point) int {
	if voxel := a.grid.nearest(p); voxel != outside {
		return int(a.regions[voxel])
	}
	return outside
}

// place gives each voxel the label of the atlas's voxel that holds its centre.
func (a *Atlas) place(g *Grid) (voxels [][]int32, inside []float64) {
	voxels, inside = make([][]int32, len(a.Labels)), make([]float64, len(a.Labels))
	voxel := int32(0)
	for z := range g.Shape[2] {
		for y := range g.Shape[1] {
			for x := range g.Shape[0] {
				if region := a.at(g.centre([3]int{x, y, z})); region != outside {
					voxels[region] = append(voxels[region], voxel)
				}
				voxel++
			}
		}
	}
	for own, region := range a.regions {
		if region != outside && g.nearest(a.grid.centre(a.grid.indices(own))) != outside {
			inside[region]++
		}
	}
	for region, size := range a.Sizes {
		inside[region] /= float64(size)
	}
	return voxels, inside
}

func (a *Atlas) near(int, float64) func(Point) int { return a.at }

// Speckled reports whether large regions are scattered over the volume, as the grey levels of a scan are.
func (a *Atlas) Speckled() bool {
	labelled, joined := 0, 0
	for voxel, region := range a.regions[1:] {
		if region != outside {
			labelled++
			if a.regions[voxel] == region {
				joined++
			}
		}
	}
	return labelled > 50*len(a.Labels) && 3*joined < labelled
}
