package figure

import (
	"fmt"
	"math"
	"slices"
	"strings"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/model/community"
	"brainstates/core/internal/result"
)

const (
	// singleLinks is the most that get an element each. More are drawn in sheaves.
	singleLinks = 800
	sheaf       = 25
	// Past these many, links would only hide one another. They overlap more in a brain.
	mostInCircle, mostInBrain = 25_000, 600
)

// wiring is the links of a network that are drawn at some sparsity.
type wiring struct {
	network *result.Network
	percent float64
	links   []Link
	wanted  int
}

func newWiring(n *result.Network, percent float64, most int) wiring {
	wanted := int(math.Round(percent / 100 * float64(community.Edges(len(n.Matrix)))))
	return wiring{n, percent, strongest(n.Matrix, min(wanted, most)), wanted}
}

func (w wiring) detail() string {
	if len(w.links) == 0 {
		return fmt.Sprintf("No edge is among the strongest %g%%", w.percent)
	}
	share := fmt.Sprintf("The strongest %g%% of edges", w.percent)
	if len(w.links) < w.wanted {
		share = fmt.Sprintf("The strongest %d edges (%g%% would be %d, too many to draw)", len(w.links), w.percent, w.wanted)
	}
	return fmt.Sprintf("%s, from |r| = %.2f to %.2f", share, math.Abs(w.links[len(w.links)-1].Weight), math.Abs(w.links[0].Weight))
}

// draw strokes each link's path: in its community's colour, or grey between two,
// dashed if it is negative, and wider the stronger it is.
func (w wiring) draw(path func(a, b int) string) g.Node {
	type look struct {
		community int
		negative  bool
	}
	crowd := min(1, math.Sqrt(120/float64(len(w.links)+1)))
	var between, inside g.Group
	stroke := func(l look, weight float64, d string, style ...g.Node) {
		if d == "" {
			return
		}
		share := weight / max(math.Abs(w.links[0].Weight), 1e-9)
		width := number("stroke-width", (1+3*share*share)*max(crowd*crowd, 0.18))
		style = append(style, g.Attr("d", d), width, g.If(l.negative, g.Attr("stroke-dasharray", "3 4")))
		if l.community == 0 {
			between = append(between, g.El("path", style...))
		} else {
			inside = append(inside, g.El("path", g.Attr("stroke", hex(Hue(l.community))), g.Group(style)))
		}
	}
	sheaves, order := map[look][]Link{}, []look{}
	for _, link := range slices.Backward(w.links) {
		l := look{negative: link.Weight < 0}
		if own := w.network.Community(link.A); own == w.network.Community(link.B) {
			l.community = own
		}
		if len(w.links) <= singleLinks {
			stroke(l, link.Weight, path(link.A, link.B), ofNodes(link.A, link.B))
			continue
		}
		if sheaves[l] == nil {
			order = append(order, l)
		}
		sheaves[l] = append(sheaves[l], link)
	}
	for _, l := range order {
		for links := range slices.Chunk(sheaves[l], sheaf) {
			var d strings.Builder
			for _, link := range links {
				d.WriteString(path(link.A, link.B))
			}
			stroke(l, links[len(links)/2].Weight, d.String())
		}
	}
	return g.El("g", g.Attr("fill", "none"), passive,
		g.El("g", muted.stroke(1), number("stroke-opacity", max(0.7*crowd, 0.05)), between),
		g.El("g", number("stroke-opacity", max(0.9*math.Sqrt(crowd), 0.12)), inside))
}

// key explains the strokes in a row.
func (w wiring) key(y float64) g.Node {
	x, key := float64(margin), g.Group{}
	add := func(label string, symbol ...g.Node) {
		key = append(key, g.Group(symbol), text(x+28, y, "start", label, muted.fill()))
		x += 44 + textWidth(label, fontSize)
	}
	own := func(from, to float64, community int) g.Node {
		return line(x+from, y, x+to, y, g.Attr("stroke", hex(Hue(community))), number("stroke-width", 2.5))
	}
	add("Inside a community", own(0, 10, 1), own(12, 22, 2))
	add("Between two", line(x, y, x+22, y, muted.stroke(2)))
	if slices.ContainsFunc(w.links, func(l Link) bool { return l.Weight < 0 }) {
		add("Negative", line(x, y, x+22, y, muted.stroke(2), g.Attr("stroke-dasharray", "3 4")))
	}
	return key
}
