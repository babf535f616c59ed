package source

import (
	"fmt"
	"slices"
	"strings"

	"brainstates/core/internal/input/orient"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/words"
)

// stack is the runs of a container, ready to be taken out one by one.
type stack struct {
	runs      int
	take      func(run int) (*Series, *Problem)
	variables []string
	cube      bool
}

// stack chooses the container's time series.
func (c *container) stack(choices Choices) (stack, *Problem) {
	f, offered, guess, problem := c.choose(choices.Variable)
	s := stack{variables: offered, runs: len(f.arrays)}
	if problem != nil {
		return s, problem
	}
	first := f.arrays[0]
	// A run or a node that cannot be read must not just vanish from among its like.
	if at := slices.IndexFunc(c.unread, func(u unread) bool { return u.family == first.family }); at >= 0 && choices.Variable != first.name {
		return s, c.unread[at].at()
	}
	nodes, problem := c.areNodes(f)
	switch {
	case problem != nil:
		return s, problem
	case nodes:
		s.runs, s.take = 1, func(int) (*Series, *Problem) { return c.regions(f) }
	case len(f.arrays) == 1 && len(first.sides()) == 3:
		s.cube = true
		s.runs, s.take, problem = c.cube(first, choices)
	default:
		s.take = func(run int) (*Series, *Problem) { return c.matrix(f.arrays[run], choices.Layout) }
	}
	if s.runs > maxRuns {
		return s, notice.TooManyRuns(s.runs, maxRuns)
	}
	take, tr := s.take, c.tr()
	s.take = func(run int) (*Series, *Problem) {
		series, problem := take(run)
		if problem != nil {
			return nil, problem
		}
		series.TR, series.Reading = tr, c.format+series.Reading
		if guess != nil {
			series.remark(guess)
		}
		own := f.arrays[min(run, len(f.arrays)-1)].name
		if nodes {
			own = f.name
		}
		if list := c.namesFor(own, series.Nodes); list.names != nil {
			series.Names = list.names
			series.remark(notice.NamesFromVariable(list.variable))
		}
		return series, nil
	}
	return s, problem
}

func variable(name string) string {
	if name == "" {
		return ""
	}
	return ", variable " + words.Quote(name)
}

// matrix reads an array as one run.
func (c *container) matrix(a array, layout string) (*Series, *Problem) {
	sides, place := a.sides(), notice.Place{Variable: a.name}
	switch {
	case a.count() == 0:
		return nil, notice.EmptyArray().At(place)
	case len(sides) > 2:
		return nil, notice.TooManyDimensions(len(sides)).At(place)
	}
	sides = append(sides, 1, 1)
	if problem := tooManyValues(sides[0], sides[1]); problem != nil {
		return nil, problem
	}
	values, problem := a.load()
	if problem != nil {
		return nil, problem
	}
	s := &Series{Frames: sides[0], Nodes: sides[1], Values: values, Reading: variable(a.name)}
	if c.byColumn {
		s.Frames, s.Nodes = s.Nodes, s.Frames
		s.transpose()
	}
	if rows, columns := c.namesFor(a.name, s.Frames).names != nil, c.namesFor(a.name, s.Nodes).names != nil; layout == "" && rows != columns {
		layout = map[bool]string{true: NodesByFrames, false: FramesByNodes}[rows]
	}
	s.orient(layout)
	return s, nil
}

// Orders are the values of Choices.Axes, with the likelier of two first.
var Orders = []string{"runs-frames-nodes", "frames-nodes-runs", "nodes-frames-runs", "runs-nodes-frames", "frames-runs-nodes", "nodes-runs-frames"}

// sampleValues is about how much of a large array is loaded to judge its axes.
const sampleValues = 4 << 20

