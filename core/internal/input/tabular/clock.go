package tabular

import (
	"math"
	"slices"
	"strconv"

	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
)

var clockNames = []string{
	"frame", "frames", "index", "t", "time", "times", "time_s", "time_sec", "time_secs", "time_seconds", "time_ms", "sec", "secs", "second", "seconds",
	"time_point", "frame_number", "frame_index", "volume_number", "vol", "timepoint", "timestamp", "tr", "volume", "scan", "sub_brick", "unnamed:_0",
}

// The names of columns that tell whose a row is, and of those that tell what went on.
var (
	recordingNames = []string{"subject", "subject_id", "subj", "subj_id", "sub", "sub_id", "participant", "id", "session", "ses", "run", "run_id"}
	designNames    = []string{"condition", "cond", "block", "trial", "trial_type", "task", "group", "stimulus"}
)

// dropDesign takes out the columns of whole numbers that are so named, and returns the
// others' numbers. The rows must all be one recording's.
func dropDesign(s *timeseries.Series, columns []int) ([]int, *notice.Remark) {
	var design []int
	for c, name := range s.Names {
		whose := slices.Contains(recordingNames, timeseries.PlainName(name))
		if !whose && !slices.Contains(designNames, timeseries.PlainName(name)) {
			continue
		}
		values := slices.DeleteFunc(s.Node(c), math.IsNaN)
		if slices.ContainsFunc(values, func(v float64) bool { return v != math.Round(v) }) {
			continue
		}
		switch stretches := len(slices.Compact(values)); {
		case 2*stretches > s.Frames && whose: // it counts rows, or is a region such as the subiculum
			continue
		case stretches > 1 && whose:
			return nil, notice.RunColumnChanges(name)
		}
		s.AddRemark(notice.DesignColumn(name))
		design = append(design, c)
	}
	if len(design) == 0 || len(design) == s.Nodes {
		return columns, nil
	}
	s.Values, s.Names, columns = without(s.Values, s.Nodes, design), without(s.Names, s.Nodes, design), without(columns, s.Nodes, design)
	s.Nodes -= len(design)
	return columns, nil
}

// atlasLabels returns a first column that rises as the names of nodes, unless it is
// not whole numbers or only counts from 0.
func atlasLabels(values []float64) (names []string) {
	for _, v := range values {
		if v != math.Round(v) {
			return nil
		}
		names = append(names, strconv.FormatFloat(v, 'f', 0, 64))
	}
	if timeseries.IsSerial(names) && names[0] == "0" {
		return nil
	}
	return names
}

// dropClocks takes out the columns that count frames or time, and returns the first
// that its name shows to do so. column gives a node's number in the file.
func dropClocks(s *timeseries.Series, column func(node int) int) (clock []float64) {
	var clocks []int
	for c := 0; c < s.Nodes && s.Nodes > 1 && s.Frames >= 4; c++ {
		named := s.Names != nil && (slices.Contains(clockNames, timeseries.PlainName(s.Names[c])) || (c == 0 && s.Names[c] == ""))
		if !named && c > 0 {
			continue
		}
		values := s.Node(c)
		falls, evenly, whole := rise(values)
		switch {
		case falls == 0 && named:
			if clock == nil {
				clock = values
			}
		case falls == 0 && (evenly || (whole && s.Frames >= 8)):
			if next, _, _ := rise(s.Node(1)); next == 0 {
				continue
			}
		case falls > 0 && 10*falls < s.Frames && (named || whole) && slices.Index(values[1:], values[0]) > 4:
			s.AddRemark(notice.CountStartsAgain(column(c)))
		default:
			continue
		}
		clocks = append(clocks, c)
	}
	if len(clocks) == 0 || len(clocks) == s.Nodes {
		return nil
	}
	for _, c := range clocks {
		s.AddRemark(notice.ClockColumn(column(c)))
	}
	s.Values, s.Names = without(s.Values, s.Nodes, clocks), without(s.Names, s.Nodes, clocks)
	s.Nodes -= len(clocks)
	return clock
}

// rise counts the steps at which values do not rise. A missing one is passed over.
func rise(values []float64) (falls int, evenly, whole bool) {
	values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(values) < 4 {
		return math.MaxInt32, false, false
	}
	usual := (values[len(values)-1] - values[0]) / float64(len(values)-1)
	evenly, whole = true, true
	for i, v := range values[1:] {
		if !(v > values[i]) {
			falls++
		}
		evenly, whole = evenly && math.Abs(v-values[i]-usual) < usual/5, whole && v == math.Round(v)
	}
	return falls, evenly, whole
}

// restoreGaps puts a missing frame wherever the clock skips one.
func restoreGaps(s *timeseries.Series, clock []float64) {
	var steps []float64
	for i, v := range clock[1:] {
		steps = append(steps, v-clock[i])
	}
	if slices.ContainsFunc(steps, math.IsNaN) {
		return
	}
	usual := slices.Sorted(slices.Values(steps))[len(steps)/4]
	var cut []int
	for i, step := range steps {
		frames := math.Round(step / usual)
		if !(math.Abs(step/usual-frames) < 0.35 && frames >= 1 && float64(len(cut))+frames < float64(min(4*s.Frames, timeseries.MaxValues/s.Nodes-s.Frames))) {
			s.AddRemark(notice.UnevenCount())
			return
		}
		for range int(frames) - 1 {
			cut = append(cut, i+1+len(cut))
		}
	}
	s.Gaps, s.StartsLate = cut, clock[0] > 1.5*usual
	if cut != nil {
		s.AddRemark(notice.GapsInCount())
		s.Insert(cut)
	}
}

// without returns a matrix of that width less the given columns.
func without[T any](matrix []T, width int, columns []int) (kept []T) {
	for i, v := range matrix {
		if !slices.Contains(columns, i%width) {
			kept = append(kept, v)
		}
	}
	return kept
}
