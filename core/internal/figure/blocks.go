package figure

import (
	"fmt"
	"math"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

// Blocks shows the mean and the variance of a state's blocks, by [result.Network.Certainty].
func Blocks(s result.State) string {
	const strip, gutter = 20.0, 40.0
	groups, certainty := Communities(s.Network), s.Certainty()
	cell := min(56, max(460/float64(len(groups)), 18))
	side := cell * float64(len(groups))
	column := max(side+strip, 300)
	width, top := 2*margin+2*column+gutter, below+24+strip

	panel := func(left float64, title string, of result.Intervals, signed bool, label func(float64) string) g.Node {
		reach := 1e-9
		for _, row := range of.Value {
			for _, v := range row {
				if math.Abs(v) > reach {
					reach = math.Abs(v)
				}
			}
		}
		nodes := g.Group{text(left, below+6, "start", title, ink.fill(), bold)}
		left += strip
		for i, a := range groups {
			along := cell * float64(i)
			nodes = append(nodes, chip(left-strip, top+along, strip-3, cell-1, a.Community), chip(left+along, top-strip, cell-1, strip-3, a.Community))
			for j, b := range groups {
				v, x, y := of.Value[a.Label][b.Label], left+cell*float64(j), top+along
				colour, says, detail := diverging[Shade(v/reach)], "–", "undefined: too few edges"
				if !math.IsNaN(v) {
					says, detail = label(v), fmt.Sprintf("%.3g", v)
				}
				if !math.IsNaN(v) && s.AcrossSubjects != nil {
					detail += fmt.Sprintf(" (95%%: %.3g to %.3g)", of.Low[a.Label][b.Label], of.High[a.Label][b.Label])
				}
				nodes = append(nodes, rect(x, y, cell-1, cell-1, filled(colour), tip(fmt.Sprintf("Communities %d and %d: %s", a.Community, b.Community, detail))),
					g.If(cell >= 25, sized(x+cell/2, y+cell/2, min(12, cell/3.2), "middle", says, legibleOn(colour), passive)))
			}
		}
		return append(nodes, colourBar(left+12, top+side+12, 160, reach, signed, ""))
	}
	detail := "Posterior means, given the group matrix and the labels"
	if s.AcrossSubjects != nil {
		detail = "The edges of the mean matrix of " + words.Count(certainty.Subjects, "subject") + ", by pair of communities"
	}
	return document(width, top+side+46, "Block means and variances of the "+Title(s), heading(width, Title(s), detail),
		panel(margin, "Block mean", certainty.Mean, true, func(v float64) string { return decimals(v, 2) }),
		panel(margin+column+gutter, "Block variance (in thousandths)", certainty.Variance, false, func(v float64) string { return decimals(1000*v, 1) }))
}
