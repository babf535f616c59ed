package report

import (
	"bufio"
	_ "embed"
	"io"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/cohort"
	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/words"
)

//go:embed page.css
var pageStyle string

// mostListed bounds the files, and the notices about files, that the page lists.
const mostListed = 300

// listed returns the notices about the whole cohort, and the first of those about files.
func listed(notices []cohort.Notice) (some []cohort.Notice) {
	aboutFiles := 0
	for _, n := range notices {
		if n.File != "" {
			aboutFiles++
		}
		if n.File == "" || aboutFiles <= mostListed {
			some = append(some, n)
		}
	}
	if left := len(notices) - len(some); left > 0 {
		some = append(
			some,
			cohort.Notice{Level: cohort.Warning, Message: "This list leaves out " + words.Count(left, "notice") + " about single files. All are in result.json."},
		)
	}
	return some
}

// writePage writes the report as one page that needs no other file, and runs no script.
func (r Report) writePage(w io.Writer) error {
	result, findings := r.Result, FindingsOf(r.Result)
	body := g.Group{
		h.H1(g.Text("Change points and brain states")),
		h.P(h.Class("lead"), g.Text(findings.Headline)),
		g.If(findings.Text != "", h.P(h.Class("lead"), g.Text(findings.Text))),
		g.Map(findings.Asides, func(aside Aside) g.Node { return h.P(g.Text(aside.Text)) }),
		g.If(len(result.Notices) > 0, h.Ul(h.Class("quiet"), g.Map(listed(result.Notices), func(n cohort.Notice) g.Node {
			return h.Li(h.Strong(g.Text(Heading(n.Level)+": ")), g.Text(n.Message))
		}))),
		section("", "", []Exhibit{exhibit.Figure("timeline", "timeline", "Timeline", Caveat, Timeline{Result: result}.SVG)}),
	}
	var details g.Group
	for _, s := range r.Sections() {
		if s.Place == exhibit.Details {
			details = append(details, section("state", s.Title, s.Exhibits))
		} else {
			body = append(body, section("", s.Title, s.Exhibits))
		}
	}
	body = append(body, h.H2(g.Text("Methods")), h.P(h.ID("methods"), g.Text(r.methods())), h.P(h.Class("quiet"), g.Text(citation)), details)
	inputs := exhibit.Shown{Header: []string{"File", "SHA-256"}}
	for _, input := range result.Inputs[:min(len(result.Inputs), mostListed)] {
		inputs.Add(input.Name, input.SHA256)
	}
	body = append(body, h.Section(h.Class("inputs"), h.H2(g.Text("Input")), g.Raw(inputs.HTML()),
		g.If(len(result.Inputs) > mostListed, h.P(g.Textf("These are the first %d of %d files. All are in result.json.", mostListed, len(result.Inputs))))),
		h.P(h.Class("quiet"), g.Text("Made by brainstates "+result.Version+".")))

	out := bufio.NewWriter(w)
	if err := h.Doctype(h.HTML(h.Lang("en"),
		h.Head(h.Meta(h.Charset("utf-8")), h.Meta(h.Name("viewport"), h.Content("width=device-width, initial-scale=1")),
			h.Meta(g.Attr("http-equiv", "Content-Security-Policy"), h.Content("default-src 'none'; style-src 'unsafe-inline'; img-src data:")),
			h.TitleEl(g.Text("brainstates report")), h.StyleEl(g.Raw(pageStyle))),
		h.Body(h.Main(body)))).Render(out); err != nil {
		return err
	}
	return out.Flush()
}

// section draws its exhibits only as it is written, so that one is held at a time.
func section(class, title string, exhibits []Exhibit) g.Node {
	return g.If(
		len(exhibits) > 0,
		h.Section(h.Class(class), g.If(title != "", h.H2(g.Text(title))), h.Div(h.Class("exhibits"), g.Map(exhibits, func(e Exhibit) g.Node {
			return h.Figure(h.Class(e.Kind), h.FigCaption(h.Strong(g.Text(strings.TrimSuffix(e.Title, ".")+". ")), g.Text(e.Caption)), g.NodeFunc(func(w io.Writer) error {
				_, err := io.WriteString(w, e.Markup())
				return err
			}))
		}))),
	)
}
