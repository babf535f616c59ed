package phantom

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing/fstest"

	"gonum.org/v1/gonum/stat/distuv"
)

// TaskFrames is the length of a run of [Task], at a TR of 2 s.
const TaskFrames = 160

// TaskEvents has blocks of 20 s that take turns between "hard" and "easy", with rest between.
func TaskEvents() string {
	table := "onset\tduration\ttrial_type\tside\n"
	for block := range 8 {
		table += fmt.Sprintf("%d\t20\t%s\t%s\n", 12+38*block, []string{"hard", "easy"}[block%2], []string{"left", "right"}[block/2%2])
	}
	return table
}

// Evoked returns the response to the hard blocks in every frame. It peaks that many seconds after a brief event.
func Evoked(peak float64) []float64 {
	rise, fall := distuv.Gamma{Alpha: peak + 1, Beta: 1}, distuv.Gamma{Alpha: 16, Beta: 1}
	step := func(t float64) float64 { return 1.2 * (rise.CDF(max(t, 0)) - fall.CDF(max(t, 0))/6) }
	values := make([]float64, TaskFrames)
	for frame := range values {
		for block := range 4 {
			since := float64(2*frame - 12 - 76*block)
			values[frame] += step(since) - step(since-20)
		}
	}
	return values
}

// Task is a simulated experiment in a box of tissue, on a grid of 4 mm. Its noise is smooth and autocorrelated.
type Task struct {
	Grid [3]int
	// Centre is the place of its middle. Rounded makes the tissue an ellipsoid.
	Centre  [3]float64
	Rounded bool
	// Spots are the voxels around which the hard blocks raise the signal, by about Strength times the noise.
	Spots    [][3]int
	Strength float64
	// Own, if it is set, gives a run's further signal for each frame and spot.
	Own func(rng *rand.Rand) [][]float64
}

// Place returns a voxel's centre.
func (t Task) Place(voxel [3]int) (at [3]float64) {
	for axis := range at {
		at[axis] = t.Centre[axis] + float64(4*voxel[axis]-2*t.Grid[axis])
	}
	return at
}

// Files returns a BIDS folder with one run for each subject.
func (t Task) Files(rng *rand.Rand, subjects int) fstest.MapFS {
	files := fstest.MapFS{}
	for s := range subjects {
		name := fmt.Sprintf("sub-%02d_task-a", s+1)
		files[name+"_bold.nii"], files[name+"_events.tsv"] = &fstest.MapFile{Data: []byte(t.Run(rng).Plain())}, &fstest.MapFile{Data: []byte(TaskEvents())}
	}
	return files
}

// Run draws one.
func (t Task) Run(rng *rand.Rand) Image {
	noise, evoked, strength := t.noise(rng), Evoked(5), t.Strength*(1+0.2*rng.NormFloat64())
	var own [][]float64
	if t.Own != nil {
		own = t.Own(rng)
	}
	return Image{Grid: t.Grid, Frames: TaskFrames, Size: 4, Origin: t.Place([3]int{}), TR: 2, Value: func(x, y, z, frame int) float64 {
		if !t.isTissue(x, y, z) {
			return 0
		}
		value := noise[frame][x+t.Grid[0]*(y+t.Grid[1]*z)]
		for i, spot := range t.Spots {
			squares := (x-spot[0])*(x-spot[0]) + (y-spot[1])*(y-spot[1]) + (z-spot[2])*(z-spot[2])
			if squares > 9 {
				continue
			}
			signal := strength * evoked[frame]
			if own != nil {
				signal += own[frame][i]
			}
			value += signal * math.Exp(-float64(squares)/3)
		}
		return 1000 + 10*value
	}}
}

func (t Task) isTissue(x, y, z int) bool {
	if !t.Rounded {
		return min(x, y, z, t.Grid[0]-1-x, t.Grid[1]-1-y, t.Grid[2]-1-z) > 0
	}
	squares := 0.0
	for axis, at := range [3]int{x, y, z} {
		off := float64(2*at)/float64(t.Grid[axis]) - 1
		squares += off * off
	}
	return squares < 0.95
}

// noise has a variance of about 1, and a correlation of 0.3 between frames and of 0.5 between neighbours.
func (t Task) noise(rng *rand.Rand) (frames [][]float64) {
	voxels := t.Grid[0] * t.Grid[1] * t.Grid[2]
	last := make([]float64, voxels)
	for range TaskFrames {
		fresh := make([]float64, voxels)
		for v := range fresh {
			fresh[v] = rng.NormFloat64()
		}
		for _, stride := range []int{1, t.Grid[0], t.Grid[0] * t.Grid[1]} {
			for v := range voxels - stride {
				fresh[v] = (fresh[v] + fresh[v+stride]) / math.Sqrt2
			}
		}
		for v := range fresh {
			fresh[v] = 0.3*last[v] + 0.95*fresh[v]
		}
		frames, last = append(frames, fresh), fresh
	}
	return frames
}

// Coupled returns a run's values for that many nodes. Two networks of them change their members after the middle frame, if changing.
func Coupled(rng *rand.Rand, nodes int, changing bool) (rows [][]float64) {
	for frame := range TaskFrames {
		shared, row := [2]float64{rng.NormFloat64(), rng.NormFloat64()}, make([]float64, nodes)
		for node := range row {
			network := node % 2
			if changing && frame >= TaskFrames/2 {
				network = 2 * node / nodes
			}
			row[node] = 1.5*shared[network] + rng.NormFloat64()
		}
		rows = append(rows, row)
	}
	return rows
}
