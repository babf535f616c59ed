package report

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"io"
	"path"
	"strings"
	"sync"

	"brainstates/core/internal/exhibit"
)

// columnList has a line for each column: its name, its meaning and any unit. "table/name" overrules
// "name" in one table, and "table/*" is for its other columns.
//
//go:embed columns.txt
var columnList string

// column is an entry of a BIDS sidecar.
type column struct {
	Description string
	Units       string `json:",omitempty"`
}

var knownColumns = sync.OnceValue(func() map[string]column {
	known := map[string]column{}
	for line := range strings.Lines(columnList) {
		cells := strings.Split(strings.TrimSpace(line)+"\t", "\t")
		known[cells[0]] = column{cells[1], cells[2]}
	}
	return known
})

func describeColumns(table File) map[string]column {
	known := knownColumns()
	kind := strings.TrimSuffix(path.Base(table.Name), ".tsv")
	kind = strings.TrimPrefix(strings.TrimPrefix(kind, "segment-"), "pattern-")
	described := map[string]column{}
	for i, name := range exhibit.Columns(table) {
		described[name] = cmp.Or(known[kind+"/"+name], known[name])
		if others, has := known[kind+"/*"]; has && i >= 2 {
			described[name] = others
		}
	}
	return described
}

// withSidecars adds what BIDS asks of derivatives: a description of each table's columns, and one of the whole.
func withSidecars(files []File, version string) []File {
	add := func(name string, content func() any) {
		files = append(files, File{Name: name, Write: func(w io.Writer) error {
			out := json.NewEncoder(w)
			out.SetIndent("", "  ")
			return out.Encode(content())
		}})
	}
	for _, file := range files {
		if stem, isTable := strings.CutSuffix(file.Name, ".tsv"); isTable {
			add(stem+".json", func() any { return describeColumns(file) })
		}
	}
	add("dataset_description.json", func() any {
		return map[string]any{
			"Name": "Results of brainstates", "BIDSVersion": "1.10.0", "DatasetType": "derivative", "HowToAcknowledge": citation,
			"GeneratedBy": []map[string]string{{"Name": "brainstates", "Version": version}},
		}
	})
	return files
}
