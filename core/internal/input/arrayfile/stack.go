package arrayfile

import (
	"fmt"
	"slices"
	"strings"

	"brainstates/core/internal/input/orient"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/words"
)

// Stack is the runs of a container, ready to be taken out one by one.
type Stack struct {
	Runs      int
	Take      func(run int) (*timeseries.Series, *notice.Remark)
	Variables []string
	Cube      bool
	// Labels name the runs, or are nil if they are only counted.
	Labels []string
}

// Stack chooses the container's time series.
func (c *Container) Stack(choices timeseries.Choices) (Stack, *notice.Remark) {
	f, offered, guess, problem := c.choose(choices.Variable)
	s := Stack{Variables: offered, Runs: len(f.arrays)}
	if problem != nil {
		return s, problem
	}
	first := f.arrays[0]
	// A run or a node that cannot be read must not just vanish from among its like.
	if at := slices.IndexFunc(c.Unread, func(u Unread) bool { return u.Family == first.Family }); at >= 0 && choices.Variable != first.Name {
		return s, c.Unread[at].at()
	}
	nodes, problem := c.areNodes(f)
	var joined []seams
	var remarks []*notice.Remark
	if guess != nil {
		remarks = append(remarks, guess)
	}
	switch {
	case problem != nil:
		return s, problem
	case nodes:
		s.Runs, s.Take = 1, func(int) (*timeseries.Series, *notice.Remark) { return c.regions(f) }
		joined = c.seamsOf(f, [][]int{{int(first.length())}})
	case len(f.arrays) == 1 && len(first.Sides()) == 3:
		s.Cube = true
		s.Runs, s.Take, problem = c.cube(first, choices)
	default:
		if rows, columns := f.size(); rows > 0 {
			s.Labels = f.byPlace()
			remarks = append(remarks, notice.CellsOfTwoSides(rows, columns, f.sides()[0].name))
		}
		var sides [][]int
		for _, a := range f.arrays {
			sides = append(sides, a.Sides())
		}
		joined = c.seamsOf(f, sides)
		s.Take = func(run int) (*timeseries.Series, *notice.Remark) {
			layout := choices.Layout
			if layout == "" && joined != nil {
				layout = joined[run].layout(sides[run])
			}
			return c.matrix(f.arrays[run], layout)
		}
	}
	take, tr := s.Take, c.tr()
	s.Take = func(run int) (*timeseries.Series, *notice.Remark) {
		series, problem := take(run)
		if problem != nil {
			return nil, problem
		}
		series.TR, series.Reading = tr, c.Format+series.Reading
		series.Remarks = slices.Concat(series.Remarks, remarks)
		own := f.arrays[min(run, len(f.arrays)-1)].Name
		if nodes {
			own = f.name
		}
		if list := c.namesFor(own, series.Nodes); list.Names != nil {
			series.Names = list.Names
			series.AddRemark(notice.NamesFromVariable(list.Variable))
		}
		if nodes {
			series.Coordinates = c.centresOf(series.Names)
		}
		return series, nil
	}
	if joined != nil {
		s.splitAt(joined)
	}
	if s.Runs > maxRuns {
		return s, notice.TooManyRuns(s.Runs, maxRuns)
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
func (c *Container) matrix(a Array, layout string) (*timeseries.Series, *notice.Remark) {
	sides, place := a.Sides(), notice.Place{Variable: a.Name}
	switch {
	case a.count() == 0:
		return nil, notice.EmptyArray().At(place)
	case len(sides) > 2:
		return nil, notice.TooManyDimensions(len(sides)).At(place)
	}
	sides = append(sides, 1, 1)
	if problem := timeseries.TooManyValues(sides[0], sides[1]); problem != nil {
		return nil, problem
	}
	values, problem := a.Load()
	if problem != nil {
		return nil, problem
	}
	s := &timeseries.Series{Frames: sides[0], Nodes: sides[1], Values: values, Reading: variable(a.Name)}
	if c.ByColumn {
		s.Frames, s.Nodes = s.Nodes, s.Frames
		s.Transpose()
	}
	if rows, columns := c.namesFor(a.Name, s.Frames).Names != nil, c.namesFor(a.Name, s.Nodes).Names != nil; layout == "" && rows != columns {
		layout = timeseries.FramesByNodes
		if rows {
			layout = timeseries.NodesByFrames
		}
	}
	s.Orient(layout)
	return s, nil
}

// sampleValues is about how much of a large array is loaded to judge its axes.
const sampleValues = 4 << 20

// cube reads a three-dimensional array as runs.
func (c *Container) cube(a Array, choices timeseries.Choices) (runs int, take func(int) (*timeseries.Series, *notice.Remark), problem *notice.Remark) {
	sides := a.Sides()
	whole := orient.Cube{Shape: [3]int(sides), Stride: [3]int(strides(sides, c.ByColumn))}
	load := func() (problem *notice.Remark) {
		if a.count() > maxArray {
			return notice.ArrayTooLarge(maxArray / 1_000_000)
		}
		if whole.Values == nil {
			whole.Values, problem = a.Load()
		}
		return problem
	}
	sample, lazy := whole, a.Plane != nil && len(a.Shape) == 3 && a.count() > sampleValues && float64(sides[1])*float64(sides[2]) < maxArray/16
	if lazy {
		sample.Shape[0] = min(max(sampleValues/(sides[1]*sides[2]), 16), sides[0])
		for i := 0; i < sample.Shape[0] && problem == nil; i++ {
			var plane []float64
			plane, problem = a.Plane(i)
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
			timeseries.IsSymmetric(n, func(i, j int) float64 { return sample.Values[i*sample.Stride[axis]+j*sample.Stride[axis+1]] }) {
			return 0, nil, notice.ConnectivityStack()
		}
	}

	order, remarks := c.order(sample, sides, choices)
	axes := strings.Split(order, "-")
	run, frame, node := slices.Index(axes, "runs"), slices.Index(axes, "frames"), slices.Index(axes, "nodes")
	if problem = timeseries.TooManyValues(sides[frame], sides[node]); problem == nil && (!lazy || run != 0) {
		problem = load()
	}
	return sides[run], func(index int) (s *timeseries.Series, problem *notice.Remark) {
		values, first := whole.Values, index*whole.Stride[run]
		if values == nil {
			if values, problem = a.Plane(index); problem != nil {
				return nil, problem
			}
			first = 0
		}
		s = &timeseries.Series{Frames: sides[frame], Nodes: sides[node], Values: make([]float64, 0, sides[frame]*sides[node]), Remarks: remarks}
		s.Reading = fmt.Sprintf("%s, as %d %s x %d %s x %d %s", variable(a.Name), sides[0], axes[0], sides[1], axes[1], sides[2], axes[2])
		for t := range s.Frames {
			for i := range s.Nodes {
				s.Values = append(s.Values, values[first+t*whole.Stride[frame]+i*whole.Stride[node]])
			}
		}
		return s, nil
	}, problem
}

// order returns the order of a cube's axes, with what the user should know of it.
func (c *Container) order(sample orient.Cube, sides []int, choices timeseries.Choices) (order string, remarks []*notice.Remark) {
	if choices.Axes != "" {
		return choices.Axes, nil
	}
	orders := slices.Clone(timeseries.Orders)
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
		return choices.Layout == "" || (frames < nodes) == (choices.Layout == timeseries.FramesByNodes)
	})
	narrow(func(_, nodes int) bool { return c.namesOf(sides[nodes]).Names != nil })
	narrow(func(frames, _ int) bool { return frames == found.Frames })
	narrow(func(_, nodes int) bool { return nodes == found.Nodes })
	says := notice.Phrase(strings.ReplaceAll(orders[0], "-", " x "))
	switch {
	case len(orders) == 1:
		return orders[0], append(remarks, notice.AxesFound(says))
	case orders[0] == timeseries.Orders[0] && !c.ByColumn:
		return orders[0], append(remarks, notice.AxesAsUsual(says))
	}
	return orders[0], append(remarks, notice.AxesInDoubt(says))
}
