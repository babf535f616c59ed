package report

import (
	"slices"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/exhibit/stateview"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/contrasts"
	"brainstates/core/internal/step/ownboundaries"
	"brainstates/core/study"
)

// Exhibit is a figure or a table, for a page to show. Its Kind says what it is, such as "circle". Its File
// names the figure, or the table in full, among [Report.Files]. Markup draws it, as SVG or HTML.
type Exhibit = exhibit.Exhibit

// Section is exhibits that stand together under a Title. Its Place is "reference", "changes", "comparison", "each",
// "networks", "overview", "contrasts", "boundary" or "details", or empty for a section that belongs with none of those.
type Section = exhibit.Section

// places is their order in a report.
var places = []exhibit.Place{
	exhibit.Reference, exhibit.Changes, exhibit.Comparison, exhibit.EachRun, exhibit.Networks, exhibit.Apart, exhibit.Overview, exhibit.Contrasts, exhibit.Boundary, exhibit.Details,
}

// Sections returns the exhibits of every step, apart from the [Timeline] and the pages of single runs.
func (r Report) Sections() (all []Section) {
	indices := map[[2]string]int{}
	for _, s := range step.All() {
		if s.Sections == nil {
			continue
		}
		for _, section := range s.Sections(r.view()) {
			key := [2]string{string(section.Place), section.Title}
			if at, known := indices[key]; known {
				all[at].Exhibits = append(all[at].Exhibits, section.Exhibits...)
			} else if len(section.Exhibits) > 0 {
				indices[key], all = len(all), append(all, section)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b Section) int { return slices.Index(places, a.Place) - slices.Index(places, b.Place) })
	return all
}

func (r Report) at(place exhibit.Place) (all []Exhibit) {
	for _, section := range r.Sections() {
		if section.Place == place {
			all = append(all, section.Exhibits...)
		}
	}
	return all
}

// Changes returns the exhibits on boundaries and change points, apart from the [Timeline].
func (r Report) Changes() []Exhibit { return r.at(exhibit.Changes) }

// EachRun returns the exhibits on all runs' own boundaries and patterns, if they were sought.
func (r Report) EachRun() []Exhibit { return r.at(exhibit.EachRun) }

// Comparison returns the exhibits on the comparison of participants, if there is one.
func (r Report) Comparison() []Exhibit { return r.at(exhibit.Comparison) }

// Contrast returns the exhibits on the result's contrast at that index.
func (r Report) Contrast(index int) []Exhibit { return contrasts.Exhibits(r.view(), index) }

// Overview returns the exhibits that span all states.
func (r Report) Overview() []Exhibit { return stateview.Overview(r.view()) }

// State returns the exhibits on one state, which must have a network.
func (r Report) State(s study.State) []Exhibit { return stateview.Details(r.view(), s) }

// OfSegments returns the report whose [Report.Overview] and [Report.State] show the segments.
func (r Report) OfSegments() Report {
	r.Result = r.Result.OfSegments()
	return r
}

// OfPatterns returns the report whose [Report.Overview] and [Report.State] show the patterns.
func (r Report) OfPatterns() Report {
	r.Result = r.Result.OfPatterns()
	return r
}

// Run returns the page of the run at that index, which must have an Own. Its File is the one that
// [Report.Files] has, also if that is [Report.Numbered].
func (r Report) Run(index int) Exhibit {
	run := r.Result.Runs[index]
	if r.Numbered {
		index = slices.IndexFunc(redact.ByValue(r.Result.Runs), func(other study.RunResult) bool { return other.Name == run.Name })
	}
	return ownboundaries.RunPage(r.view(), run, index+1)
}
