package main

import (
	"errors"
	"os"
	"strconv"

	"brainstates/core/cohort"
	"brainstates/core/report"
)

// paperSpheres is the value of --spheres that stands for the paper's, unless a file has that name.
const paperSpheres = "paper"

// regionFlags defines the flags that turn images into time series.
func (in *input) regionFlags(f *flags) {
	r := &in.options.Regions
	f.StringVar(&in.atlas, "atlas", "", "images: a NIfTI `file` of labels that gives the regions; its names come from a table named like it, or from --nodes")
	f.StringVar(&in.spheres, "spheres", "", "images: a `file` of coordinates at which spheres are placed, or \"paper\" for the paper's 35")
	f.StringVar(&in.peaks, "peaks", "", "images: a statistical `map` at whose peaks spheres are placed")
	f.StringVar(&r.Summary, "summary", "", "images: `mean|eigenvariate` of a region's voxels (default: mean for an atlas, else eigenvariate)")
	notZero := func(into *float64, name, usage string) {
		f.Func(name, usage, func(value string) (err error) {
			if *into, err = strconv.ParseFloat(value, 64); err != nil || *into == 0 {
				return errors.New("give a number other than 0")
			}
			return nil
		})
	}
	notZero(&r.Radius, "radius", "images: a sphere's radius, in `mm` (default 6)")
	notZero(&r.Threshold, "peak-threshold", "images: a peak's least `height`; a negative one takes troughs (default 3.1)")
	notZero(&r.Distance, "peak-distance", "images: the least distance between peaks, in `mm` (default: twice the radius)")
	f.Func("peak-count", "images: the most peaks that are taken, as a `number` (default 35)", func(value string) (err error) {
		if r.Count, err = strconv.Atoi(value); err != nil || r.Count == 0 {
			return errors.New("give a whole number from 1")
		}
		return nil
	})
}

// takePaper turns --spheres paper into the option.
func (in *input) takePaper() {
	if info, err := os.Stat(in.spheres); in.spheres == paperSpheres && (err != nil || info.IsDir()) {
		in.spheres, in.options.Regions.Paper = "", true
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
