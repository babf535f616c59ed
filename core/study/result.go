package study

import (
	"encoding/json"
	"io"
	"math"
	"strconv"

	"brainstates/core/cohort"
)

// format is the version of result.json, which docs/result.schema.json describes.
const format = 1

// Result is the outcome of an analysis. Frames count from 1.
type Result struct {
	Format   int      `json:"format"`
	Settings Settings `json:"settings"`
	// TR is the seconds between frames, or 0 if unknown.
	TR      float64         `json:"tr,omitzero"`
	Notices []cohort.Notice `json:"notices"`
	// Nodes names the nodes that were analysed.
	Nodes  []string       `json:"nodes"`
	Events []cohort.Event `json:"events,omitempty"`
	// TrueChanges holds the last frame before each change of a simulated cohort.
	TrueChanges []int `json:"true_changes,omitempty"`
	// ChangePoints are the cleaned maxima of the group CDE, and States its minima.
	ChangePoints []ChangePoint `json:"change_points"`
	States       []State       `json:"states"`
	Group        Group         `json:"group"`
	Runs         []RunResult   `json:"runs"`
}

// ChangePoint is a frame around which one network fits worst.
type ChangePoint struct {
	Frame int `json:"frame"`
}

// State is a frame around which one network fits best.
type State struct {
	Frame int `json:"frame"`
}

// Group is the mean over runs, as long as the longest of them.
type Group struct {
	CDE Curve `json:"cde"`
	// Runs counts, frame by frame, the runs that stand behind the CDE.
	Runs []int `json:"runs"`
}

// RunResult holds one run's own curves.
type RunResult struct {
	Name    string `json:"name"`
	Subject string `json:"subject"`
	PPDI    Curve  `json:"ppdi"`
	CDE     Curve  `json:"cde"`
}

// WriteJSON writes the result as result.json.
func (r *Result) WriteJSON(w io.Writer) error { return json.NewEncoder(w).Encode(r) }

// Curve has the value of frame t at index t-1. Where it is undefined it holds
// NaN, which is null in JSON.
type Curve []float64

// MarshalJSON implements [json.Marshaler].
func (c Curve) MarshalJSON() ([]byte, error) {
	out := append(make([]byte, 0, 20*len(c)+2), '[')
	for i, v := range c {
		if i > 0 {
			out = append(out, ',')
		}
		if math.IsNaN(v) {
			out = append(out, "null"...)
		} else {
			out = strconv.AppendFloat(out, v, 'g', -1, 64)
		}
	}
	return append(out, ']'), nil
}

// UnmarshalJSON implements [json.Unmarshaler].
func (c *Curve) UnmarshalJSON(data []byte) error {
	var values []*float64
	if err := json.Unmarshal(data, &values); err != nil {
		return err
	}
	*c = make(Curve, len(values))
	for i, v := range values {
		(*c)[i] = math.NaN()
		if v != nil {
			(*c)[i] = *v
		}
	}
	return nil
}