// cube reads a three-dimensional array as runs.
func (c *container) cube(a array, choices Choices) (runs int, take func(int) (*Series, *Problem), problem *Problem) {
	sides := a.sides()
	whole := orient.Cube{Shape: [3]int(sides), Stride: [3]int(strides(sides, c.byColumn))}
	load := func() (problem *Problem) {
		if a.count() > maxArray {
			return notice.ArrayTooLarge(maxArray / 1_000_000)
		}
		if whole.Values == nil {
			whole.Values, problem = a.load()
		}
		return problem
	}
	sample, lazy := whole, a.plane != nil && len(a.shape) == 3 && a.count() > sampleValues && float64(sides[1])*float64(sides[2]) < maxArray/16
	if lazy {
		sample.Shape[0] = min(max(sampleValues/(sides[1]*sides[2]), 16), sides[0])
		for i := 0; i < sample.Shape[0] && problem == nil; i++ {
			var plane []float64
			plane, problem = a.plane(i)
			sample.Values = append(sample.Values, plane...)
		}
	} else {
		problem = load()
		sample = whole
	}
	if problem != nil {
		return 0, nil, problem
	}
	for axis := range 2 {
		if n := sample.Shape[axis]; n == sides[axis] && n == sides[axis+1] &&
			isSymmetric(n, func(i, j int) float64 { return sample.Values[i*sample.Stride[axis]+j*sample.Stride[axis+1]] }) {
			return 0, nil, notice.ConnectivityStack()
		}
	}

	order, remarks := c.order(sample, sides, choices)
	axes := strings.Split(order, "-")
	run, frame, node := slices.Index(axes, "runs"), slices.Index(axes, "frames"), slices.Index(axes, "nodes")
	if problem = tooManyValues(sides[frame], sides[node]); problem == nil && (!lazy || run != 0) {
		problem = load()
	}
	return sides[run], func(index int) (s *Series, problem *Problem) {
		values, first := whole.Values, index*whole.Stride[run]
		if values == nil {
			if values, problem = a.plane(index); problem != nil {
				return nil, problem
			}
			first = 0
		}
		s = &Series{Frames: sides[frame], Nodes: sides[node], Values: make([]float64, 0, sides[frame]*sides[node]), Remarks: remarks}
		s.Reading = fmt.Sprintf("%s, as %d %s x %d %s x %d %s", variable(a.name), sides[0], axes[0], sides[1], axes[1], sides[2], axes[2])
		for t := range s.Frames {
			for i := range s.Nodes {
				s.Values = append(s.Values, values[first+t*whole.Stride[frame]+i*whole.Stride[node]])
			}
		}
		return s, nil
	}, problem
}

// order returns the order of a cube's axes, with what the user should know of it.
func (c *container) order(sample orient.Cube, sides []int, choices Choices) (order string, remarks []*notice.Remark) {
	if choices.Axes != "" {
		return choices.Axes, nil
	}
	orders := slices.Clone(Orders)
	// Each piece of evidence counts unless it would leave no order.
	narrow := func(fits func(frames, nodes int) bool) {
		if left := slices.DeleteFunc(slices.Clone(orders), func(order string) bool {
			axes := strings.Split(order, "-")
			return !fits(slices.Index(axes, "frames"), slices.Index(axes, "nodes"))
		}); len(left) > 0 {
			orders = left
		}
	}
	found := sample.Judge()
	narrow(func(frames, nodes int) bool {
		return choices.Layout == "" || (frames < nodes) == (choices.Layout == FramesByNodes)
	})
	narrow(func(_, nodes int) bool { return c.namesOf(sides[nodes]).names != nil })
	narrow(func(frames, _ int) bool { return frames == found.Frames })
	narrow(func(_, nodes int) bool { return nodes == found.Nodes })
	says := notice.Phrase(strings.ReplaceAll(orders[0], "-", " x "))
	switch {
	case len(orders) == 1:
		return orders[0], append(remarks, notice.AxesFound(says))
	case orders[0] == Orders[0] && !c.byColumn:
		return orders[0], append(remarks, notice.AxesAsUsual(says))
	}
	return orders[0], append(remarks, notice.AxesInDoubt(says))
}
