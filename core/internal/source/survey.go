package source

import (
	"context"

	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// Survey is the task that finds out what a file, a folder or a part of a file holds.
var Survey = sched.Define("survey", survey)

// Request is the input of Survey.
type Request struct {
	Ref Ref
	// Version tells the files' contents from any others of the same names, or is empty.
	Version string
}

// Side is what a file says about runs. At most one field is set, besides Timing.
type Side struct {
	Events       []Event       `json:",omitempty"`
	Timing       bool          `json:",omitempty"` // those are one condition's, from FSL's three columns
	Places       *Places       `json:",omitempty"`
	Labels       *LabelTable   `json:",omitempty"`
	Confounds    *Confounds    `json:",omitempty"`
	Outliers     *Outliers     `json:",omitempty"`
	Participants *Participants `json:",omitempty"`
	TR           float64       `json:",omitempty"`
	Truth        *Truth        `json:",omitempty"`
	Result       bool          `json:",omitempty"` // it is the result.json of an analysis
}

// Finding is the output of Survey: a run, parts, members, a side file or a problem.
type Finding struct {
	Run *Summary `json:",omitempty"`
	// Single says that it is the series of one node, from that session if it tells.
	Single  bool     `json:",omitempty"`
	Session string   `json:",omitempty"`
	Parts   int      `json:",omitempty"` // the number of runs, if there are several
	Members []string `json:",omitempty"` // of an archive
	Side
	Problem *Problem `json:",omitempty"`

	Remarks   []*notice.Remark `json:",omitempty"` // about a side file
	Variables []string         `json:",omitempty"` // the arrays or sheets that could be chosen
	Cube      bool             `json:",omitempty"` // its runs are along one of three axes
	// Checksum is the SHA-256 of a whole file that was read.
	Checksum string `json:",omitempty"`
}

func survey(_ context.Context, env *sched.Env, request Request) (Finding, error) {
	ref := request.Ref
	got, problem := ref.read(env)
	found := Finding{Side: got.side, Parts: got.parts, Members: got.members, Remarks: got.remarks, Variables: got.variables, Cube: got.cube}
	whole := len(ref.Files) == 1 && ref.Part == wholeFile
	switch {
	case problem != nil:
	case got.confounds != nil:
		found.Confounds, problem = got.confounds.describe()
	case got.series != nil && got.series.isSingle() && whole:
		found.Single, found.Session = true, got.series.session
		found.Run, _ = summarise(got.series) // a constant node is still one of its folder's
	case got.series != nil:
		found.Run, problem = summarise(got.series)
	}
	if problem == nil && whole && !found.Result {
		var err error
		if found.Checksum, err = got.stored.checksum(); err != nil {
			problem = unreadable(err)
		}
	}
	if problem != nil {
		return Finding{Problem: problem, Variables: found.Variables, Cube: found.Cube}, nil
	}
	return found, nil
}
