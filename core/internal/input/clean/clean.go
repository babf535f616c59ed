// Package clean removes a trend, frequencies and confounds from a run.
//
// The confounds pass through the same steps as the nodes before they are
// regressed out, so that the regression brings back nothing that an earlier step
// removed. It does not standardise the nodes, nor choose the frames to keep.
package clean

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

const (
	// minFreedom is the fewest degrees of freedom that cleaning may leave.
	minFreedom = 10

	// What is left of a column is rounding noise if it is below either of these
	// shares: of its former spread, or of its former size, mean included.
	ofSpread = 1e-9
	ofSize   = 1e-14
)

// Steps says what to remove besides the confounds and the mean.
type Steps struct {
	Detrend           bool    // remove a straight line
	HighPass, LowPass float64 // cut-offs in Hz; 0 is none
	TR                float64 // in seconds; needed for a filter
	// Level gives every frame back the variance that the regression takes from it on average.
	Level bool `json:",omitempty"`
}

// Apply cleans values (frames x nodes, frame after frame) in place. kept has one
// entry a frame, and confounds holds columns with one value a frame. In order, it
//
//  1. fills the frames that are not kept by linear interpolation between kept
//     neighbours, and at the ends with the nearest kept value;
//  2. removes a straight line, fitted on the kept frames;
//  3. runs a Butterworth filter of order 5 forwards and backwards;
//  4. regresses out the confounds and an intercept by least squares on the kept
//     frames, so that each node's mean is 0 even without confounds.
//
// Frames that are not kept may hold anything, and are left unspecified. A node
// that cleaning removes entirely becomes exactly 0, and one that is not finite in
// some kept frame becomes NaN in all. After an error, values is unchanged.
// confounds is never changed.
//
// At least 10 degrees of freedom must be left. They are estimated as
//
//	kept frames * (width of the pass band / Nyquist frequency) - regressors,
//
// where the regressors are the intercept, the line and the independent confounds.
func Apply(values []float64, nodes int, kept []bool, confounds [][]float64, steps Steps) error {
	if nodes < 0 || len(values) != nodes*len(kept) {
		return errors.New("clean: values is not frames x nodes")
	}
	c, err := newCleaner(kept, steps)
	if err != nil {
		return err
	}
	var columns []column
	for i, confound := range confounds {
		if len(confound) != len(kept) {
			return fmt.Errorf("Confound %d has %d values, and the run has %d frames. Use the confounds that belong to this run.", i+1, len(confound), len(kept))
		}
		if frame := c.firstMissing(confound, 1); frame >= 0 {
			return fmt.Errorf("Confound %d has no number in frame %d. Correct it, or leave out that confound or that frame.", i+1, frame+1)
		}
		prepared := c.prepare(confound, 1)
		prepared.values = slices.Clone(prepared.values)
		columns = append(columns, prepared)
	}
	basis := span(columns)
	if err := steps.checkFreedom(len(c.kept), len(basis)); err != nil {
		return err
	}
	for node := range nodes {
		if c.firstMissing(values[node:], nodes) >= 0 {
			for _, frame := range c.kept {
				values[frame*nodes+node] = math.NaN()
			}
			continue
		}
		x := c.prepare(values[node:], nodes)
		for _, direction := range basis {
			remove(x.values, direction)
		}
		if x.gone() {
			clear(x.values)
		}
		for i, frame := range c.kept {
			values[frame*nodes+node] = x.values[i]
		}
	}
	if steps.Level {
		level(values, nodes, c.kept, basis)
	}
	return nil
}

// A column is a node or a confound in the kept frames.
type column struct {
	values []float64
	noise  float64 // the norm at or below which it holds only rounding noise
}

func (x column) gone() bool { return norm(x.values) <= x.noise }

// A cleaner takes the columns of one run through the steps before regression.
type cleaner struct {
	kept   []int     // the kept frames
	time   []float64 // of each frame, scaled to mean 0 and norm 1 in the kept ones; nil without a detrend
	filter *filter   // nil without one

	all, some []float64 // work space: all frames, and the kept ones
}

func newCleaner(kept []bool, steps Steps) (*cleaner, error) {
	if err := steps.check(); err != nil {
		return nil, err
	}
	c := &cleaner{all: make([]float64, len(kept))}
	for frame, keep := range kept {
		if keep {
			c.kept = append(c.kept, frame)
			c.some = append(c.some, float64(frame))
		}
	}
	if steps.filters() {
		c.filter = butterworth(steps.HighPass*steps.TR, steps.LowPass*steps.TR)
		if len(kept) <= c.filter.padding {
			return nil, fmt.Errorf("The run has %d frames, and this filter needs at least %d. Turn the filter off, or leave this run out.", len(kept), c.filter.padding+1)
		}
	}
	if err := steps.checkFreedom(len(c.kept), 0); err != nil {
		return nil, err
	}
	if steps.Detrend {
		middle := centre(c.some)
		length := norm(c.some)
		for frame := range kept {
			c.time = append(c.time, (float64(frame)-middle)/length)
		}
	}
	return c, nil
}

// firstMissing returns the first kept frame in which values[frame*stride] is not
// finite, or -1.
func (c *cleaner) firstMissing(values []float64, stride int) int {
	for _, frame := range c.kept {
		if v := values[frame*stride]; math.IsNaN(v) || math.IsInf(v, 0) {
			return frame
		}
	}
	return -1
}

// prepare fills, detrends, filters and centres the column values[frame*stride].
// The result is valid until the next call.
func (c *cleaner) prepare(values []float64, stride int) column {
	for i, frame := range c.kept {
		c.some[i] = values[frame*stride]
	}
	// A constant passes the steps as a constant, which the intercept takes. Removing
	// the mean first changes no result, and keeps the digits of raw scanner values.
	size := norm(c.some)
	centre(c.some)
	x := column{c.some, max(ofSpread*norm(c.some), ofSize*size)}
	c.fill()
	if c.time != nil {
		c.detrend()
	}
	// Judge before filtering as well: filled ends do not follow a trend, and the
	// filter would spread what they leave into a column that has nothing else.
	c.gather()
	if x.gone() {
		clear(x.values)
		return x
	}
	if c.filter != nil {
		c.filter.apply(c.all)
		c.gather()
	}
	centre(x.values)
	return x
}

// fill spreads the kept values over all frames.
func (c *cleaner) fill() {
	last := len(c.kept) - 1
	for frame := range c.kept[0] {
		c.all[frame] = c.some[0]
	}
	for i, from := range c.kept[:last] {
		gap := c.kept[i+1] - from
		for step := range gap {
			c.all[from+step] = c.some[i] + (c.some[i+1]-c.some[i])*float64(step)/float64(gap)
		}
	}
	for frame := c.kept[last]; frame < len(c.all); frame++ {
		c.all[frame] = c.some[last]
	}
}

// detrend removes from all frames the line that fits the kept ones, whose mean is 0.
func (c *cleaner) detrend() {
	slope := 0.0
	for _, frame := range c.kept {
		slope += c.time[frame] * c.all[frame]
	}
	for frame, t := range c.time {
		c.all[frame] -= slope * t
	}
}

func (c *cleaner) gather() {
	for i, frame := range c.kept {
		c.some[i] = c.all[frame]
	}
}
