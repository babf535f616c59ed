// Package assemble makes a cohort of files. It decides which are runs, pairs those with their side
// files, and matches their nodes. Package cohort gives its types their public names.
package assemble

import (
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/notice"
)

// Cohort is what has been read.
type Cohort struct {
	Runs  []*source.Run // in the order of their names
	Nodes []string
	// Coordinates and Networks are those of the nodes, as a table gives them.
	Coordinates [][3]float64
	Networks    []string
	Events      []Event
	Truth       *Truth
	Inputs      []Input
	Results     []string
	Protocols   []string
	Summaries   []string
	Files       []File
	Selections  []Selection
	Cleaning    Cleaning
	Images      *Images
	Notices     []notice.Notice

	ParticipantColumns []string
	// LikelyAtlas is a value for Options.Positions that has as many regions as the runs have unnamed nodes.
	LikelyAtlas string
}

// Input is a file that a cohort was read from.
type Input struct {
	// Name has only those folders of the file's path that make it unique.
	Name string `json:"name"`
	// SHA256 is the checksum of its bytes, in hexadecimal. For an image that is a run it is that
	// of the extracted values, since hashing gigabytes would take as long again as reading them.
	SHA256 string `json:"sha256"`
}
