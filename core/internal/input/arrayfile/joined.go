package arrayfile

import (
	"math"
	"regexp"
	"slices"
	"strconv"

	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
)

// seams says how one array holds several runs, one after another.
type seams struct {
	variable string // that says so
	lengths  []int
	sessions bool // the runs are one subject's
}

func (s seams) frames() (sum int) {
	for _, length := range s.lengths {
		sum += length
	}
	return sum
}

var (
	recordingVariable = regexp.MustCompile(`(?i)sess|(^|[^a-z])(run|sub|scan|id)`)
	designVariable    = regexp.MustCompile(`(?i)block|cond|trial|onset|dur|event|task`)
	sessionVariable   = regexp.MustCompile(`(?i)sess`)
)

// leastLength is the fewest frames that a joined run may have.
const leastLength = 10

// wholeNumbers returns the values of a short vector, or nil unless all are whole.
func wholeNumbers(a Array) (numbers []int) {
	if len(a.Sides()) > 1 || a.count() == 0 || a.count() > 1<<22 {
		return nil
	}
	values, problem := a.Load()
	for i := 0; i < len(values) && problem == nil; i++ {
		if values[i] != math.Round(values[i]) || math.Abs(values[i]) > math.MaxInt32 {
			return nil
		}
		numbers = append(numbers, int(values[i]))
	}
	return numbers
}

// seamsIn reads vectors as the lengths of runs, as HMM-MAR's T, or else as each frame's
// session, as CONN's data_sessions. The frames must be one of the sides.
func (c *Container) seamsIn(variable string, vectors []Array, sides []int) (seams, bool) {
	if shape := vectors[0].Shape; variable == "indices" && len(shape) == 2 && shape[1] == 2 {
		return c.seamsInIndices(vectors[0], sides)
	}
	var numbers []int
	for _, a := range vectors {
		own := wholeNumbers(a)
		if own == nil {
			return seams{}, false
		}
		numbers = append(numbers, own...)
	}
	found := seams{variable: variable, lengths: numbers}
	if slices.Contains(sides, len(numbers)) && recordingVariable.MatchString(variable) {
		found.lengths, found.sessions = nil, sessionVariable.MatchString(variable) && slices.IsSorted(numbers)
		for i, number := range numbers {
			if i == 0 || number != numbers[i-1] {
				found.lengths = append(found.lengths, 0)
			}
			found.lengths[len(found.lengths)-1]++
		}
	}
	return found, slices.Min(found.lengths) >= leastLength && slices.Contains(sides, found.frames())
}

// seamsInIndices reads GLHMM's table, whose rows are each run's first frame and its end.
func (c *Container) seamsInIndices(table Array, sides []int) (seams, bool) {
	stride, runs := strides(table.Shape, c.ByColumn), table.Shape[0]
	table.Shape = []int{2 * runs}
	numbers, found, last := wholeNumbers(table), seams{variable: table.Name}, 0
	for run := 0; run < runs && numbers != nil; run++ {
		end := numbers[run*stride[0]+stride[1]]
		found.lengths, last = append(found.lengths, end-last), end
	}
	return found, numbers != nil && slices.Min(found.lengths) >= leastLength && slices.Contains(sides, last)
}

// seamsOf returns those of each of the matrices, which have these sides, or nil if none is joined.
// Of several variables, such as subject and session, the one that marks the most runs counts.
func (c *Container) seamsOf(f family, sides [][]int) (finest []seams) {
	most := len(sides)
	for _, other := range c.allFamilies() {
		if designVariable.MatchString(other.name) || other.arrays[0].Family == f.arrays[0].Family || (len(sides) > 1 && len(other.arrays) != len(sides)) {
			continue
		}
		var all []seams
		runs := 0
		for i := range sides {
			vectors := other.arrays
			if len(sides) > 1 {
				vectors = vectors[i : i+1]
			}
			found, fits := c.seamsIn(other.name, vectors, sides[i])
			if !fits {
				break
			}
			all = append(all, found)
			runs += len(found.lengths)
		}
		if len(all) == len(sides) && runs > most {
			finest, most = all, runs
		}
	}
	return finest
}

// splitAt cuts the stack's runs at their seams. It holds the latest whole one, since its parts are taken in turn.
func (s *Stack) splitAt(all []seams) {
	type piece struct{ whole, number, first, frames int }
	var pieces []piece
	for whole, own := range all {
		first := 0
		for number, frames := range own.lengths {
			pieces = append(pieces, piece{whole, number, first, frames})
			first += frames
		}
	}
	take, held := s.Take, -1
	var joined *timeseries.Series
	s.Runs, s.Labels = len(pieces), nil
	s.Take = func(run int) (*timeseries.Series, *notice.Remark) {
		p := pieces[run]
		own := all[p.whole]
		if p.whole != held {
			whole, problem := take(p.whole)
			if problem != nil {
				return nil, problem
			}
			joined, held = whole, p.whole
		}
		if joined.Frames != own.frames() {
			return nil, notice.SeamsOfOtherLength(own.variable, own.frames(), joined.Frames)
		}
		part := *joined
		part.Frames, part.Values = p.frames, slices.Clone(joined.Values[p.first*joined.Nodes:][:p.frames*joined.Nodes])
		if own.sessions && len(all) == 1 {
			part.Session = strconv.Itoa(p.number + 1)
		}
		part.AddRemark(notice.SplitIntoRuns(own.variable))
		return &part, nil
	}
}

// layout returns the one that the seams show for a matrix with those sides, or "".
func (s seams) layout(sides []int) string {
	switch {
	case len(sides) != 2 || sides[0] == sides[1]:
		return ""
	case sides[0] == s.frames():
		return timeseries.FramesByNodes
	}
	return timeseries.NodesByFrames
}
