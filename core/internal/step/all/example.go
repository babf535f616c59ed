//go:build example

package all

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/option"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/scan"
)

// This file is a whole step, which only a build with the tag "example" has. Tests show that it needs no other edit.

type brief struct {
	Run    string `json:"run"`
	Frames int    `json:"frames"`
}

var (
	briefRuns = step.Part[[]brief]("brief_runs")
	briefRun  = notice.With1(notice.Warn("brief-run", "It has only %s."), notice.Count("frame"))

	briefOption, briefUnder = step.Extra(option.Option[int]{
		Name: "brief_under", Label: "Brief under", Unit: "frames", Default: "100", Help: "A shorter run is listed as brief.",
		Value: option.Whole(option.Itself[int]),
		Check: func(frames int) error {
			if frames < 1 {
				return errors.New("No run is that brief. Choose a positive number.")
			}
			return nil
		},
	})
)

func init() {
	step.Register(&step.Step{
		Name: "brief", Doing: "Listing brief runs", Needs: []*step.Step{scan.Step}, Options: []*step.Option{briefOption},
		Run: listBriefRuns, Sections: showBriefRuns,
		Files: func(v exhibit.View) []exhibit.File {
			return []exhibit.File{v.TSV("brief_runs", "run frames", func(r *result.Result, add func(...any)) {
				runs, _ := briefRuns.In(r)
				for _, run := range runs {
					add(run.Run, run.Frames)
				}
			})}
		},
		Redact: briefRuns.Redact(func(runs *[]brief, names *redact.Names) {
			*runs = redact.Edited(*runs, func(run *brief) { run.Run = names.Run(run.Run) })
			slices.SortFunc(*runs, func(a, b brief) int { return strings.Compare(a.Run, b.Run) }) // their order would give the key away
		}),
	})
}

func listBriefRuns(_ context.Context, pass *step.Pass) (step.Output, error) {
	var runs []brief
	for _, run := range pass.Needed().Runs {
		if len(run.CDE) < briefUnder(pass.Settings) {
			runs = append(runs, brief{run.Name, len(run.CDE)})
			pass.Remark(briefRun(len(run.CDE)), run.Name)
		}
	}
	return briefRuns.With(runs)
}

func showBriefRuns(v exhibit.View) []exhibit.Section {
	runs, _ := briefRuns.In(v.Result)
	if runs == nil {
		return nil
	}
	table := exhibit.Table("brief", "brief_runs", "Their lengths", "In frames.", func() exhibit.Shown {
		t := exhibit.Shown{Header: []string{"Run", "Frames"}}
		for _, run := range runs {
			t.Add(run.Run, fmt.Sprint(run.Frames))
		}
		return t
	})
	bar := exhibit.Figure("brief", "brief-runs", "Their number", "A pixel a run.", func() string {
		return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="200" height="20"><rect width="%d" height="20"/></svg>`, len(runs))
	})
	return []exhibit.Section{{Title: "Brief runs", Exhibits: []exhibit.Exhibit{table, bar}}}
}
