package main

import (
	"bytes"
	"compress/gzip"
	"math"
	"os"

	"brainstates/core/internal/anatomy"
	"brainstates/core/internal/format/nifti"
)

// volume is an image whose axes are those of MNI space.
type volume struct {
	grid         [3]int
	origin, step anatomy.Point
	values       []float64
}

func readVolume(name string) (volume, error) {
	packed, err := os.ReadFile(name)
	if err != nil {
		return volume{}, err
	}
	unpacked, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return volume{}, err
	}
	stream, err := nifti.NewStream(unpacked, 1<<30)
	if err != nil {
		return volume{}, err
	}
	stored, err := stream.Next()
	if err != nil {
		return volume{}, err
	}
	v := volume{grid: stream.Grid}
	affine, _ := stream.Sform() // all three have one
	for axis := range 3 {
		v.step[axis], v.origin[axis] = affine[axis][axis], affine[axis][3]
	}
	stream.Each(stored, func(_ int, values []float64) { v.values = append(v.values, values...) })
	return v, nil
}

func (v volume) place(index int) (p anatomy.Point) {
	for axis := range 3 {
		p[axis] = v.origin[axis] + v.step[axis]*float64(index%v.grid[axis])
		index /= v.grid[axis]
	}
	return p
}

// at returns the value of the nearest voxel, or 0 outside the image.
func (v volume) at(p anatomy.Point) float64 {
	index := 0
	for axis := 2; axis >= 0; axis-- {
		i := int(math.Round((p[axis] - v.origin[axis]) / v.step[axis]))
		if i < 0 || i >= v.grid[axis] {
			return 0
		}
		index = index*v.grid[axis] + i
	}
	return v.values[index]
}

// where returns 1 at the voxels whose place passes the test, and 0 elsewhere.
func (v volume) where(holds func(anatomy.Point) bool) volume {
	v.values = make([]float64, len(v.values))
	for i := range v.values {
		if holds(v.place(i)) {
			v.values[i] = 1
		}
	}
	return v
}

// blurred returns the volume after a Gaussian blur with that standard deviation in voxels.
func (v volume) blurred(deviation float64) volume {
	reach, stride := int(3*deviation), 1
	weights := make([]float64, 2*reach+1)
	for i := range weights {
		weights[i] = math.Exp(-math.Pow(float64(i-reach)/deviation, 2)/2) / (deviation * math.Sqrt(2*math.Pi))
	}
	for _, length := range v.grid {
		next := make([]float64, len(v.values))
		for i, value := range v.values {
			at := i / stride % length
			for k := max(-reach, -at); value != 0 && k <= min(reach, length-1-at); k++ {
				next[i+k*stride] += value * weights[k+reach]
			}
		}
		v.values, stride = next, stride*length
	}
	return v
}

// centre returns the mean place of the voxels that pass the test, to a tenth of a millimetre.
func (v volume) centre(holds func(value float64, index int) bool) anatomy.Point {
	var points []anatomy.Point
	for i, value := range v.values {
		if value != 0 && holds(value, i) {
			points = append(points, v.place(i))
		}
	}
	return mean(points)
}

func mean(points []anatomy.Point) (m anatomy.Point) {
	for axis := range m {
		for _, p := range points {
			m[axis] += p[axis] / float64(len(points))
		}
		m[axis] = math.Round(10*m[axis]) / 10
	}
	return m
}

func along(from, direction anatomy.Point, distance float64) anatomy.Point {
	return anatomy.Point{from[0] + distance*direction[0], from[1] + distance*direction[1], from[2] + distance*direction[2]}
}
