package main

import (
	"os"

	"brainstates/core/cohort"
	"brainstates/core/report"
)

// paperSpheres is the value of --spheres that stands for the paper's, unless a file has that name.
const paperSpheres = "paper"

// takePaper turns --spheres paper into the option.
func (in *input) takePaper() {
	regions := &in.options.Regions
	if info, err := os.Stat(regions.Spheres); in.chosen.has("spheres") && regions.Spheres == paperSpheres && (err != nil || info.IsDir()) {
		regions.Spheres, regions.Paper = "", true
	}
}

// advise says which flags choose regions, if images lack them.
func advise(c console, read *cohort.Cohort) {
	if images := read.Images(); images != nil && images.Runs > 0 && images.Extraction == nil {
		say(c.log, "%s: Regions are chosen with --atlas FILE, --spheres FILE, --spheres paper or --peaks MAP.", cohort.Info)
	}
}

func writeSeries(dir string, read *cohort.Cohort) error {
	files := report.Series(read)
	if files == nil {
		return badInput("--series writes what was extracted from images, and nothing was. For other runs use --dump.")
	}
	if entries, _ := os.ReadDir(dir); len(entries) > 0 { // a missing one is made
		return badInput("%s: It is not empty, and the series might overwrite its files or mix with them. Name a new folder.", dir)
	}
	if err := makeFolder(dir); err != nil {
		return err
	}
	for _, file := range files {
		if err := writeFile(dir, file.Name, file.Write); err != nil {
			return err
		}
	}
	return nil
}
