package activation

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"brainstates/core/internal/anatomy"
	"brainstates/core/internal/input/region"
	"brainstates/core/internal/model/cluster"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
)

// mapper finds the clusters and peaks of a result's maps.
type mapper struct {
	*result.Activation
	grid   region.Grid
	finder *cluster.Finder
}

func newMapper(a *result.Activation) *mapper {
	grid, _ := region.NewGrid(a.Shape, a.Affine) // the header's has been found sound
	return &mapper{a, grid, cluster.NewFinder(a.Shape)}
}

// testVoxels keeps those of one subject that are significant by Bonferroni's rule, one-sided.
func (m *mapper) testVoxels(own *result.StatisticMap, contrast string) {
	voxels := float64(len(own.Z))
	own.Threshold = -distuv.UnitNormal.Quantile(result.Level / voxels)
	var above []cluster.Voxel
	for voxel, z := range result.Whole(*own, m.grid.Voxels()) {
		if excess := float64(z) - own.Threshold; excess > 0 {
			above = append(above, cluster.Voxel{Index: voxel, Excess: excess})
		}
	}
	clusters := m.finder.Find(above)
	var ps []float64
	for _, c := range clusters {
		highest := slices.MaxFunc(c.Voxels, func(a, b cluster.Voxel) int { return cmp.Compare(a.Excess, b.Excess) })
		ps = append(ps, voxels*distuv.UnitNormal.CDF(-own.Threshold-highest.Excess))
	}
	m.describe(own, contrast, clusters, ps)
}

// mostClusters bounds those of a map that are listed with their peaks. The rest stay in its thresholded image.
const mostClusters = 100

// describe gives a map those of the clusters that are significant.
func (m *mapper) describe(own *result.StatisticMap, contrast string, clusters []cluster.Cluster, ps []float64) {
	whole := result.Whole(*own, m.grid.Voxels())
	own.Clusters = []result.Cluster{}
	for i, found := range clusters {
		if ps[i] > result.Level {
			continue
		}
		c := result.Cluster{Size: len(found.Voxels), P: ps[i], Peaks: []result.Peak{}}
		for _, v := range found.Voxels {
			c.Voxels = append(c.Voxels, v.Index)
		}
		if len(own.Clusters) < mostClusters {
			c.Peaks = m.peaksOf(c.Voxels, whole, contrast)
		}
		own.Clusters = append(own.Clusters, c)
	}
}

// peaksOf returns a cluster's local maxima from the highest down, without those that lie near a higher one.
func (m *mapper) peaksOf(voxels []int, z []float32, contrast string) (peaks []result.Peak) {
	maxima := slices.DeleteFunc(slices.Clone(voxels), func(voxel int) (passed bool) {
		cluster.Around(m.Shape, voxel, func(other int) { passed = passed || z[other] > z[voxel] })
		return passed
	})
	slices.SortFunc(maxima, func(a, b int) int { return cmp.Or(cmp.Compare(z[b], z[a]), a-b) })
	for _, voxel := range maxima {
		peak := result.Peak{Contrast: contrast, At: m.grid.Centre(voxel), Z: float64(z[voxel])}
		if len(peaks) == m.Model.PeakCount || isNear(peak, peaks, m.Model.PeakDistance) {
			continue
		}
		if sched.Yield(); m.InTemplate {
			peak.Name = anatomy.NameAt(peak.At)
		}
		peaks = append(peaks, peak)
	}
	return peaks
}

func isNear(peak result.Peak, others []result.Peak, distance float64) bool {
	return slices.ContainsFunc(others, func(other result.Peak) bool { return region.Distance(peak.At, other.At) < max(distance-1e-6, 1e-6) })
}

// leading returns the map that a contrast's finding is about: the group's if it was tested, or an only subject's, or nil.
func leading(c result.ContrastOfEvents) *result.StatisticMap {
	if len(c.Subjects) == 1 {
		return &c.Subjects[0]
	}
	if len(c.Subjects) >= LeastSubjects {
		return c.Group
	}
	return nil
}

// chooseNodes lets the contrasts take turns. Each offers the highest peak of every cluster first, and then the others by height.
func chooseNodes(a *result.Activation) {
	var offers [][]result.Peak
	longest := 0
	for _, c := range a.Contrasts {
		var highest, others []result.Peak
		if own := leading(c); own != nil {
			for _, found := range own.Clusters {
				first := min(len(found.Peaks), 1)
				highest, others = append(highest, found.Peaks[:first]...), append(others, found.Peaks[first:]...)
			}
		}
		slices.SortStableFunc(others, func(p, q result.Peak) int { return cmp.Compare(q.Z, p.Z) })
		offers, longest = append(offers, append(highest, others...)), max(longest, len(highest)+len(others))
	}
	counts := map[string]int{}
	for turn := range longest {
		for _, offer := range offers {
			if turn >= len(offer) || len(a.Nodes) == a.Model.PeakCount || isNear(offer[turn], a.Nodes, a.Model.PeakDistance) {
				continue
			}
			node := offer[turn]
			node.Name = cmp.Or(node.Name, "Peak")
			if counts[node.Name]++; counts[node.Name] > 1 || node.Name == "Peak" {
				node.Name += fmt.Sprint("_", counts[node.Name])
			}
			a.Nodes = append(a.Nodes, node)
		}
	}
}
