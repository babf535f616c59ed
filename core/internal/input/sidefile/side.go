package sidefile

import "brainstates/core/internal/notice"

// Side is what a file says about runs. At most one field is set, besides Timing.
type Side struct {
	Events       []Event       `json:",omitempty"`
	Timing       bool          `json:",omitempty"` // those are one condition's, from FSL's three columns
	Places       *Places       `json:",omitempty"`
	Labels       *LabelTable   `json:",omitempty"`
	Confounds    *Confounds    `json:",omitempty"`
	Outliers     *Outliers     `json:",omitempty"`
	Participants *Participants `json:",omitempty"`
	Sidecar      *Sidecar      `json:",omitempty"`
	Truth        *Truth        `json:",omitempty"`
	Result       bool          `json:",omitempty"` // it is the result.json of an analysis
	Shared       string        `json:",omitempty"` // it is a "protocol" or a "summary" of several sites
}

// File is a file that is read as being about runs. It has a side or confounds.
type File struct {
	Side      Side
	Confounds *ConfoundTable
	Remarks   []*notice.Remark
}
