package contrasts

import (
	"fmt"
	"strconv"
	"strings"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

func sections(v exhibit.View) (all []exhibit.Section) {
	for i, c := range v.Result.Contrasts {
		all = append(all, exhibit.Section{Place: exhibit.Contrasts, Title: "Contrast of " + c.A + " with " + c.B, Exhibits: Exhibits(v, i)})
	}
	return all
}

// Exhibits returns those on the result's contrast at that index.
func Exhibits(v exhibit.View, index int) []exhibit.Exhibit {
	c := v.Result.Contrasts[index]
	caption := fmt.Sprintf("%s against %s, in %s. Paired permutation test with %d patterns of signs, corrected over all edges. "+
		"Frames that were chosen from the same data make this test optimistic: confirm what it finds in other runs.",
		statesAt(c.StatesA), statesAt(c.StatesB), words.Count(c.Subjects, "subject"), c.Permutations)
	return []exhibit.Exhibit{
		exhibit.Figure("contrast", fmt.Sprint("contrast-", index+1), c.A+" against "+c.B, caption, func() string { return figure.Contrast(v.Result, c) }),
		exhibit.Table(
			"contrast",
			"contrasts",
			contrastFinding(v.Result, c),
			"The largest differences that stand the test, if any does.",
			func() exhibit.Shown { return exhibit.Differing(v.Result, c.Difference, c.P) },
		),
	}
}

func statesAt(frames []int) string {
	if len(frames) == 1 {
		return "Frame " + strconv.Itoa(frames[0])
	}
	return "Frames " + words.Numbers(frames, 8)
}

func contrastFinding(r *result.Result, c result.Contrast) string {
	links, stronger := figure.Differing(c.Difference, c.P), 0
	for _, link := range links {
		if link.Weight > 0 {
			stronger++
		}
	}
	if float64(c.Permutations)*figure.Level < 1 { // in a result of release 0.1.0
		return "Not tested: with " + words.Count(c.Subjects, "subject") + " no p-value can reach 0.05"
	} else if len(links) == 0 {
		return "No edge differs at a corrected p ≤ 0.05"
	}
	return fmt.Sprintf("Of %d edges, %d higher and %d lower in %s", community.Edges(len(r.Nodes)), stronger, len(links)-stronger, figure.Side(c.A, c.StatesA))
}

func files(v exhibit.View) []exhibit.File {
	if len(v.Result.Contrasts) == 0 {
		return nil
	}
	return []exhibit.File{v.TSV("contrasts", "a b node_a node_b name_a name_b difference p_corrected", contrastRows)}
}

func contrastRows(r *result.Result, add func(...any)) {
	for _, c := range r.Contrasts {
		for a, row := range c.Difference {
			for b := a + 1; b < len(row); b++ {
				add(c.A, c.B, a+1, b+1, r.Nodes[a], r.Nodes[b], row[b], c.P[a][b])
			}
		}
	}
}

func methods(p *exhibit.Paragraph, v exhibit.View) {
	var pairs []string
	for _, c := range v.Result.Contrasts {
		pairs = append(pairs, fmt.Sprintf("%s against %s, in windows of %d frames, %d permutations", c.A, c.B, c.Window, c.Permutations))
	}
	if pairs != nil {
		p.Say(
			"Correlations were contrasted edge by edge (%s) with a two-sided paired permutation test over subjects, corrected over edges by the largest |t|; as the states’ frames were chosen from the same data, the test is optimistic.",
			strings.Join(pairs, "; "),
		)
	}
}
