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

// headRadius turns a rotation into millimetres, as Power et al. do.
const headRadius = 50

// motion returns the stated framewise displacement, or else that of the six parameters.
func (c *ConfoundTable) motion() []float64 {
	moved := c.column(filteredDisplacement)
	if moved == nil {
		moved = c.column(timeseries.Displacement)
	}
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

var motionNames = []string{"trans_x", "trans_y", "trans_z", "rot_x", "rot_y", "rot_z"}

const filteredDisplacement = timeseries.Displacement + "_filtered"

// motionHeaders are other names of the six parameters, in the order of motionNames, without underscores.
var motionHeaders = [][]string{
	strings.Fields("transx transy transz rotx roty rotz"),
	strings.Fields("mov1 mov2 mov3 rot1 rot2 rot3"),
	strings.Fields("trans1 trans2 trans3 rot1 rot2 rot3"),
	strings.Fields("translationx translationy translationz rotationx rotationy rotationz"),
	strings.Fields("xtrans ytrans ztrans xrot yrot zrot"),
	strings.Fields("xtranslation ytranslation ztranslation xrotation yrotation zrotation"),
	strings.Fields("tx ty tz rx ry rz"),
	strings.Fields("x y z rx ry rz"),
	strings.Fields("x y z pitch roll yaw"),
	strings.Fields("dx dy dz pitch roll yaw"),
	strings.Fields("dl dp ds pitch yaw roll"),
}

var (
	unitEnding = regexp.MustCompile(`_(mm|deg|degs|degrees?|rad|rads|radians?)$`)
	degrees    = regexp.MustCompile(`(?i)°|(^|[^a-z])deg`)
	radians    = regexp.MustCompile(`(?i)(^|[^a-z])rad`)
)

// motionColumns returns where a header has all six parameters, or nil.
func motionColumns(header []string) []int {
	plain := make([]string, len(header))
	for c, name := range header {
		plain[c] = strings.ReplaceAll(unitEnding.ReplaceAllString(timeseries.PlainName(name), ""), "_", "")
	}
	for _, names := range motionHeaders {
		columns := make([]int, len(names))
		for i, name := range names {
			columns[i] = slices.Index(plain, name)
		}
		if !slices.Contains(columns, -1) {
			return columns
		}
	}
	return nil
}

// confoundNames returns a header with fMRIPrep's names.
func confoundNames(header []string) (names []string) {
	for _, name := range header {
		names = append(names, timeseries.ConfoundName(name))
	}
	for i, c := range motionColumns(header) {
		names[c] = motionNames[i]
	}
	return names
}

// isVolregFile tells 3dvolreg's nine columns: a count, the six parameters, and two errors of fit.
// Without a name that says so, the errors must dwarf the parameters.
func isVolregFile(g *tabular.Grid, named bool) bool {
	sample := g.Sample(0)
	for r, cells := range sample {
		if len(cells) != 9 && (len(cells) != 7 || !named) {
			return false
		}
		values := make([]float64, len(cells))
		for c, cell := range cells {
			values[c], _ = delimited.Number(cell)
		}
		if values[0] != float64(r) || (!named && r > 0 && min(values[7], values[8]) < 5*floats.Norm(values[1:7], math.Inf(1))) {
			return false
		}
	}
	return len(sample) > 3
}

// stepSize returns the mean change from frame to frame, summed over the columns.
func (c *ConfoundTable) stepSize(columns ...int) (size float64) {
	for _, column := range columns {
		values := slices.DeleteFunc(c.Node(column), math.IsNaN)
		for t := 1; t < len(values); t++ {
			size += math.Abs(values[t]-values[t-1]) / float64(len(values)-1)
		}
	}
	return size
}

const degree = math.Pi / 180

// Heads turn by about as many degrees as they move millimetres, so rotations in radians are
// about 57 times smaller than translations. farSmaller times settles it, and smaller times
// does if the file's name agrees.
const smaller, farSmaller = 4, 10

// convertUnits turns rotations into radians, if their header or else their size shows degrees.
func (c *ConfoundTable) convertUnits(header []string) []*notice.Remark {
	var columns []int
	for _, name := range motionNames {
		columns = append(columns, slices.Index(c.Names, name))
	}
	if slices.Contains(columns, -1) {
		return nil
	}
	// As radians, this much would move the cortex half a millimetre in every frame.
	const implausible = 0.01
	rotations, remark := columns[3:], notice.RotationsInDegrees()
	switch turned := c.stepSize(rotations...); {
	case degrees.MatchString(header[rotations[0]]), tabular.AnyColumn(header, "ds") >= 0: // as AFNI names a translation
	case radians.MatchString(header[rotations[0]]), slices.Contains(c.Names, timeseries.Displacement):
		return nil
	case turned > implausible && smaller*turned > c.stepSize(columns[:3]...):
		remark = notice.RotationsSeemDegrees()
	default:
		return nil
	}
	for row := range slices.Chunk(c.Values, c.Nodes) {
		for _, column := range rotations {
			row[column] *= degree
		}
	}
	return []*notice.Remark{remark}
}

// motionStyle is an order and a unit in which a program writes the six parameters.
type motionStyle struct {
	first int // the column of the first rotation
	unit  float64
	words notice.Phrase
}

var (
	styleFSL  = motionStyle{0, 1, "FSL’s: rotations in radians, then translations"}
	styleSPM  = motionStyle{3, 1, "SPM’s: translations, then rotations in radians"}
	styleAFNI = motionStyle{0, degree, "AFNI’s: rotations in degrees, then translations"}
	styleHCP  = motionStyle{3, degree, "HCP’s: translations, then rotations in degrees"}
)

// styleByName returns that of the program that names files so, or none.
func styleByName(base string) motionStyle {
	switch {
	case strings.Contains(base, "movement_regressors"):
		return styleHCP
	case strings.Contains(base, "dfile"), storage.Ending(base) == ".1d":
		return styleAFNI
	case storage.Ending(base) == ".par":
		return styleFSL
	case strings.HasPrefix(base, "rp_"):
		return styleSPM
	}
	return motionStyle{}
}

// styleOf goes by the values first. Degrees are as large as millimetres, so there the name gives the order.
func (c *ConfoundTable) styleOf(named motionStyle) motionStyle {
	first, last := c.stepSize(0, 1, 2), c.stepSize(3, 4, 5)
	switch {
	case min(first, last) == 0 && named != motionStyle{}:
		return named
	case last > farSmaller*first, last > smaller*first && named == styleFSL:
		return styleFSL
	case first > farSmaller*last, first > smaller*last && named == styleSPM:
		return styleSPM
	case named == styleFSL, named == styleSPM:
		return styleHCP
	}
	return named
}

// nameMotion keeps the six parameters of a table without a header.
func (c *ConfoundTable) nameMotion(base string) (guess *notice.Remark, problem *notice.Remark) {
	named := styleByName(base)
	style := c.styleOf(named)
	if style == (motionStyle{}) {
		return nil, notice.RotationsUnclear(notice.Phrase(strings.Join(motionNames, " ")))
	}
	var values []float64
	for row := range slices.Chunk(c.Values, c.Nodes) {
		values = append(values, row[3-style.first:][:3]...)
		for _, rotation := range row[style.first:][:3] {
			values = append(values, style.unit*rotation)
		}
	}
	c.Values, c.Nodes, c.Names = values, 6, motionNames
	if named != style && named != (motionStyle{}) {
		return notice.MotionAgainstName(style.words), nil
	}
	return notice.ReadAsMotion(style.words), nil
}
