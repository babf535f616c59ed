package sidefile

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/tabular"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
)

// ConfoundTable is a table of nuisance signals, whose columns have fMRIPrep's names.
// Translations are in millimetres and rotations in radians.
type ConfoundTable struct{ *timeseries.Series }

// Confounds describes a table of nuisance signals without its values.
type Confounds struct {
	Rows   int
	Names  []string
	Digest string
	// Motion is each row's framewise displacement in millimetres, or nil. The first,
	// which has none, is 0.
	Motion []float64
	// Filtered says that this is from parameters that XCP-D has filtered.
	Filtered bool
	// Unsteady counts the first rows that are marked as not yet in the steady state.
	Unsteady int
	// Filled names the columns whose first value is missing.
	Filled []string
}

var (
	motionFile       = regexp.MustCompile(`^rp_|\.par$|^(mc|mot)[_.]|(^|[^a-z])(head)?(mcf|motion|movement|movpar|confound|dfile|realign)`)
	differenceFile   = regexp.MustCompile(`(^|[^a-z])(derivs?|diff)([^a-z]|$)`)
	QualityFile      = regexp.MustCompile(`(absolute|relative)rms|\.rms$|(^|[^a-z])(enorm|dvars|outcount)([^a-z]|$)`)
	displacementFile = regexp.MustCompile(`(^|[^a-z])fd([^a-z]|$)|framewise`)
)

// countedColumns returns how many columns a first row such as 0 to 5 or V1 to V6 counts,
// after any index, or 0 if it is another row.
func countedColumns(header []string) int {
	if len(header) > 0 && header[0] == "" {
		header = header[1:]
	}
	if len(header) < len(motionNames) || !timeseries.IsBland(header) {
		return 0
	}
	return len(header)
}

// IsConfounds judges a table by its header, its values and its name, or the user's word for it.
func IsConfounds(g *tabular.Grid, base string, told bool) bool {
	header, known := g.Cells(0), 0
	if n := countedColumns(header); n > 0 && (told || motionFile.MatchString(base)) {
		return n%6 == 0 && n <= 24
	}
	if tabular.IsWords(header) {
		if motionColumns(header) != nil && len(header) <= 2*len(motionNames) {
			return true
		}
		for _, name := range header {
			if timeseries.IsNuisance(name) {
				known++
			}
		}
		return known > 0 && (2*known > len(header) || told || motionFile.MatchString(base))
	}
	if g.Width == 1 {
		return displacementFile.MatchString(base)
	}
	if isVolregFile(g, motionFile.MatchString(base) || told) {
		return true
	}
	if motionFile.MatchString(base) || (told && g.Width == 6) {
		return g.Width%6 == 0 && g.Width <= 24
	}
	// Without a name to go by: three columns are far smaller than three others that are small too.
	var sizes [2]float64
	sample := g.Sample(0)
	for _, cells := range sample {
		for c := 0; c < len(cells) && len(cells) == 6; c++ {
			v, _ := delimited.Number(cells[c])
			sizes[c/3] = max(sizes[c/3], math.Abs(v))
		}
	}
	small, large := min(sizes[0], sizes[1]), max(sizes[0], sizes[1])
	return len(sample) > 9 && small > 0 && small < 0.05 && large < 10 && large > 10*small
}

// IsNamedAsConfounds reports whether a file's name, in lower case, is that of head motion or outliers.
func IsNamedAsConfounds(base string) bool {
	return motionFile.MatchString(base) || outlierFile.MatchString(base)
}

// ReadConfounds reads a table for which [IsConfounds] holds.
func ReadConfounds(g *tabular.Grid, base string) (File, *notice.Remark) {
	first, end := 0, g.Width // the columns of values
	if n := countedColumns(g.Cells(0)); n > 0 && n <= g.Width {
		first, g.Rows = g.Width-n, g.Rows[1:]
	} else if tabular.IsWords(g.Cells(0)) {
		g.Header = g.Cells(0)
		if len(g.Header) != g.Width {
			return File{}, g.Ragged(0, "the confounds")
		}
		g.Rows = g.Rows[1:]
	} else if isVolregFile(g, true) {
		first, end, base = 1, 7, "dfile "+base
	}
	if problem := timeseries.TooManyValues(len(g.Rows), g.Width); problem != nil {
		return File{}, problem
	} else if len(g.Rows) < 2 {
		return File{}, notice.FewConfoundRows()
	}
	if g.Header == nil && g.Width-first == 6 && differenceFile.MatchString(base) {
		return File{}, notice.MotionDifferences()
	}
	columns := make([]int, end-first)
	for c := range columns {
		columns[c] = first + c
	}
	s, _, problem := g.ReadValues(columns, -1, "the confounds")
	if problem != nil && g.Header != nil { // the fault may lie in a column that nothing uses
		names := confoundNames(g.Header)
		if columns = slices.DeleteFunc(columns, func(c int) bool { return !isUsed(names[c]) }); len(columns) > 0 {
			s, _, problem = g.ReadValues(columns, -1, "the confounds")
		}
	}
	if problem != nil {
		return File{}, problem
	}
	found := File{Confounds: &ConfoundTable{s}}
	if s.Names != nil {
		header := s.Names
		s.Names = confoundNames(header)
		found.Remarks = found.Confounds.convertUnits(header)
	} else if s.Nodes == 1 {
		s.Names = []string{timeseries.Displacement}
	} else {
		var guess *notice.Remark
		guess, problem = found.Confounds.nameMotion(base)
		found.Remarks = []*notice.Remark{guess}
	}
	return found, problem
}

// column returns the values of that name, or nil.
func (c *ConfoundTable) column(name string) []float64 {
	if at := slices.Index(c.Names, name); at >= 0 {
		return c.Node(at)
	}
	return nil
}

// Describe returns what a cohort keeps of the table.
func (c *ConfoundTable) Describe() (*Confounds, *notice.Remark) {
	d := &Confounds{Rows: c.Frames, Names: c.Names, Digest: c.Digest(), Motion: c.motion(), Filtered: slices.Contains(c.Names, filteredDisplacement)}
	if at := slices.IndexFunc(d.Motion, timeseries.IsNotFinite); at >= 0 {
		return nil, notice.MotionMissing(at + 1)
	}
	for node, name := range c.Names {
		if math.IsNaN(c.Values[node]) {
			d.Filled = append(d.Filled, name)
		}
		if strings.HasPrefix(name, "non_steady_state") {
			d.Unsteady++
		}
	}
	return d, nil
}
