package source

import (
	"archive/zip"
	"errors"
	"strings"

	"brainstates/core/internal/format/cifti"
	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/format/npy"
	"brainstates/core/internal/format/xlsx"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/words"
)

// explain words an error of a format's package, which has those two kinds.
func explain[Malformed, Unsupported error](err error, remedy notice.Phrase) *Problem {
	if _, ok := errors.AsType[Unsupported](err); ok {
		return notice.Unsupported(err.Error(), remedy)
	} else if _, ok := errors.AsType[Malformed](err); ok {
		return damaged(err)
	}
	return unreadable(err)
}

func numpyProblem(err error) *Problem {
	return explain[npy.FormatError, npy.UnsupportedError](err, "Save each run as plain numbers: numpy.save(name, run.astype(float)).")
}

func numpyArray(file blob, name string) (array, error) {
	opened, err := npy.Open(file, file.size)
	if err != nil {
		return array{}, err
	}
	explained := func(values []float64, err error) ([]float64, *Problem) {
		if err != nil {
			return nil, numpyProblem(err)
		}
		return values, nil
	}
	return array{
		name: name, family: name, shape: opened.Shape,
		load:  func() ([]float64, *Problem) { return explained(opened.Values()) },
		plane: func(i int) ([]float64, *Problem) { return explained(opened.Plane(i)) },
	}, nil
}

func readNumpy(file blob) (content, *Problem) {
	a, err := numpyArray(file, "")
	if err != nil {
		return content{}, numpyProblem(err)
	}
	return content{arrays: &container{format: "NumPy array", arrays: []array{a}}}, nil
}

// numpyArchive reads a .npz. It unpacks each member once to see what it is, and again if it is chosen.
func numpyArchive(archive *zip.Reader) *container {
	c := &container{format: "NumPy archive"}
	for _, f := range archive.File {
		name := strings.TrimSuffix(memberPath(f), ".npy")
		file, problem := unzip(f)
		if problem != nil {
			c.unread = append(c.unread, unread{name, name, problem})
			continue
		}
		if names, err := npy.Strings(file, file.size); err == nil {
			c.names = append(c.names, nameList{name, names})
			continue
		}
		a, err := numpyArray(file, name)
		if err != nil {
			c.unread = append(c.unread, unread{name, name, numpyProblem(err)})
			continue
		}
		a.plane, a.load = nil, func() ([]float64, *Problem) {
			file, problem := unzip(f)
			if problem != nil {
				return nil, problem
			}
			again, err := numpyArray(file, name)
			if err != nil {
				return nil, numpyProblem(err)
			}
			return again.load()
		}
		c.arrays = append(c.arrays, a)
	}
	return c
}

func readCifti(file blob) (content, *Problem) {
	read, err := cifti.Read(file, file.size)
	if err != nil {
		return content{}, explain[cifti.FormatError, cifti.UnsupportedError](err, "Make a parcellated series with wb_command -cifti-parcellate, or save the time series as .tsv.")
	}
	return content{series: &Series{Frames: read.Frames, Nodes: read.Nodes, Names: read.Names, Values: read.Values, TR: read.TR, Reading: "CIFTI parcellated series"}}, nil
}

// sheetTable puts back the empty rows between others, which a workbook does not store.
func sheetTable(rows []xlsx.Row) (*delimited.Table, *Problem) {
	table, spare := &delimited.Table{}, 1000+4*len(rows)
	for i, row := range rows {
		for line := rows[max(i-1, 0)].Number + 1; line < row.Number; line++ {
			if spare--; spare < 0 {
				return nil, notice.RowFarBelow().At(notice.Place{Line: row.Number})
			}
			table.Add(line, []string{""})
		}
		table.Add(row.Number, row.Cells)
	}
	return table, nil
}

// readWorkbook reads the chosen sheet, or else the only one that looks like a run.
func readWorkbook(archive *zip.Reader, name string, choices Choices) (content, *Problem) {
	explained := func(err error) *Problem {
		return explain[xlsx.FormatError, xlsx.UnsupportedError](err, "Save the sheet as .csv.")
	}
	book, err := xlsx.Open(archive)
	if err != nil {
		return content{}, explained(err)
	}
	type sheet struct {
		name    string
		got     content
		problem *Problem
	}
	var filled, likely []sheet
	for i, title := range book.Sheets {
		if choices.Variable != "" && title != choices.Variable && len(book.Sheets) > 1 {
			continue
		}
		rows, err := book.Rows(i)
		if err != nil {
			return content{}, explained(err)
		}
		if len(rows) == 0 {
			continue
		}
		s := sheet{name: title}
		table, problem := sheetTable(rows)
		if s.problem = problem; problem == nil {
			s.got, s.problem = readText(table, "Sheet "+words.Quote(title)+" of a workbook", name, choices)
		}
		if s.problem != nil {
			s.problem.Place.Sheet = title
		} else if s.got.series != nil {
			if first := rows[0].Number; first > 1 && s.got.series.Names == nil && numbersIn(rows[0].Cells) > 0 {
				s.got.series.remark(notice.ValuesBeginLate(first))
			}
		}
		// A long sheet with a bad cell may be the one that is meant.
		if filled = append(filled, s); (s.problem != nil && !s.problem.Skips() && len(rows) >= leastFrames) || (s.got.series != nil && s.got.series.isPlausible()) {
			likely = append(likely, s)
		}
		if len(likely) > 1 {
			return content{variables: book.Sheets}, ambiguous("sheet", book.Sheets)
		}
	}
	if len(filled) == 0 {
		return content{variables: book.Sheets}, noSuch("sheet with values", choices.Variable, book.Sheets)
	}
	chosen := append(likely, filled[0])[0]
	if chosen.got.variables = book.Sheets; len(filled) > 1 && chosen.got.series != nil {
		chosen.got.series.remark(notice.SheetChosen(chosen.name))
	}
	return chosen.got, chosen.problem
}
