package report

import (
	"io"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/cohort"
	"brainstates/core/internal/activation"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
)

// Activation shows what package activation has found.
type Activation struct{ Result *result.Activation }

// Findings has a Headline and a Summary.
func (a Activation) Findings() (all Findings) {
	all.Headline, all.Summary = activation.Finding(a.Result)
	return all
}

// Exhibits returns each contrast's maps and peaks, and the design matrix.
func (a Activation) Exhibits() []Exhibit { return activation.Exhibits(a.Result) }

// Files returns report.html, activation.json, nodes.tsv, the NIfTI maps, and the tables and figures.
func (a Activation) Files() []File {
	return slices.Insert(withSidecars(activation.Files(a.Result), a.Result.Version), 0, File{Name: "report.html", Write: func(w io.Writer) error {
		findings := a.Findings()
		some, _ := caveats(redact.Edited(a.Result.Notices, func(n *cohort.Notice) { *n = notice.Exported(*n) }))
		return writeDocument(w, "brainstates report of activation", h.H1(g.Text("Where the task activates the brain")),
			h.P(h.Class("lead"), g.Text(findings.Headline)), h.P(g.Text(findings.Summary)), noticeItems(some), shown(a.Exhibits()),
			h.H2(g.Text("Methods")), h.P(g.Text(activation.Methods(a.Result))), h.P(g.Text(activation.Circularity)))
	}})
}
