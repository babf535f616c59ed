package activation

import (
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/format/nifti"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
)

// NodesFile is the name of the table whose rows can be the centres of spheres.
const NodesFile = "nodes.tsv"

var notInLabel = regexp.MustCompile(`[^A-Za-z0-9]+`)

// labelsOf returns a BIDS label for each subject: its own, or its number if any of those would not do.
func labelsOf(subjects []string) (labels []string) {
	seen := map[string]bool{}
	for _, name := range subjects {
		label, isBIDS := strings.CutPrefix(name, "sub-")
		if !isBIDS || label == "" || len(label) > 60 || notInLabel.MatchString(label) || seen[strings.ToLower(label)] {
			labels = nil
			for i := range subjects {
				labels = append(labels, fmt.Sprintf("subject-%03d", i+1))
			}
			return labels
		}
		seen[strings.ToLower(label)], labels = true, append(labels, name)
	}
	return labels
}

// Files returns the nodes, activation.json, the tables, the figures and the maps.
func Files(a *result.Activation) []exhibit.File {
	nodes := exhibit.View{}.TSV("", "name x y z peak_of height", func(_ *result.Result, add func(...any)) {
		for _, node := range a.Nodes {
			add(node.Name, node.At[0], node.At[1], node.At[2], node.Contrast, node.Z)
		}
	})
	nodes.Name = NodesFile
	files := append([]exhibit.File{nodes},
		exhibit.File{Name: "activation.json", Write: func(w io.Writer) error {
			exported := *a
			exported.Notices = redact.Edited(a.Notices, func(n *cohort.Notice) { *n = notice.Exported(*n) })
			return json.NewEncoder(w).Encode(exported)
		}},
		exhibit.View{}.TSV("clusters", "map cluster voxels p height peak_x peak_y peak_z region", func(_ *result.Result, add func(...any)) {
			for _, m := range shownMaps(a) {
				for i, c := range m.Clusters {
					for _, peak := range c.Peaks {
						add(m.title, i+1, c.Size, c.P, peak.Z, peak.At[0], peak.At[1], peak.At[2], peak.Name)
					}
				}
			}
		}))
	for _, e := range Exhibits(a) {
		if strings.HasSuffix(e.File, ".svg") {
			files = append(files, exhibit.TextFile(e.File, e.Markup))
		}
	}
	return append(files, mapFiles(a)...)
}

func mapFiles(a *result.Activation) (files []exhibit.File) {
	voxels, labels := a.Shape[0]*a.Shape[1]*a.Shape[2], labelsOf(a.Subjects)
	write := func(name string, values func() []float32) {
		files = append(files, exhibit.File{Name: name + "_stat-z_statmap.nii.gz", Write: func(w io.Writer) error {
			packed, _ := gzip.NewWriterLevel(w, gzip.BestSpeed) // the level is valid
			return errors.Join(nifti.WriteZ(packed, a.Shape, a.Affine, a.Space, values()), packed.Close())
		}})
	}
	for i, c := range a.Contrasts {
		add := func(who string, m result.StatisticMap) {
			if i > 0 {
				who += fmt.Sprint("_contrast-", i+1)
			}
			write(who, func() []float32 { return result.Whole(m, voxels) })
			if m.Threshold > 0 {
				write("thresholded/"+who, func() []float32 { return result.Thresholded(m, voxels) })
			}
		}
		if c.Group != nil {
			add("group", *c.Group)
		}
		for s, own := range c.Subjects {
			add(labels[s], own)
		}
	}
	return files
}
