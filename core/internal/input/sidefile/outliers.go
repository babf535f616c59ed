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

var outlierFile = regexp.MustCompile(`outlier|(^|[^a-z])(censor|tmask)([^a-z]|$)`)

// exactColumn matches the columns in which XCP-D marks good frames that it drew at random,
// to make runs equally long for their correlations.
var exactColumn = regexp.MustCompile(`^exact_\d+$`)

// IsOutliers reports whether a file that is so named holds only whole numbers.
func IsOutliers(g *tabular.Grid, base string) bool {
	return outlierFile.MatchString(base) && !slices.ContainsFunc(g.Sample(min(1, len(g.Rows)-1)), func(cells []string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool {
			v, _ := delimited.Number(cell)
			return v != math.Round(v) && !strings.EqualFold(cell, "true") && !strings.EqualFold(cell, "false")
		})
	})
}

// Outliers marks the frames of a run that its pipeline censored, from 0.
type Outliers struct {
	Rows   int
	Frames []int
}

// ReadOutliers reads a row a frame: 1 in any column marks an outlier, as XCP-D and FSL
// write it. In a censor file or a temporal mask, 1 marks the frames to keep.
func ReadOutliers(g *tabular.Grid, base string) (File, *notice.Remark) {
	keeps, out := !strings.Contains(base, "outlier"), &Outliers{}
	headed := tabular.IsWords(g.Cells(0)) && !slices.Contains([]string{"true", "false"}, strings.ToLower(g.Cells(0)[0]))
	problem := g.Records(headed, "the outliers", func(r int, cells []string) *notice.Remark {
		marked := false
		for c, cell := range cells {
			if headed && exactColumn.MatchString(timeseries.PlainName(g.Header[c])) {
				continue
			}
			v, _ := delimited.Number(cell)
			one := v == 1 || strings.EqualFold(cell, "true")
			if !one && v != 0 && !strings.EqualFold(cell, "false") {
				return notice.NotAnOutlierMark(cell).At(g.Place(r, c))
			}
			marked = marked || one
		}
		if marked != keeps {
			out.Frames = append(out.Frames, out.Rows)
		}
		out.Rows++
		return nil
	})
	found := File{Side: Side{Outliers: out}}
	if keeps {
		found.Remarks = append(found.Remarks, notice.ReadAsCensorFile())
	}
	return found, problem
}
