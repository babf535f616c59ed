package page

import (
	"fmt"
	"slices"
	"strconv"

	"brainstates/core/report"
	"brainstates/core/study"
)

// drawings keeps figures and tables from being drawn again at every move of the
// pointer, and draws one new one a view, so that the browser lays them out in turn.
type drawings struct {
	result *study.Result
	drawn  map[string]drawing // by the id of its region
}

type drawing struct{ of, markup string }

func (s *state) report() report.Report {
	sparsity, _ := strconv.ParseFloat(s.form["sparsity"], 64) // it is a slider; 0 is the default
	return report.Report{Result: s.result, Sparsity: sparsity, Width: s.width}
}

// sections returns those of the report, which are kept until that changes.
func (s *state) sections() []report.Section {
	if r := s.report(); r != s.sectioned.of {
		s.sectioned.of, s.sectioned.all = r, r.Sections()
	}
	return s.sectioned.all
}

// exhibitsAt returns those of the sections at a place.
func (s *state) exhibitsAt(place string) (all []report.Exhibit) {
	for _, section := range s.sections() {
		if string(section.Place) == place {
			all = append(all, section.Exhibits...)
		}
	}
	return all
}

// viewedReport is the report of the networks that are shown.
func (s *state) viewedReport() report.Report {
	r := s.report()
	r.Result = s.viewed()
	return r
}

func exhibitID(group string, e report.Exhibit) string { return "drawn-" + e.Kind + group }

// addTo adds the regions of the timeline and of the exhibits that are on the page.
func (d *drawings) addTo(v *View, s *state) {
	if d.result != s.result {
		*d = drawings{s.result, map[string]drawing{}}
	}
	first := true
	add := func(id, of string, draw func() string) {
		if d.drawn[id].of != of {
			if !first {
				v.Unfinished = true
				return
			}
			d.drawn[id], first = drawing{of, draw()}, false
		}
		v.Regions = append(v.Regions, Region{id, d.drawn[id].markup, true})
	}
	t := s.timeline()
	add("timeline", fmt.Sprint(t.Width, t.Highlight, t.MostRuns, t.Chosen, t.ChosenSegment), t.SVG)
	if !s.finished() {
		return
	}
	r := s.report()
	addAll := func(group string, depends any, exhibits []report.Exhibit) {
		for _, e := range exhibits {
			of := fmt.Sprint(e.File, depends)
			if e.Kind == "brain" || e.Kind == "circle" {
				of += fmt.Sprint(" ", r.Sparsity)
			}
			add(exhibitID(group, e), of, e.Markup)
		}
	}
	for _, section := range s.sections() {
		if !slices.Contains([]string{"overview", "details", "contrasts"}, string(section.Place)) {
			addAll("", r.Width, section.Exhibits)
		}
	}
	if s.result.Individual != nil {
		addAll("", r.Width, []report.Exhibit{s.runPage(r)})
	}
	r = s.viewedReport()
	if state, found := s.shownState(); found && state.Network != nil {
		addAll("", state.Frame, r.State(state))
	}
	addAll("", r.Width, r.Overview())
	for i := range s.result.Contrasts {
		addAll(strconv.Itoa(i+1), i, s.report().Contrast(i))
	}
}
