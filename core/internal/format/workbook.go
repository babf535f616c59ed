package format

import (
	"archive/zip"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/format/xlsx"
	"brainstates/core/internal/input/arrayfile"
	"brainstates/core/internal/input/tabular"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/words"
)

// sheetTable puts back the empty rows between others, which a workbook does not store.
func sheetTable(rows []xlsx.Row) (*delimited.Table, *notice.Remark) {
	table, spare := &delimited.Table{}, 1000+4*len(rows)
	for i, row := range rows {
		for line := rows[max(i-1, 0)].Number + 1; line < row.Number; line++ {
			spare--
			if spare < 0 {
				return nil, notice.RowFarBelow().At(notice.Place{Line: row.Number})
			}
			table.Add(line, []string{""})
		}
		table.Add(row.Number, row.Cells)
	}
	return table, nil
}

// readWorkbook reads the chosen sheet, or else the only one that looks like a run.
func readWorkbook(archive *zip.Reader, name string, choices timeseries.Choices) (Content, *notice.Remark) {
	explained := func(err error) *notice.Remark {
		return Explain[xlsx.FormatError, xlsx.UnsupportedError](err, "Save the sheet as .csv.")
	}
	book, err := xlsx.Open(archive)
	if err != nil {
		return Content{}, explained(err)
	}
	type sheet struct {
		name    string
		got     Content
		problem *notice.Remark
	}
	var filled, likely []sheet
	for i, title := range book.Sheets {
		if choices.Variable != "" && title != choices.Variable && len(book.Sheets) > 1 {
			continue
		}
		rows, err := book.Rows(i)
		if err != nil {
			return Content{}, explained(err)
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
		} else if s.got.Series != nil {
			if first := rows[0].Number; first > 1 && s.got.Series.Names == nil && tabular.NumbersIn(rows[0].Cells) > 0 {
				s.got.Series.AddRemark(notice.ValuesBeginLate(first))
			}
		}
		// A long sheet with a bad cell may be the one that is meant.
		filled = append(filled, s)
		if (s.problem != nil && !s.problem.Skips() && len(rows) >= timeseries.LeastFrames) || (s.got.Series != nil && s.got.Series.IsPlausible()) {
			likely = append(likely, s)
		}
		if len(likely) > 1 {
			return Content{Variables: book.Sheets}, arrayfile.Ambiguous("sheet", book.Sheets)
		}
	}
	if len(filled) == 0 {
		return Content{Variables: book.Sheets}, arrayfile.NoSuch("sheet with values", choices.Variable, book.Sheets)
	}
	chosen := append(likely, filled[0])[0]
	chosen.got.Variables = book.Sheets
	if len(filled) > 1 && chosen.got.Series != nil {
		chosen.got.Series.AddRemark(notice.SheetChosen(chosen.name))
	}
	return chosen.got, chosen.problem
}
