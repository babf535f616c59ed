package exhibit

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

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
