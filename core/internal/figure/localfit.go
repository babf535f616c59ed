package figure

import (
	"fmt"
	"math"
	"strconv"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
)

// LocalFit draws each state's PPDI against K, on one scale, with the K that was used.
func LocalFit(r *result.Result, width float64) string {
	const left, height, gutter = 62.0, 158.0, 16.0
	states := Fitted(r)
	measure, most := "PPDI", 0
	if states[0].HeldOut {
		measure = "Held-out error"
	}
	var curves []result.Curve
	for _, s := range states {
		curves, most = append(curves, localFit(s)), max(most, len(s.LocalFit))
	}
	low, high, _ := extent(0.12, curves...)
	rows := int(math.Ceil(float64(len(states)) / max(math.Floor((width-left)/170), 1)))
	across := (len(states) + rows - 1) / rows
	panel := min((width-left)/float64(across), 360)
	var nodes g.Group
	for i, s := range states {
		from, top := left+panel*float64(i%across), 6+height*float64(i/across)
		x, y := scale{0.5, float64(most) + 0.5, from, from + panel - gutter}, scale{low, high, top + height - 36, top + 24}
		if i%across == 0 {
			nodes = append(nodes, grid(x.from, x.to, y), upright(9, (y.from+y.to)/2, fontSize, measure, muted.fill()), text(x.from-8, y.from+15, "end", "K", muted.fill()))
		} else {
			for _, tick := range y.ticks(28) {
				nodes = append(nodes, line(x.from, tick.at, x.to, tick.at, rule.stroke(1)))
			}
		}
		nodes = append(nodes, fitted(from, top+10, fontSize, "start", Short(s)+" "+s.Name, panel-gutter, ink.fill(), bold),
			line(x.from, y.from, x.to, y.from, muted.stroke(1)), trace(curves[i], x, y, ink, 1.8))
		for k := 1; k <= most; k++ {
			if at := x.at(float64(k)); k == 1 || k%3 == 0 {
				nodes = append(nodes, line(at, y.from, at, y.from+4, muted.stroke(1)), text(at, y.from+15, "middle", strconv.Itoa(k), muted.fill()))
			}
		}
		says := fmt.Sprint("K = ", s.K)
		if elbowX, elbowY := x.at(float64(s.Elbow)), y.at(curves[i][s.Elbow-1]); s.K != s.Elbow {
			nodes, says = append(nodes, ripple(elbowX, elbowY)), fmt.Sprintf("K = %d, elbow %d", s.K, s.Elbow)
		}
		if s.HeldOut && s.K != s.Elbow {
			says = fmt.Sprintf("K = %d, from %d fitted", s.K, s.Elbow)
		}
		if s.Coarse {
			says = fmt.Sprintf("K = %d, the networks", s.K)
		}
		if s.K <= len(s.LocalFit) {
			nodes = append(nodes, marker(x.at(float64(s.K)), y.at(curves[i][s.K-1]), false))
		}
		nodes = append(nodes, text(x.to, y.to+8, "end", says, ground.stroke(4), bold), text(x.to, y.to+8, "end", says, state.fill(), bold))
	}
	return document(left+panel*float64(across), height*float64(rows), "Local-fit curves of the "+Noun(r)+"s", nodes)
}

// localFit returns a state's curve, or a segment's as a root, which is in units of correlation.
func localFit(s result.State) (values result.Curve) {
	for _, v := range s.LocalFit {
		if s.HeldOut {
			v = math.Sqrt(v)
		}
		values = append(values, v)
	}
	return values
}
