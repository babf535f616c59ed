package timeseries

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Traits help to tell a run from a stray table, and from another form of the same scan.
type Traits struct {
	// Stepped says that most columns hold a few levels or small counts, as designs and scores do.
	Stepped bool `json:",omitempty"`
	// Sketch is the first frames of some nodes, each detrended and scaled, with a signed byte a value.
	Sketch []byte `json:",omitempty"`
}

const sketchNodes, sketchFrames = 8, 64

func (s *Series) traits(frames, nodes []int) (t Traits) {
	frames = frames[:min(len(frames), sketchFrames)]
	count, stepped := min(len(nodes), sketchNodes), 0
	times, values := make([]float64, len(frames)), make([]float64, len(frames))
	for i := 0; i < count && len(frames) > 2; i++ {
		for j, frame := range frames {
			times[j], values[j] = float64(frame), s.Values[frame*s.Nodes+nodes[i*len(nodes)/count]]
		}
		if isStepped(values) {
			stepped++
		}
		level, slope := stat.LinearRegression(times, values, nil, false)
		floats.AddScaled(values, -slope, times)
		floats.AddConst(-level, values)
		largest := floats.Norm(values, math.Inf(1)) + 1e-300
		for _, v := range values {
			t.Sketch = append(t.Sketch, byte(int8(math.Round(127*v/largest))))
		}
	}
	t.Stepped = 2*stepped > count
	return t
}

// isStepped holds for a few levels, and for whole numbers that are never negative and vary
// widely. Raw signals may be whole too, but stay near their mean.
func isStepped(values []float64) bool {
	levels, counts := map[float64]bool{}, true
	for _, v := range values {
		levels[v] = true
		counts = counts && v >= 0 && v == math.Round(v)
	}
	mean, deviation := moments(values)
	if deviation < mean/20 {
		return false
	}
	return counts || 8*len(levels) <= len(values)
}

// Likeness returns the correlation of two runs' sketches, or 0 if they cannot be compared.
func (t Traits) Likeness(other Traits) float64 {
	if len(t.Sketch) != len(other.Sketch) {
		return 0
	}
	var both, own, others float64
	for i := range t.Sketch {
		a, b := float64(int8(t.Sketch[i])), float64(int8(other.Sketch[i]))
		both += a * b
		own += a * a
		others += b * b
	}
	return both / math.Sqrt(own*others+1e-300)
}
