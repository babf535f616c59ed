package figure

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

// Measure returns the name and the unit of what is tested.
func Measure(in *result.Individual, t result.Test) (name, unit string) {
	dwell, rate := Units(in)
	switch t.Measure {
	case "occupancy":
		return fmt.Sprint("Occupancy of pattern ", t.Pattern), "share of the run"
	case "dwell":
		return fmt.Sprint("Dwell time in pattern ", t.Pattern), dwell
	case "switching_rate":
		return "Switching rate", rate
	case "boundary_rate":
		return "Boundary rate", rate
	}
	return "Flexibility", "share of the nodes"
}

// Asked says what a comparison is of.
func Asked(c *result.Comparison) string {
	switch c.Kind {
	case result.Groups:
		return fmt.Sprintf("%s: %s against %s", c.Column, c.Levels[1], c.Levels[0])
	case result.Paired:
		return fmt.Sprintf("Session %s against %s", c.Levels[1], c.Levels[0])
	}
	return "Slope on " + c.Column
}

// Size writes a standardised effect with its interval.
func Size(e *result.Effect) string {
	return fmt.Sprintf("%s (%s to %s)", decimals(e.Size, 2), decimals(e.SizeInterval[0], 2), decimals(e.SizeInterval[1], 2))
}

// P writes a p-value with the digits that 4,999 permutations give it.
func P(p float64) string {
	if p < 0.01 {
		return decimals(p, 4)
	}
	return decimals(p, 3)
}

// Comparison has a panel for each test, with a dot for each subject.
func Comparison(in *result.Individual, width float64) string {
	const height = 232.0
	c := in.Comparison
	across := min(max(int(width/280), 2), len(c.Tests))
	if k := len(in.Patterns); k > 2 && k < across { // so that a measure has a row
		across = k
	}
	panel := min((width-2*margin)/float64(across), 330)
	var panels g.Group
	for i, t := range c.Tests {
		left, top := margin+panel*float64(i%across), below+height*float64(i/across)
		name, unit := Measure(in, t)
		says, emphasis := "Not tested: too few have it, or it does not vary", g.Group{muted.fill()}
		if t.Effect != nil {
			says = "Size " + Size(t.Effect) + ", p = " + P(t.Effect.Corrected)
			if t.Effect.Corrected <= Level {
				emphasis = g.Group{change.fill(), bold}
			}
		}
		values := make([]result.Curve, len(c.Subjects))
		for s, subject := range c.Subjects {
			for _, part := range subject.Values {
				values[s] = append(values[s], part[i])
			}
		}
		low, high, _ := extent(0.08, values...)
		x, y := scale{-0.5, 1.5, left + 58, left + panel - 14}, scale{low, high, top + height - 46, top + 42}
		panels = append(panels, text(left, top+10, "start", name, ink.fill(), bold), sized(left, top+27, 11, "start", says, emphasis...),
			upright(left+6, (y.from+y.to)/2, 11, strings.ToUpper(unit[:1])+unit[1:], muted.fill()), grid(x.from, x.to, y))
		if c.Kind == result.Score {
			panels = append(panels, scatter(c, t.Effect, values, x, y))
		} else {
			panels = append(panels, twoColumns(c, values, x, y))
		}
	}
	width, detail := max(2*margin+panel*float64(across), 520), words.Count(len(c.Subjects), "subject")+", a dot each; p is corrected over all panels"
	allowed := c.Covariates
	if c.Sites != "" && !slices.Contains(allowed, c.Sites) {
		allowed = append(slices.Clip(allowed), c.Sites)
	}
	if allowed != nil {
		detail += "; tests, but not dots, allow for " + words.List(allowed, 4)
	}
	return document(width, below+height*math.Ceil(float64(len(c.Tests))/float64(across)), Asked(c)+", with every subject", heading(width, Asked(c), detail), panels)
}

func dot(c *result.Comparison, subject int, x, y float64, p paint) g.Node {
	return g.El(
		"circle",
		number("cx", x),
		number("cy", y),
		number("r", max(min(3.5, 30/math.Sqrt(float64(len(c.Subjects)))), 1)),
		p.fill(),
		g.Attr("fill-opacity", "0.7"),
		tip(c.Subjects[subject].Subject),
	)
}

// twoColumns shows two groups, or two sessions with a line for each subject, and their means.
func twoColumns(c *result.Comparison, values []result.Curve, x, y scale) g.Group {
	var links, dots g.Group
	var columns [2][]float64
	for s, own := range values {
		_, spread := math.Modf(float64(len(columns[int(c.Subjects[s].X)])) * math.Phi) // even, whatever the number of subjects
		at := func(column int) float64 { return x.at(float64(column) + 0.4*(spread-0.5)) }
		for column, v := range own {
			if c.Kind == result.Groups {
				column = int(c.Subjects[s].X)
			}
			if !math.IsNaN(v) {
				columns[column], dots = append(columns[column], v), append(dots, dot(c, s, at(column), y.at(v), []paint{state, change}[column]))
			}
		}
		if len(own) == 2 && !slices.ContainsFunc(own, math.IsNaN) {
			links = append(links, line(at(0), y.at(own[0]), at(1), y.at(own[1]), muted.stroke(0.8), g.Attr("stroke-opacity", "0.4")))
		}
	}
	for column, all := range columns {
		at, count := x.at(float64(column)), fmt.Sprintf(" (%d)", len(all))
		dots = append(dots, text(at, y.from+15, "middle", fit(c.Levels[column], fontSize, (x.to-x.from)/2-textWidth(count, fontSize))+count, ink.fill()))
		if all != nil {
			mean := y.at(stat.Mean(all, nil))
			links = append(links, line(at-30, mean, at+30, mean, ink.stroke(2), passive))
		}
	}
	return append(links, line(x.from, y.from, x.to, y.from, muted.stroke(1)), dots)
}

// scatter shows a measure against the score, with the slope that was tested.
func scatter(c *result.Comparison, e *result.Effect, values []result.Curve, x, y scale) (nodes g.Group) {
	var scores, measures result.Curve
	var subjects []int
	for s, own := range values {
		if !math.IsNaN(own[0]) {
			subjects, scores, measures = append(subjects, s), append(scores, c.Subjects[s].X), append(measures, own[0])
		}
	}
	x.low, x.high, _ = extent(0.06, scores)
	for i, s := range subjects {
		nodes = append(nodes, dot(c, s, x.at(scores[i]), y.at(measures[i]), state))
	}
	if e != nil && scores != nil {
		middle, mean := stat.Mean(scores, nil), stat.Mean(measures, nil)
		reach := min(mean-y.low, y.high-mean) / math.Abs(e.Estimate) // as far as the line stays in the panel
		from, to := max(slices.Min(scores), middle-reach), min(slices.Max(scores), middle+reach)
		nodes = append(nodes, line(x.at(from), y.at(mean+e.Estimate*(from-middle)), x.at(to), y.at(mean+e.Estimate*(to-middle)), ink.stroke(2), passive))
	}
	return append(nodes, axis(x, y.from, ""), fitted((x.from+x.to)/2, y.from+31, 11, "middle", c.Column, x.to-x.from, muted.fill()))
}
