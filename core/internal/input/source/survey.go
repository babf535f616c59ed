package source

import (
	"context"

	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/input/timeseries"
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

// Finding is the output of Survey: a run, parts, members, a side file or a problem.
type Finding struct {
	Run *timeseries.Summary `json:",omitempty"`
	// Single says that it is the series of one node. Session is that of the node or the run, if it tells.
	Single     bool     `json:",omitempty"`
	Session    string   `json:",omitempty"`
	Parts      int      `json:",omitempty"` // the number of runs, if there are several
	PartLabels []string `json:",omitempty"` // their names, unless they are only counted
	Members    []string `json:",omitempty"` // of an archive
	sidefile.Side
	Problem *notice.Remark `json:",omitempty"`
	// IsSide says that the problem is that of a side file.
	IsSide bool `json:",omitempty"`
	// Table is the rows and columns of one that has a problem.
	Table [2]int `json:",omitzero"`

	Remarks   []*notice.Remark `json:",omitempty"` // about a side file
	Variables []string         `json:",omitempty"` // the arrays or sheets that could be chosen
	Cube      bool             `json:",omitempty"` // its runs are along one of three axes
	// Checksum is the SHA-256 of a whole file that was read.
	Checksum string `json:",omitempty"`
}

func survey(_ context.Context, env *sched.Env, request Request) (Finding, error) {
	ref := request.Ref
	got, problem := ref.read(env)
	found := Finding{Side: got.About.Side, Parts: got.Parts, PartLabels: got.Labels, Members: got.Members, Remarks: got.About.Remarks, Variables: got.Variables, Cube: got.Cube}
	whole := len(ref.Files) == 1 && ref.Part == wholeFile
	switch {
	case problem != nil:
	case got.About.Confounds != nil:
		found.Confounds, problem = got.About.Confounds.Describe()
	case got.Series != nil && got.Series.IsSingle() && whole:
		found.Single, found.Session = true, got.Series.Session
		found.Run, _ = timeseries.Summarise(got.Series) // a constant node is still one of its folder's
	case got.Series != nil:
		found.Run, problem = timeseries.Summarise(got.Series)
		found.Session = got.Series.Session
	}
	if problem == nil && whole && !found.Result && found.Shared == "" {
		var err error
		if found.Checksum, err = got.Stored.Checksum(); err != nil {
			problem = storage.Unreadable(err)
		}
	}
	if problem != nil {
		return Finding{Problem: problem, IsSide: got.IsSide, Table: got.Table, Variables: found.Variables, Cube: found.Cube}, nil
	}
	return found, nil
}
