package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"strings"

	"brainstates/core/internal/anatomy"
)

// aalAtlas takes the names from MRIcron's table, which has a label, a name and a code in each line.
func aalAtlas(labels volume, table string) anatomy.Atlas {
	atlas := anatomy.Atlas{Name: "aal"}
	for line := range strings.Lines(table) {
		if cells := strings.Fields(line); len(cells) == 3 {
			label := float64(len(atlas.Regions) + 1)
			centre := labels.centre(func(value float64, _ int) bool { return value == label })
			atlas.Regions = append(atlas.Regions, anatomy.Region{Name: cells[1], Code: cells[2], Centre: centre})
		}
	}
	return atlas
}

// cortexNames are those of the Harvard-Oxford cortical atlas, in the order of its labels.
var cortexNames = strings.Split("Frontal Pole;Insular Cortex;Superior Frontal Gyrus;Middle Frontal Gyrus;"+
	"Inferior Frontal Gyrus, pars triangularis;Inferior Frontal Gyrus, pars opercularis;Precentral Gyrus;Temporal Pole;"+
	"Superior Temporal Gyrus, anterior division;Superior Temporal Gyrus, posterior division;"+
	"Middle Temporal Gyrus, anterior division;Middle Temporal Gyrus, posterior division;Middle Temporal Gyrus, temporooccipital part;"+
	"Inferior Temporal Gyrus, anterior division;Inferior Temporal Gyrus, posterior division;Inferior Temporal Gyrus, temporooccipital part;"+
	"Postcentral Gyrus;Superior Parietal Lobule;Supramarginal Gyrus, anterior division;Supramarginal Gyrus, posterior division;Angular Gyrus;"+
	"Lateral Occipital Cortex, superior division;Lateral Occipital Cortex, inferior division;Intracalcarine Cortex;Frontal Medial Cortex;"+
	"Juxtapositional Lobule Cortex;Subcallosal Cortex;Paracingulate Gyrus;Cingulate Gyrus, anterior division;Cingulate Gyrus, posterior division;"+
	"Precuneous Cortex;Cuneal Cortex;Frontal Orbital Cortex;Parahippocampal Gyrus, anterior division;Parahippocampal Gyrus, posterior division;"+
	"Lingual Gyrus;Temporal Fusiform Cortex, anterior division;Temporal Fusiform Cortex, posterior division;Temporal Occipital Fusiform Cortex;"+
	"Occipital Fusiform Gyrus;Frontal Operculum Cortex;Central Opercular Cortex;Parietal Operculum Cortex;Planum Polare;Heschl's Gyrus;"+
	"Planum Temporale;Supracalcarine Cortex;Occipital Pole", ";")

// harvardOxford splits each region at the midline, and lists its left half first.
func harvardOxford(labels volume) anatomy.Atlas {
	atlas := anatomy.Atlas{Name: "harvard-oxford"}
	for i, name := range cortexNames {
		for half, side := range []string{"Left ", "Right "} {
			centre := labels.centre(func(value float64, index int) bool {
				return value == float64(i+1) && (labels.place(index)[0] > 0) == (half == 1)
			})
			atlas.Regions = append(atlas.Regions, anatomy.Region{Name: side + name, Centre: centre})
		}
	}
	return atlas
}

// packLabels samples an atlas on the coarse grid that names peaks.
func packLabels(atlas volume) ([]byte, error) {
	shape := anatomy.LabelShape
	coarse := volume{grid: shape, origin: anatomy.LabelOrigin, step: anatomy.Point{anatomy.LabelSize, anatomy.LabelSize, anatomy.LabelSize}}
	labels := make([]byte, shape[0]*shape[1]*shape[2])
	for voxel := range labels {
		labels[voxel] = byte(atlas.at(coarse.place(voxel)))
	}
	var out bytes.Buffer
	packer, _ := gzip.NewWriterLevel(&out, gzip.BestCompression) // the level is valid
	_, err := packer.Write(labels)
	err = errors.Join(err, packer.Close())
	return out.Bytes(), err
}
