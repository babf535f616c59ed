package result

import "brainstates/core/cohort"

// ActivationSettings are the choices of a task's model, besides the cleaning.
type ActivationSettings struct {
	// Contrasts are weighted sums of names among the events, such as "2back - 0back".
	Contrasts []string `json:"contrasts"`
	// Derivative adds that of the canonical response. Smoothing is a full width at half maximum in millimetres, or 0.
	Derivative bool    `json:"derivative"`
	Smoothing  float64 `json:"smoothing"`
	// Mask is the path of an image, or empty if each run's brain is to be found.
	Mask string `json:"-"`
	// Threshold is the z above which voxels form clusters.
	Threshold float64 `json:"threshold"`
	// PeakCount is the most nodes, and PeakDistance the least millimetres between two.
	PeakCount    int     `json:"peak_count"`
	PeakDistance float64 `json:"peak_distance"`
	Seed         uint64  `json:"seed"`
}

// Activation is the outcome of a task's model, and without its maps the content of activation.json.
type Activation struct {
	Version  string             `json:"version"`
	Model    ActivationSettings `json:"model"`
	Cleaning cohort.Cleaning    `json:"cleaning"`
	// Masked says that a mask was given.
	Masked   bool            `json:"masked"`
	Runs     []string        `json:"runs"`
	Subjects []string        `json:"subjects"`
	Notices  []cohort.Notice `json:"notices"`
	// Shape and Affine are those of all maps, and Space is NIfTI's code for theirs.
	Shape  [3]int        `json:"shape"`
	Affine [3][4]float64 `json:"affine"`
	Space  int           `json:"space"`
	// InTemplate is false if some run is known not to be in MNI space.
	InTemplate bool `json:"in_template"`
	// Flips counts the choices of signs of the group's test. It is 0 if the subjects are too few for one.
	Flips     int                `json:"flips"`
	Contrasts []ContrastOfEvents `json:"contrasts"`
	// Nodes are the peaks that can serve as regions.
	Nodes []Peak `json:"nodes"`

	// Design is that of the first run. Background is a mean image, with a value for every voxel.
	Design     DesignMatrix `json:"-"`
	Background []float32    `json:"-"`
}

// DesignMatrix has a name and a value in every frame for each column. It is NaN in censored frames.
type DesignMatrix struct {
	Names   []string
	Columns []Curve
}

// ContrastOfEvents is one contrast's maps.
type ContrastOfEvents struct {
	Text string `json:"contrast"`
	// Group is nil for one subject.
	Group    *StatisticMap  `json:"group,omitempty"`
	Subjects []StatisticMap `json:"subjects"`
}

// StatisticMap is a z for some voxels, with its significant clusters.
type StatisticMap struct {
	// Inside has a bit for each voxel of the grid, and Z a value for each bit that is set.
	Inside []byte    `json:"-"`
	Z      []float32 `json:"-"`
	// Threshold is the z above which its clusters lie. It is 0 if the map was not tested.
	Threshold float64   `json:"threshold"`
	Clusters  []Cluster `json:"clusters"`
}

// Cluster is significant voxels that touch.
type Cluster struct {
	Voxels []int `json:"-"`
	Size   int   `json:"voxels"`
	// P is corrected over the map: for the group that of the cluster's mass, and for a subject that of its highest voxel.
	P     float64 `json:"p"`
	Peaks []Peak  `json:"peaks"`
}

// Peak is a local maximum in a cluster.
type Peak struct {
	// Name is that of its AAL region, or empty. A node always has one of its own.
	Name     string     `json:"name"`
	Contrast string     `json:"contrast"`
	At       [3]float64 `json:"at"`
	Z        float64    `json:"z"`
}

// Whole returns a map's z for each of so many voxels, with 0 for those outside it.
func Whole(m StatisticMap, voxels int) []float32 {
	whole, rest := make([]float32, voxels), m.Z
	for voxel := range whole {
		if m.Inside[voxel/8]>>(voxel%8)&1 == 1 {
			whole[voxel], rest = rest[0], rest[1:]
		}
	}
	return whole
}

// Thresholded is like [Whole] with only the voxels of the clusters.
func Thresholded(m StatisticMap, voxels int) []float32 {
	whole, kept := Whole(m, voxels), make([]float32, voxels)
	for _, c := range m.Clusters {
		for _, voxel := range c.Voxels {
			kept[voxel] = whole[voxel]
		}
	}
	return kept
}
