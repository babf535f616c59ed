package report

import (
	"cmp"
	"io"
	"path"
	"regexp"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/internal/exhibit"
	"brainstates/core/study"
)

const indexName = "index.html"

// descriptions says what the files are that no exhibit stands for. Segments and patterns have those of the states too.
var descriptions = map[string]string{
	"result.json":                      "Every number of the result. Drop it on the page to open it again.",
	"dataset_description.json":         "What BIDS tools need to know of this folder.",
	"report.html":                      "The finding, the main figures, the caveats and the methods.",
	"figures/timeline.svg":             "The discrepancy curve, with boundaries, change points and states.",
	"figures/changes.svg":              "The task’s blocks, the boundaries, and the patterns’ share of the runs.",
	"tables/inputs.tsv":                "The files that were used, with their SHA-256 checksums.",
	"tables/notices.tsv":               "All that was guessed, left out or warned of.",
	"tables/cde.tsv":                   "The cumulative discrepancy energy of the group and of each run, frame by frame.",
	"tables/ppdi.tsv":                  "The posterior predictive discrepancy index of the group and of each run, frame by frame.",
	"tables/boundaries.tsv":            "The tested changes, with their times, kinds and p-values.",
	"tables/transitions.tsv":           "The edges that change at each boundary.",
	"tables/change_points.tsv":         "The peaks of the curve, with their p-values.",
	"tables/labels.tsv":                "Each node’s community, with its certainty.",
	"tables/blocks.tsv":                "The mean and the variance of the edges within and between communities.",
	"tables/edges.tsv":                 "The correlation of every pair of nodes.",
	"tables/local_fit.tsv":             "How well each number of communities fits.",
	"tables/conditions.tsv":            "The nodes that stay together throughout a condition.",
	"tables/contrasts.tsv":             "Every edge of every contrast, with its corrected p.",
	"tables/sweep.tsv":                 "The peaks and troughs under other settings.",
	"tables/allegiance.tsv":            "How often two nodes share a community, by the runs’ own labels.",
	"tables/flexibility.tsv":           "How often each node changes community.",
	"tables/membership.tsv":            "The probability that a node lies in each community in a run.",
	"tables/run_labels.tsv":            "Each run’s own communities.",
	"tables/run_boundaries.tsv":        "Each run’s own boundaries.",
	"tables/runs.tsv":                  "Each run’s measures of change over time.",
	"tables/visits.tsv":                "Each stretch that a run spends in one pattern.",
	"tables/pattern_probabilities.tsv": "The probability of each pattern, in each frame of each run.",
	"tables/states.tsv":                "The states, with their frames and numbers of communities.",
	"brainnet":                         "Input for BrainNet Viewer.",
	"circos":                           "Input for Circos.",
	"tables/pattern_activation.tsv":    "Each node’s mean activation in each pattern.",
	"tables/comparison_network.tsv":    "The one test of the whole network.",
	"tables/reference.tsv":             "Each run’s measures against the protocol’s reference.",
	"figures/runs":                     "One run on its own.",
}

var ofOtherKind = regexp.MustCompile(`/(segment|pattern)-`)

// describe returns what a file is, given the titles of the exhibits by their files.
func describe(name string, titles map[string]string) string {
	if kind := ofOtherKind.FindStringSubmatch(name); kind != nil && descriptions[strings.Replace(name, kind[0], "/", 1)] != "" {
		return "For each " + kind[1] + ". " + descriptions[strings.Replace(name, kind[0], "/", 1)]
	}
	if path.Dir(name) == "tables" && path.Ext(name) == ".json" {
		return "What that table’s columns mean."
	}
	return cmp.Or(descriptions[name], titles[name], descriptions[path.Dir(name)])
}

// index returns the page that lists the files by folder, each with a link and what it is.
func index(files []File, sections []Section) File {
	return File{Name: indexName, Write: func(w io.Writer) error {
		titles := map[string]string{}
		for _, s := range sections {
			for _, e := range s.Exhibits {
				titles[e.File] = cmp.Or(titles[e.File], strings.TrimPrefix(s.Title+": "+strings.TrimSuffix(e.Title, ".")+".", ": "))
			}
		}
		var folders []string
		rows := map[string]g.Group{}
		for _, file := range files {
			folder := path.Dir(file.Name)
			if rows[folder] == nil {
				folders = append(folders, folder)
			}
			rows[folder] = append(rows[folder], h.Tr(h.Td(h.A(h.Href(file.Name), g.Text(path.Base(file.Name)))), h.Td(g.Text(describe(file.Name, titles)))))
		}
		return writeDocument(w, "brainstates: the files", h.H1(g.Text("The files of this result")), g.Map(folders, func(folder string) g.Node {
			return g.Group{g.If(folder != ".", h.H2(g.Text(folder))), h.Table(h.TBody(rows[folder]))}
		}))
	}}
}

// records returns the tables of the input files and of the notices.
func records(v exhibit.View) []File {
	return []File{
		v.TSV("inputs", "name sha256", func(r *study.Result, add func(...any)) {
			for _, input := range r.Inputs {
				add(input.Name, input.SHA256)
			}
		}),
		v.TSV("notices", "level code file message", func(r *study.Result, add func(...any)) {
			for _, n := range r.Notices {
				add(string(n.Level), n.Code, n.File, n.Message)
			}
		}),
	}
}
