package report

import (
	"io"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/internal/multisite"
	"brainstates/core/internal/result"
)

// Sites shows what package sites has combined.
type Sites struct{ Combined *result.Combined }

// Findings has a Headline and a Summary.
func (s Sites) Findings() (all Findings) {
	all.Headline, all.Summary = multisite.Finding(s.Combined)
	return all
}

// Exhibits returns the forest plots, the brain, the blocks and the tables.
func (s Sites) Exhibits() []Exhibit { return multisite.Exhibits(s.Combined) }

// Files returns combined.json, report.html, and the tables and figures.
func (s Sites) Files() []File {
	return append(withSidecars(multisite.Files(s.Combined), result.Version), File{Name: "report.html", Write: func(w io.Writer) error {
		findings := s.Findings()
		return writeDocument(w, "brainstates report of several sites", h.H1(g.Text("Several sites, one result")),
			h.P(h.Class("lead"), g.Text(findings.Headline)), h.P(g.Text(findings.Summary)), shown(s.Exhibits()),
			h.H2(g.Text("Methods")), h.P(g.Text(multisite.Methods(s.Combined))))
	}})
}
