package page

import (
	"fmt"
	"strconv"

	"brainstates/core/activation"
	"brainstates/core/report"
	"brainstates/core/sites"
	"brainstates/core/study"
)

// drawings keeps figures and tables from being drawn again at every move of the
// pointer, and draws one new one a view, so that the browser lays them out in turn.
type drawings struct {
	result   *study.Result
	combined *sites.Combined
	maps     *activation.Result
	drawn    map[string]drawing // by the id of its region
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

// addTo adds the regions of the timeline and of the exhibits that are on the page.
func (d *drawings) addTo(v *View, s *state, exhibits []placed) {
	if d.result != s.result || d.combined != s.shared.combined || d.maps != s.mapping.result {
		*d = drawings{s.result, s.shared.combined, s.mapping.result, map[string]drawing{}}
	}
	first := true
	add := func(id, of string, draw func() string) {
		if d.drawn[id].of != of {
			if !first {
				v.Unfinished = true
				return
			}
			// The leading timeline is so quick that the brain can come with it.
			d.drawn[id], first = drawing{of, draw()}, id == "timeline" && s.showsStory()
		}
		v.Regions = append(v.Regions, Region{id, d.drawn[id].markup, true})
	}
	if s.showsStory() {
		story := s.story()
		add("timeline", fmt.Sprint("story", story.Width, story.Segment, story.Boundary), story.SVG)
	} else if s.result != nil {
		t, curve := s.timeline(), *s.result
		curve.Boundaries = nil // one detector's marks at a time
		t.Result = &curve
		add("timeline", fmt.Sprint(t.Width, t.Highlight, t.MostRuns, t.Chosen), t.SVG)
	}
	for _, e := range exhibits {
		add(e.id, e.of, e.Markup)
	}
}

func (s *state) story() report.Story {
	story := report.Story{Result: s.result, Width: s.width}
	if !s.explorable() {
		return story
	}
	if s.tab == tabNetworks && s.kind == ofSegments && s.boundary == 0 {
		story.Segment = s.shown
	} else if s.tab == tabNetworks {
		story.Boundary = s.boundary
	}
	return story
}
