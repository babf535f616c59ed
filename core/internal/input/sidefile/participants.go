package sidefile

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/tabular"
	"brainstates/core/internal/notice"
)

// Participants is a table with a row for each subject, as BIDS has it in participants.tsv.
type Participants struct {
	// Columns lacks that of the IDs. Rows has "" for a missing value.
	Columns []string
	IDs     []string
	Rows    [][]string
	// Flaw says why it cannot be used, if so. That refuses no run.
	Flaw *notice.Remark `json:",omitempty"`
}

var (
	IDColumns        = []string{"participant_id", "subject_id", "sub_id", "subjectid", "participant", "subject", "id"}
	participantsFile = regexp.MustCompile(`participants|phenotyp|demographic`)
)

// IsParticipants goes by BIDS's column, or by a file's name that leaves no doubt. Titles may stand above the header.
func IsParticipants(table *delimited.Table, base string, named bool) bool {
	const mostTitles = 5
	return named || slices.ContainsFunc(table.Rows[:min(len(table.Rows), mostTitles+1)], func(row delimited.Row) bool {
		header := table.Cells(row)
		if len(header) > 1 && tabular.NumbersIn(header[len(header)/2:][:1]) > 0 && row.Line > table.Rows[0].Line {
			return false
		}
		return tabular.ColumnNamed(header, IDColumns[0]) >= 0 || (participantsFile.MatchString(base) && tabular.AnyColumn(header, IDColumns...) >= 0)
	})
}

// ParticipantKey is what two ways of writing one subject's label share: sub-007, 007 and 7 have the same.
func ParticipantKey(id string) string {
	key := strings.TrimPrefix(strings.ToLower(norm.NFC.String(id)), "sub-")
	if key != "" && strings.Trim(key, "0123456789") == "" {
		return "0" + strings.TrimLeft(key, "0")
	}
	return key
}

// ReadParticipants takes the rows as they are, since one with few values is no title.
func ReadParticipants(table *delimited.Table) *Participants {
	flawed := func(row delimited.Row, flaw *notice.Remark) *Participants {
		return &Participants{Flaw: flaw.At(notice.Place{Line: row.Line})}
	}
	start := slices.IndexFunc(
		table.Rows[:min(len(table.Rows), tabular.SampleRows)],
		func(row delimited.Row) bool { return tabular.AnyColumn(table.Cells(row), IDColumns...) >= 0 },
	)
	if start < 0 {
		return flawed(table.Rows[0], notice.NoSubjectColumn())
	}
	header, p := table.Cells(table.Rows[start]), &Participants{}
	id, taken := tabular.AnyColumn(header, IDColumns...), []int{}
	for c, name := range header {
		if slices.Contains(p.Columns, name) {
			return flawed(table.Rows[start], notice.ColumnTwice(name))
		} else if c != id && name != "" {
			p.Columns, taken = append(p.Columns, name), append(taken, c)
		}
	}
	lines := map[string]int{}
	for _, row := range table.Rows[start+1:] {
		cells := table.Cells(row)
		if tabular.Filled(cells) == 0 {
			continue
		} else if len(cells) != len(header) {
			return flawed(row, notice.RaggedParticipant(len(cells), len(header)))
		}
		key := ParticipantKey(cells[id])
		if key == "" {
			return flawed(row, notice.UnnamedParticipant())
		} else if lines[key] > 0 {
			return flawed(row, notice.ParticipantTwice(cells[id], lines[key]))
		}
		values := make([]string, len(taken))
		for i, c := range taken {
			if _, is := delimited.Number(cells[c]); is != delimited.Missing {
				values[i] = cells[c]
			}
		}
		lines[key], p.IDs, p.Rows = row.Line, append(p.IDs, cells[id]), append(p.Rows, values)
	}
	return p
}
