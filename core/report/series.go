package report

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/source"
)

// Slices returns an SVG document of the regions over slices of an image's mean.
func Slices(p cohort.Placement) string { return figure.Slices(p) }

var (
	imageEnding  = regexp.MustCompile(`(?i)(_bold)?\.nii(\.gz)?$`)
	unsafeInName = regexp.MustCompile(`^[._]+|[^\pL\pN._+-]`)
)

// Series returns what was extracted from a cohort's images, as files that read back as the same runs:
// for each a BIDS-style table, its sidecar and its slices, and one table of the regions. Their names
// are made of the images', with only letters, digits and a few harmless signs.
func Series(c *cohort.Cohort) (files []File) {
	images := c.Images()
	if images == nil || images.Placements == nil {
		return nil
	}
	runs, taken := map[string]cohort.Run{}, map[string]bool{}
	for _, run := range c.Runs() {
		runs[run.Name()] = run
	}
	for _, p := range images.Placements {
		run, gave := runs[p.Image]
		base := imageEnding.ReplaceAllString(p.Image, "")
		if gave && run.Subject() != run.Name() && !strings.Contains(base, run.Subject()) { // its folder told its subject
			base = run.Subject() + "_" + base
		}
		base = unsafeInName.ReplaceAllString(base, "_")
		stem := base
		for n := 2; taken[strings.ToLower(stem)]; n++ {
			stem = fmt.Sprintf("%s_%d", base, n)
		}
		taken[strings.ToLower(stem)] = true
		files = append(files, exhibit.TextFile(stem+"_slices.svg", func() string { return Slices(p) }))
		if gave {
			files = append(
				files,
				File{Name: stem + "_timeseries.tsv", Write: run.WriteTSV},
				File{Name: stem + "_timeseries.json", Write: func(w io.Writer) error { return writeSidecar(w, images, p, run) }},
			)
		}
	}
	return append(files, exhibit.TextFile("nodes.tsv", func() string {
		table := delimited.AppendHeader(nil, "name", "x", "y", "z")
		for i, at := range images.Centres {
			table = delimited.AppendCells(table, images.Names[i], at[0], at[1], at[2])
		}
		return string(table)
	}))
}

func writeSidecar(w io.Writer, images *cohort.Images, p cohort.Placement, run cohort.Run) error {
	type region struct {
		Name     string
		Voxels   int
		Coverage float64
	}
	sidecar := struct {
		RepetitionTime float64 `json:",omitempty"`
		Extraction     *cohort.Extraction
		Regions        []region
	}{RepetitionTime: source.Handle(run).Run().TR, Extraction: images.Extraction}
	for i, name := range images.Names {
		sidecar.Regions = append(sidecar.Regions, region{name, p.Voxels[i], math.Round(1000*p.Coverage[i]) / 1000})
	}
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(sidecar)
}
