package stateview

import (
	"fmt"
	"math"
	"strings"
	"unicode"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/result"
)

// viewerFiles returns each state's files for BrainNet Viewer and Circos.
func viewerFiles(v exhibit.View) (files []exhibit.File) {
	for _, s := range figure.Fitted(v.Result) {
		add := func(folder, ending string, build func(exhibit.View, result.State) string) {
			files = append(files, exhibit.TextFile(folder+"/"+stateName(v, s)+ending, func() string { return build(v, s) }))
		}
		if v.Result.Coordinates != nil {
			add("brainnet", ".node", brainNetNodes)
		}
		add("brainnet", ".edge", brainNetEdges)
		add("circos", "-karyotype.txt", circosKaryotype)
		add("circos", "-labels.txt", circosLabels)
		add("circos", "-links.txt", circosLinks)
		add("circos", ".conf", func(v exhibit.View, s result.State) string { return fmt.Sprintf(circosConf, stateName(v, s)) })
	}
	return files
}

// word makes a name one plain word, since both programs split at spaces and Circos
// evaluates some signs.
func word(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '.' || r == '-' {
			return r
		}
		return '_'
	}, name)
}

// brainNetNodes has x, y, z, the community as colour, the certainty as size, and the name.
func brainNetNodes(v exhibit.View, s result.State) string {
	var out []byte
	for node, at := range v.Result.Coordinates {
		out = fmt.Appendf(out, "%g\t%g\t%g\t%d\t%g\t%s\n", at[0], at[1], at[2], s.Community(node), s.Certainty().Nodes[node], word(v.Result.Nodes[node]))
	}
	return string(out)
}

// brainNetEdges is the matrix, with 0 for the edges that the sparsity leaves out.
func brainNetEdges(v exhibit.View, s result.State) string {
	n := len(s.Labels)
	weights := make([]float64, n*n)
	for _, link := range figure.Strongest(s.Network, v.Sparsity) {
		weights[link.A*n+link.B], weights[link.B*n+link.A] = link.Weight, link.Weight
	}
	var out []byte
	for a := range n {
		out = delimited.AppendRow(out, 6, weights[a*n:][:n]...)
	}
	return string(out)
}

// circosUnit is the length of a node on its community's ideogram.
const circosUnit = 100

func rgb(community int) string {
	hue := figure.Hue(community)
	return fmt.Sprintf("%d,%d,%d", hue.R, hue.G, hue.B)
}

func circosKaryotype(_ exhibit.View, s result.State) string {
	var out []byte
	for _, group := range figure.Communities(s.Network) {
		out = fmt.Appendf(out, "chr - c%d %[1]d 0 %d %s\n", group.Community, circosUnit*len(group.Nodes), rgb(group.Community))
	}
	return string(out)
}

// circosPlaces returns each node's ideogram, start and end.
func circosPlaces(s result.State) []string {
	places := make([]string, len(s.Labels))
	for _, group := range figure.Communities(s.Network) {
		for i, node := range group.Nodes {
			places[node] = fmt.Sprintf("c%d %d %[2]d", group.Community, circosUnit*i+circosUnit/2)
		}
	}
	return places
}

func circosLabels(v exhibit.View, s result.State) string {
	var out []byte
	for node, place := range circosPlaces(s) {
		out = fmt.Appendf(out, "%s %s\n", place, word(v.Result.Nodes[node]))
	}
	return string(out)
}

// circosLinks has the paper's colours: blue inside a community, red between two.
func circosLinks(v exhibit.View, s result.State) string {
	var out []byte
	places, links := circosPlaces(s), figure.Strongest(s.Network, v.Sparsity)
	for _, link := range links {
		colour := "red"
		if s.Labels[link.A] == s.Labels[link.B] {
			colour = "blue"
		}
		out = fmt.Appendf(out, "%s %s color=%s,thickness=%.0f,weight=%g\n", places[link.A], places[link.B], colour,
			1+9*math.Abs(link.Weight)/max(math.Abs(links[0].Weight), 1e-9), link.Weight)
	}
	return string(out)
}

const circosConf = `# In this folder: circos -conf %[1]s.conf -outputfile %[1]s
karyotype = %[1]s-karyotype.txt
<ideogram>
radius = 0.55r
thickness = 40p
fill = yes
<spacing>
default = 0.005r
</spacing>
</ideogram>
<plots>
<plot>
type = text
file = %[1]s-labels.txt
r0 = 1.02r
r1 = 3r
label_size = 28p
color = black
</plot>
</plots>
<links>
<link>
file = %[1]s-links.txt
radius = 0.99r
bezier_radius = 0.1r
</link>
</links>
<image>
<<include image.conf>>
</image>
<<include colors_fonts_patterns.conf>>
<<include housekeeping.conf>>
# Circos stops at 25,000 links or points unless its limits are raised.
max_links* = 10000000
max_points_per_track* = 10000000
`
