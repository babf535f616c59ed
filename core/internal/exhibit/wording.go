package exhibit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

// Percent words a share.
func Percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }

// Optional formats a value that may be missing.
func Optional[T any](format string, value *T) string {
	if value == nil {
		return ""
	}
	return fmt.Sprintf(format, *value)
}

// Seconds returns when a frame was taken, or nil without a TR.
func Seconds(r *result.Result, frame int) *float64 {
	if r.TR == 0 {
		return nil
	}
	return new(float64(frame-1) * r.TR)
}

// Lag words the seconds since an event, if there are any.
func Lag(r *result.Result, lag *float64) string {
	if lag == nil || r.TR == 0 {
		return ""
	}
	return fmt.Sprintf("%.1f s (%.0f frames)", *lag, *lag/r.TR)
}

// Between words the range of some numbers.
func Between(numbers []int) string {
	if low, high := slices.Min(numbers), slices.Max(numbers); low < high {
		return fmt.Sprintf("%d to %d", low, high)
	}
	return strconv.Itoa(numbers[0])
}

// ThreeDigits words a number to three significant digits.
func ThreeDigits(v float64) string {
	text := fmt.Sprintf("%#.3g", v)
	if math.Abs(v) >= 99.95 {
		text = fmt.Sprintf("%.0f", v)
	}
	return strings.ReplaceAll(text, "-", "−")
}

// FramesOf words a list of frames.
func FramesOf(frames []int) string {
	if len(frames) == 1 {
		return "frame " + words.Numbers(frames, 1)
	}
	return "frames " + words.Numbers(frames, 10)
}

// Cleaning words what is done to every run. Two that do the same have the same words.
func Cleaning(c cohort.Cleaning) string {
	var steps []string
	add := func(done bool, format string, value any) {
		if done {
			steps = append(steps, fmt.Sprintf(format, value))
		}
	}
	add(c.DropFirst > 0, "the first %s were dropped", words.Count(c.DropFirst, "frame"))
	add(c.MaxMotion > 0, "frames with a framewise displacement over %g mm were censored", c.MaxMotion)
	add(c.Detrend, "%s trends were removed", "linear")
	add(c.HighPass > 0, "frequencies below %g Hz were removed", c.HighPass)
	add(c.LowPass > 0, "frequencies above %g Hz were removed", c.LowPass)
	add(len(c.Regress) > 0, "confounds (%s) were regressed out", strings.Join(slices.Sorted(slices.Values(c.Regress)), ", "))
	return cmp.Or(words.List(steps, len(steps)), NoCleaning)
}

// NoCleaning is what [Cleaning] says if nothing is done.
const NoCleaning = "no cleaning"

// MeasureCells returns a measure's kind, its two networks, its pattern and its name, for a row of a table.
func MeasureCells(networks *result.Networks, m result.Measure) []any {
	cells := []any{m.Of, nil, nil, nil, figure.MeasureName(networks, m)}
	for i, number := range []int{m.Networks[0], m.Networks[1], m.Pattern} {
		if number > 0 {
			cells[i+1] = number
		}
	}
	return cells
}
