// Package cluster tests the clusters of a group's map by flipping the signs of its subjects' effects.
//
// If the true effect is zero and its errors are symmetric, every choice of signs is as likely as the real one.
// A cluster's p-value is the share of choices whose most massive cluster is at least as massive, which corrects it
// over the whole map (Nichols and Holmes, 2002).
package cluster

import (
	"cmp"
	"slices"
)

// Voxel is one above the threshold, by its index in a volume whose first axis varies fastest.
type Voxel struct {
	Index int
	// Excess is by how much its t passes the threshold.
	Excess float64
}

// Cluster is voxels that touch by a face, an edge or a corner. Its Mass is the sum of their excesses.
type Cluster struct {
	Voxels []Voxel
	Mass   float64
}

// Finder joins the voxels of a grid into clusters.
type Finder struct {
	shape [3]int
	// places has, during a search, one more than the place of each voxel that is not yet in a cluster.
	places []int32
}

// NewFinder returns one for a grid of that shape.
func NewFinder(shape [3]int) *Finder {
	return &Finder{shape, make([]int32, shape[0]*shape[1]*shape[2])}
}

// Around calls visit with each of a voxel's neighbours, up to 26, and with itself.
func Around(shape [3]int, index int, visit func(other int)) {
	x, y, z := index%shape[0], index/shape[0]%shape[1], index/(shape[0]*shape[1])
	for k := max(z-1, 0); k <= min(z+1, shape[2]-1); k++ {
		for j := max(y-1, 0); j <= min(y+1, shape[1]-1); j++ {
			for i := max(x-1, 0); i <= min(x+1, shape[0]-1); i++ {
				visit(i + shape[0]*(j+shape[1]*k))
			}
		}
	}
}

// Find returns the clusters of some voxels, the most massive first.
func (f *Finder) Find(voxels []Voxel) (all []Cluster) {
	for i, v := range voxels {
		f.places[v.Index] = int32(i + 1)
	}
	var growing Cluster
	take := func(index int) {
		if place := f.places[index]; place > 0 {
			f.places[index] = 0
			growing.Voxels, growing.Mass = append(growing.Voxels, voxels[place-1]), growing.Mass+voxels[place-1].Excess
		}
	}
	for _, seed := range voxels {
		growing = Cluster{}
		take(seed.Index)
		for i := 0; i < len(growing.Voxels); i++ {
			Around(f.shape, growing.Voxels[i].Index, take)
		}
		if growing.Voxels != nil {
			all = append(all, growing)
		}
	}
	slices.SortStableFunc(all, func(a, b Cluster) int { return cmp.Compare(b.Mass, a.Mass) })
	return all
}
