package report

import (
	"bufio"
	_ "embed"
	"fmt"
	"io"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/cohort"
	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/words"
)

//go:embed page.css
var pageStyle string

// The report shows at most so many notices, rows of a table, and single runs' curves. The files have all.
const mostNotices, mostRows, mostRunsInReport = 12, 20, 20

// mostSheets is the most runs whose sheets against a reference the report shows.
const mostSheets = 2

// chapter is a part of the report that its contents list.
type chapter struct {
	id, title string
	content   g.Node
}

// caveats returns the notices that may bear on the finding, those on the whole cohort first, and how many others there are.
func caveats(notices []cohort.Notice) (some []cohort.Notice, others int) {
	some = slices.DeleteFunc(slices.Clone(notices), func(n cohort.Notice) bool { return n.Level == cohort.Info })
	slices.SortStableFunc(some, func(a, b cohort.Notice) int { return min(len(a.File), 1) - min(len(b.File), 1) })
	some = some[:min(len(some), mostNotices)]
	return some, len(notices) - len(some)
}

func noticeItems(notices []cohort.Notice) g.Node {
	return g.If(len(notices) > 0, h.Ul(g.Map(notices, func(n cohort.Notice) g.Node {
		return h.Li(h.Strong(g.Text(Heading(n.Level)+": ")), g.Text(n.Message))
	})))
}

// keyKinds are the exhibits that the report shows beside its summary, in this order.
var keyKinds = []string{
	"sheet", "boundaries-table", "block-effects-table", "comparison-table", "comparison", "visits", "pattern-conditions", "contrast", "sweep",
}

func (r Report) chapters(findings Findings) []chapter {
	var figures, tables []Exhibit
	var apart []chapter
	for i, s := range r.Sections() {
		if s.Place == exhibit.Apart {
			apart = append(apart, chapter{fmt.Sprint("more-", i), s.Title, shown(s.Exhibits)})
			continue
		}
		for _, e := range s.Exhibits {
			switch {
			case !slices.Contains(keyKinds, e.Kind), e.Kind == "sheet" && len(s.Exhibits) > mostSheets:
			case strings.HasSuffix(e.File, ".svg"):
				figures = append(figures, e)
			default:
				tables = append(tables, e)
			}
		}
	}
	some, others := caveats(r.Result.Notices)
	timeline := Timeline{Result: r.Result, MostRuns: mostRunsInReport}
	leading := []chapter{
		{"figures", "Main figures", g.Group{
			shown([]Exhibit{r.Summary()}), g.If(findings.Text != "", h.P(g.Text(findings.Text))), shown(figures[:min(len(figures), 4)]),
		}},
		{"tables", "Key tables", shown(tables)},
	}
	return slices.DeleteFunc(slices.Concat(leading, apart, []chapter{
		{"paper", "As in the paper", g.Group{
			g.Map(findings.Asides, func(aside Aside) g.Node { return h.P(g.Text(aside.Text)) }),
			shown([]Exhibit{exhibit.Figure("timeline", "timeline", "Timeline", Caveat, timeline.SVG)}),
		}},
		{"caveats", "Caveats", g.Group{
			noticeItems(some), g.If(some == nil, h.P(g.Text("No warning was raised."))),
			g.If(others > 0, h.P(h.Class("quiet"), g.Textf("tables/notices.tsv has these and %s.", words.Count(others, "further notice")))),
		}},
		{"methods", "Methods", g.Map(r.methods(), func(p paragraph) g.Node {
			return g.Group{h.H3(g.Text(p.heading)), h.P(g.Text(strings.Join(p.says, " ")))}
		})},
		{"citation", "Citation and files", g.Group{
			h.P(g.Text(citation)),
			h.P(g.Textf("Made by brainstates %s from %s, whose checksums are in tables/inputs.tsv. Among the saved files, %s says what every figure and table is.",
				r.Result.Version, words.Count(len(r.Result.Inputs), "file"), indexName)),
		}},
	}), func(c chapter) bool { return c.content == nil })
}

// writePage writes the report as one page that needs no other file, and runs no script.
func (r Report) writePage(w io.Writer) error {
	findings := FindingsOf(r.Result)
	chapters := r.chapters(findings)
	leftOut := slices.DeleteFunc(slices.Clone(r.Result.Notices), func(n cohort.Notice) bool { return PlaceOf(n) != "finding" })
	return writeDocument(w, "brainstates report",
		h.H1(g.Text("Change points and brain states")),
		h.P(h.Class("lead"), g.Text(findings.Headline)),
		g.If(findings.Summary != "", h.P(g.Text(findings.Summary))),
		g.If(len(leftOut) > 0, h.Div(h.Class("quiet"), noticeItems(leftOut[:min(len(leftOut), 3)]),
			g.If(len(leftOut) > 3, h.P(g.Textf("More was left out: see %s in tables/notices.tsv.", words.Count(len(leftOut)-3, "further notice")))))),
		h.Nav(h.Aria("label", "Contents"), h.Ol(g.Map(chapters, func(c chapter) g.Node { return h.Li(h.A(h.Href("#"+c.id), g.Text(c.title))) }))),
		g.Map(chapters, func(c chapter) g.Node { return h.Section(h.ID(c.id), h.H2(g.Text(c.title)), c.content) }))
}

func writeDocument(w io.Writer, title string, body ...g.Node) error {
	out := bufio.NewWriter(w)
	if err := h.Doctype(h.HTML(h.Lang("en"),
		h.Head(h.Meta(h.Charset("utf-8")), h.Meta(h.Name("viewport"), h.Content("width=device-width, initial-scale=1")),
			h.Meta(g.Attr("http-equiv", "Content-Security-Policy"), h.Content("default-src 'none'; style-src 'unsafe-inline'; img-src data:")),
			h.TitleEl(g.Text(title)), h.StyleEl(g.Raw(pageStyle))),
		h.Body(h.Main(body...)))).Render(out); err != nil {
		return err
	}
	return out.Flush()
}

// shown draws its exhibits only as it is written, so that one is held at a time. It is nil without any.
func shown(exhibits []Exhibit) g.Node {
	return g.If(len(exhibits) > 0, h.Div(h.Class("exhibits"), g.Map(exhibits, func(e Exhibit) g.Node {
		caption := h.FigCaption(h.Strong(g.Text(strings.TrimSuffix(e.Title, ".")+". ")), g.Text(e.Caption))
		return h.Figure(h.Class(e.Kind), caption, g.NodeFunc(func(w io.Writer) error {
			markup, left := exhibit.FirstRows(e.Markup(), mostRows)
			if _, err := io.WriteString(w, markup); err != nil || left == 0 {
				return err
			}
			return h.P(h.Class("quiet"), g.Textf("%s has these and %s.", e.File, words.Count(left, "further row"))).Render(w)
		}))
	})))
}
