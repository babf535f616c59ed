package multisite

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

// mostForests is how many of the significant measures get a forest plot. The clearest always does.
const mostForests = 4

// Exhibits returns the figures and tables of a combined result, the main ones first.
func Exhibits(c *result.Combined) (all []exhibit.Exhibit) {
	effects := ranked(c)
	found := significant(effects)
	for i, e := range effects[:min(max(len(found), 1), mostForests)] {
		caption := "A square is a site’s estimate, sized by its weight, and a line its 95% interval. Random effects allow the true effect to differ between sites."
		all = append(all, exhibit.Figure("forest", fmt.Sprint("combined-forest-", i+1), "Site by site", caption, func() string { return figure.Forest(c, e) }))
	}
	if brain := inBrain(c, found); brain != nil {
		all = slices.Insert(all, 1, exhibit.Figure("edge-brain", "combined-brain", "The effect in the brain",
			"The lines are a sample of the edges between those networks. Single edges were not tested. "+figure.BrainCaption, brain))
	}
	return append(all,
		exhibit.Figure("block-effects", "combined-blocks", "Connectivity", "The mean of the edges within a network or between two.",
			func() string { return figure.CombinedBlocks(c, c.Blocks, "Connectivity") }),
		exhibit.Figure("block-effects", "combined-relative-blocks", "Relative connectivity", "The same, less the mean of all the run’s edges. One pair’s rise is the others’ fall.",
			func() string { return figure.CombinedBlocks(c, c.RelativeBlocks, "Relative connectivity") }),
		exhibit.Table("sites", "combined_sites", "The sites", "The last columns are of the clearest measure, without that site.", func() exhibit.Shown { return showSites(c, effects[0]) }),
		exhibit.Table("combined", "combined", "All measures", "The clearest first. Quote the corrected p. The intervals are not corrected.", func() exhibit.Shown { return showEffects(c) }))
}

// inBrain draws the significant blocks of the clearest one's kind, or else the networks alone. It is nil without coordinates.
func inBrain(c *result.Combined, found []result.CombinedEffect) func() string {
	if c.Protocol.Coordinates == nil {
		return nil
	}
	blocks := slices.DeleteFunc(slices.Clone(found), func(e result.CombinedEffect) bool { return e.Networks[0] == 0 })
	detail := "The protocol’s networks. No pair of them shows a significant effect"
	if len(blocks) > 0 {
		kind := blocks[0].Of
		blocks = slices.DeleteFunc(blocks, func(e result.CombinedEffect) bool { return e.Of != kind })
		detail = fmt.Sprintf("%s: %s of networks with a corrected p ≤ 0.05",
			map[string]string{result.OfBlock: "Connectivity", result.OfRelativeBlock: "Relative connectivity"}[kind], words.Count(len(blocks), "pair"))
	}
	return func() string { return figure.CombinedInBrain(c, blocks, detail) }
}

func showSites(c *result.Combined, clearest result.CombinedEffect) exhibit.Shown {
	t := exhibit.Shown{Header: []string{"Site", "Subjects", "Estimate without it (95%)", "Corrected p without it"}}
	for _, site := range c.Sites {
		cells := []string{site.Name, describeSubjects(c.Protocol.Question, site), "", ""}
		for _, own := range clearest.Sites {
			if own.Name == site.Name && own.Without != nil {
				cells[2], cells[3] = figure.WithInterval(own.Without.Estimated), figure.ExactP(own.Without.P)
			}
		}
		t.Add(cells...)
	}
	return t
}

func showEffects(c *result.Combined) exhibit.Shown {
	t := exhibit.Shown{Header: []string{"Measure", "Sites", "Estimate (95%)", "Corrected p", "I²", "Random effects (95%)"}}
	for _, e := range ranked(c) {
		heterogeneity, random := "", ""
		if e.Random != nil {
			heterogeneity, random = exhibit.Percent(*e.Heterogeneity), figure.WithInterval(*e.Random)
		}
		t.Add(figure.Capital(figure.MeasureName(&c.Protocol.Networks, e.Measure)), strconv.Itoa(len(e.Sites)),
			figure.WithInterval(result.Estimated{Estimate: e.Estimate, Interval: e.Interval}), figure.ExactP(e.P), heterogeneity, random)
	}
	return t
}

// Files returns combined.json, the tables and the figures.
func Files(c *result.Combined) []exhibit.File {
	const measure = "measure network other_network pattern measure_name "
	effects := slices.Concat(c.Blocks, c.RelativeBlocks, c.Patterns)
	cellsOf := func(e *result.Estimated) []any {
		if e == nil {
			return make([]any, 3)
		}
		return []any{e.Estimate, e.Interval[0], e.Interval[1]}
	}
	files := []exhibit.File{
		{Name: "combined.json", Write: func(w io.Writer) error {
			text, err := encode(c)
			if err == nil {
				_, err = w.Write(text)
			}
			return err
		}},
		exhibit.View{}.TSV("combined", measure+"estimate low high z p p_uncorrected heterogeneity random random_low random_high", func(_ *result.Result, add func(...any)) {
			for _, e := range effects {
				own := []any{e.Estimate, e.Interval[0], e.Interval[1], e.Z, e.P, e.Uncorrected, exhibit.OrMissing(e.Heterogeneity)}
				add(slices.Concat(exhibit.MeasureCells(&c.Protocol.Networks, e.Measure), own, cellsOf(e.Random))...)
			}
		}),
		exhibit.View{}.TSV("combined_sites", measure+"site share estimate low high without without_low without_high without_p", func(_ *result.Result, add func(...any)) {
			for _, e := range effects {
				for _, site := range e.Sites {
					without := make([]any, 4)
					if site.Without != nil {
						without = append(cellsOf(&site.Without.Estimated), site.Without.P)
					}
					add(slices.Concat(exhibit.MeasureCells(&c.Protocol.Networks, e.Measure), []any{site.Name, site.Share}, cellsOf(&site.Estimated), without)...)
				}
			}
		}),
	}
	for _, e := range Exhibits(c) {
		if strings.HasSuffix(e.File, ".svg") {
			files = append(files, exhibit.TextFile(e.File, e.Markup))
		}
	}
	return files
}
