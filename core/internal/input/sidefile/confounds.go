package sidefile

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/storage"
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
	// Unsteady counts the first rows that are marked as not yet in the steady state.
	Unsteady int
	// Filled names the columns whose first value is missing.
	Filled []string
}

var motionNames = []string{"trans_x", "trans_y", "trans_z", "rot_x", "rot_y", "rot_z"}

var (
	motionFile       = regexp.MustCompile(`^rp_|\.par$|^mc[_.]|(^|[^a-z])(head)?(mcf|motion|movement|confound|dfile|realign)`)
	differenceFile   = regexp.MustCompile(`(^|[^a-z])(derivs?|diff)([^a-z]|$)`)
	QualityFile      = regexp.MustCompile(`(absolute|relative)rms|\.rms$|\.rms$|(^|[^a-z])(enorm|dvars|outcount)([^a-z]|$)`)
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

func ReadConfounds(g *tabular.Grid, base string) (File, *notice.Remark) {
	first := 0 // the column after any index
	if n := countedColumns(g.Cells(0)); n > 0 && n <= g.Width {
		first, g.Rows = g.Width-n, g.Rows[1:]
	} else if tabular.IsWords(g.Cells(0)) {
		g.Header = g.Cells(0)
		if len(g.Header) != g.Width {
			return File{}, g.Ragged(0, "the confounds")
		}
		g.Rows = g.Rows[1:]
	}
	if problem := timeseries.TooManyValues(len(g.Rows), g.Width); problem != nil {
		return File{}, problem
	} else if len(g.Rows) < 2 {
		return File{}, notice.FewConfoundRows()
	}
	if g.Header == nil && g.Width-first == 6 && differenceFile.MatchString(base) {
		return File{}, notice.MotionDifferences()
	}
	columns := make([]int, g.Width-first)
	for c := range columns {
		columns[c] = first + c
	}
	s, _, problem := g.ReadValues(columns, -1, "the confounds")
	if problem != nil {
		return File{}, problem
	}
	for c, name := range s.Names {
		s.Names[c] = timeseries.ConfoundName(name)
	}
	found := File{Confounds: &ConfoundTable{s}}
	if s.Names == nil && s.Nodes == 1 {
		s.Names = []string{timeseries.Displacement}
	} else if s.Names == nil {
		var guess *notice.Remark
		guess, problem = found.Confounds.nameMotion(base)
		found.Remarks = []*notice.Remark{guess}
	}
	return found, problem
}

// nameMotion keeps the six parameters of a table without a header. Rotations in
// radians are the far smaller three; programs that write degrees are known by name.
func (c *ConfoundTable) nameMotion(base string) (guess *notice.Remark, problem *notice.Remark) {
	var steps [2]float64
	for node := range 6 {
		values := c.Node(node)
		steps[node/3] += floats.Distance(values[1:], values[:len(values)-1], 1)
	}
	first, unit, style := 0, 1.0, notice.Phrase("") // first is the column of the first rotation
	switch {
	case strings.Contains(base, "movement_regressors"):
		first, unit, style = 3, math.Pi/180, "HCP’s: translations, then rotations in degrees"
	case strings.Contains(base, "dfile"), storage.Ending(base) == ".1d":
		unit, style = math.Pi/180, "AFNI’s: rotations in degrees, then translations"
	case steps[1] > 8*steps[0], storage.Ending(base) == ".par":
		style = "FSL’s: rotations in radians, then translations"
	case steps[0] > 8*steps[1], strings.HasPrefix(base, "rp_"):
		first, style = 3, "SPM’s: translations, then rotations in radians"
	default:
		return nil, notice.RotationsUnclear(notice.Phrase(strings.Join(motionNames, " ")))
	}
	var values []float64
	for row := range slices.Chunk(c.Values, c.Nodes) {
		values = append(values, row[3-first:][:3]...)
		values = append(values, unit*row[first], unit*row[first+1], unit*row[first+2])
	}
	c.Values, c.Nodes, c.Names = values, 6, motionNames
	return notice.ReadAsMotion(style), nil
}

// column returns the values of that name, or nil.
func (c *ConfoundTable) column(name string) []float64 {
	if at := slices.Index(c.Names, name); at >= 0 {
		return c.Node(at)
	}
	return nil
}

// headRadius turns a rotation into millimetres, as Power et al. do.
const headRadius = 50

// motion returns the stated framewise displacement, or else that of the six parameters.
func (c *ConfoundTable) motion() []float64 {
	moved := c.column(timeseries.Displacement)
	if moved == nil {
		moved = make([]float64, c.Frames)
		for i, name := range motionNames {
			values := c.column(name)
			if values == nil {
				return nil
			}
			for t := 1; t < c.Frames; t++ {
				moved[t] += math.Abs(values[t]-values[t-1]) * []float64{1, headRadius}[i/3]
			}
		}
	}
	if math.IsNaN(moved[0]) {
		moved[0] = 0
	}
	return moved
}

func (c *ConfoundTable) Describe() (*Confounds, *notice.Remark) {
	d := &Confounds{Rows: c.Frames, Names: c.Names, Digest: c.Digest(), Motion: c.motion()}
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
