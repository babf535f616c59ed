package assemble

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"

	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/words"
)

// Series is one run in memory.
type Series struct {
	// Name is read as a file's is, so "sub-01_ses-2" tells its subject and session. Empty stands for "run 1" and so on.
	Name string
	// Values has a row a frame, with a value for each node. NaN is missing.
	Values [][]float64
}

// Memory is a cohort in memory.
type Memory struct {
	Runs []Series
	// Nodes, if set, names the values of a frame.
	Nodes []string
	// SideFiles, if set, holds events, confounds, or tables of the nodes and the participants.
	SideFiles fs.FS
}

// FromMemory makes a cohort of a copy of the runs.
func FromMemory(ctx context.Context, m Memory, options Options) (*Cohort, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	files := storage.Memory{Files: map[string][]byte{}, Behind: m.SideFiles}
	var paths []string
	if m.SideFiles != nil {
		paths = append(paths, ".")
	}
	for i, run := range m.Runs {
		name := cmp.Or(run.Name, fmt.Sprint("run ", i+1))
		if files.Files[name] != nil || !fs.ValidPath(name) || name == "." {
			return nil, fmt.Errorf("Run %d is named %s, which is another's name or no name of a file. Rename it.", i+1, words.Quote(name))
		}
		data, err := run.marshal(m.Nodes)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		files.Files[name], paths = data, append(paths, name)
	}
	r := newReader(files, options, false)
	r.inMemory = files.Files
	return r.read(ctx, paths)
}

func (run Series) marshal(nodes []string) ([]byte, error) {
	if len(run.Values) == 0 || len(run.Values[0]) == 0 {
		return nil, errors.New("It has no values. Give a row a frame, with a value for each node.")
	}
	s := timeseries.Series{Names: nodes}
	for node := 0; nodes == nil && node < len(run.Values[0]); node++ {
		s.Names = append(s.Names, timeseries.Name(nil, node))
	}
	for frame, row := range run.Values {
		if len(row) != len(s.Names) {
			return nil, fmt.Errorf(
				"Frame %d has %s, and there are %s. Give a value for each, or NaN.",
				frame+1,
				words.Count(len(row), "value"),
				words.Count(len(s.Names), "node"),
			)
		}
		s.Values = append(s.Values, row...)
	}
	return s.Marshal()
}
