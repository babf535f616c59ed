package assemble

import (
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
)

// counts is what the other files show of the numbers of nodes and frames.
type counts struct {
	// nodes are those of runs whose layout is settled and of tables of nodes. turned are those of runs with nodes in rows.
	nodes, turned, upright map[int]bool
	// frames are the rows of confounds and outliers.
	frames map[int]bool
	// lengths holds, for unsettled runs with so many columns, their numbers of rows.
	lengths map[int]map[int]bool
}

func countsAmong(entries []*entry) counts {
	c := counts{map[int]bool{}, map[int]bool{}, map[int]bool{}, map[int]bool{}, map[int]map[int]bool{}}
	for _, e := range entries {
		switch found, run := e.found, e.found.Run; {
		case found.Places != nil:
			c.nodes[found.Places.Len()] = true
		case found.Confounds != nil:
			c.frames[found.Confounds.Rows] = true
		case found.Outliers != nil:
			c.frames[found.Outliers.Rows] = true
		case !e.isWholeRun() || e.kinship().stray:
		case run.Layout == timeseries.Turned:
			c.nodes[run.Nodes], c.turned[run.Nodes] = true, true
		case run.Layout == timeseries.Known, run.Layout == timeseries.Shown:
			c.nodes[run.Nodes], c.upright[run.Nodes] = true, true
		case c.lengths[run.Nodes] == nil:
			c.lengths[run.Nodes] = map[int]bool{run.Frames: true}
		default:
			c.lengths[run.Nodes][run.Frames] = true
		}
	}
	return c
}

// settleLayouts lets the other files decide for runs whose own values do not. One that turns is read again.
func settleLayouts(entries []*entry) {
	c := countsAmong(entries)
	for _, e := range entries {
		run := e.found.Run
		if !e.isWholeRun() || (run.Layout != timeseries.Assumed && run.Layout != timeseries.Open) {
			continue
		}
		asRead := c.nodes[run.Nodes] || c.frames[run.Frames] || len(c.lengths[run.Nodes]) > 1
		swapped := c.nodes[run.Frames] || c.frames[run.Nodes]
		switch isOpen := run.Layout == timeseries.Open; {
		case c.turned[run.Frames] && !c.upright[run.Nodes], isOpen && swapped && !asRead:
			e.ref.Choices.Layout, e.found, e.turned = timeseries.NodesByFrames, nil, true
		case isOpen && asRead && !swapped:
			run.Layout = timeseries.Assumed
		}
	}
}

// layoutNotes say why a layout was taken, given the number of nodes.
var layoutNotes = map[timeseries.LayoutBasis]func(nodes int) *notice.Remark{
	timeseries.Assumed: notice.LayoutAssumed,
	timeseries.Shown:   notice.FramesInRows,
	timeseries.Turned:  notice.FramesInColumns,
	timeseries.Open:    notice.LayoutInDoubt,
}

func (r *reader) remarkOnLayout(e *entry) {
	if e.turned {
		r.notices.add(e.name, notice.LayoutOfOthers())
	} else if note := layoutNotes[e.run.Summary.Layout]; note != nil {
		r.notices.add(e.name, note(e.run.Summary.Nodes))
	}
}
