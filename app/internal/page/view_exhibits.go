package page

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/report"
)

// exhibits lays out figures and tables, each as a region that is drawn apart. The
// group tells them from others of their kind.
func (p *panel) exhibits(group string, all []report.Exhibit) g.Node {
	return h.Div(h.Class("exhibits"), g.Map(all, func(e report.Exhibit) g.Node {
		id, of := "drawn-"+e.Kind+group, fmt.Sprint(e.File, " ", p.shown, " ", p.width)
		if slices.ContainsFunc(p.placed, func(other placed) bool { return other.id == id }) {
			id += "-" + strconv.Itoa(len(p.placed))
		}
		turns := (e.Kind == "turned-brain" || e.Kind == "transition") && p.result.Coordinates != nil
		if turns || e.Kind == "brain" || e.Kind == "circle" {
			of = fmt.Sprint(e.File, " ", p.form["sparsity"])
		} else if strings.HasSuffix(e.File, ".svg") { // whose name tells its state
			of = fmt.Sprint(e.File, " ", p.width)
		}
		if turns {
			of += fmt.Sprint(p.camera)
		}
		p.placed = append(p.placed, placed{e, id, of})
		content := g.Group{h.Class("exhibit " + e.Kind), h.ID(id + "-exhibit"),
			h.P(h.Class("quiet"), g.Text(e.Caption)),
			h.Div(region(id), h.Class("drawn"), h.TabIndex("0"), h.Role("group"), h.Aria("labelledby", id+"-title"),
				g.If(turns, g.Group{h.Data("turn", ""), h.Aria("description", "The arrow keys turn the brain.")})),
			g.If(!p.early, h.Div(h.Class("buttons"), downloads(e.Title, e.File)))}
		if slices.Contains([]string{"changes-table", "transition-table", "blocks-table", "block-effects-table", "edge-effects-table"}, e.Kind) {
			return h.Details(h.Summary(h.ID(id+"-title"), g.Text(e.Title)), content)
		}
		return h.Div(h.H3(h.ID(id+"-title"), g.Text(e.Title)), content)
	}))
}

func download(file, label string, more ...g.Node) g.Node {
	return button("download", label, h.Data("value", file), g.Group(more))
}

// downloads offers a table as TSV, or a figure as SVG and PNG.
func downloads(title, file string) g.Node {
	as := func(format string) g.Node {
		return g.Group{h.Class("small"), h.Aria("label", "Download as "+format+": "+title)}
	}
	if !strings.HasSuffix(file, ".svg") {
		return download(file, "TSV", as("TSV"))
	}
	return g.Group{download(file, "SVG", as("SVG")), button("download-png", "PNG", h.Data("value", file), as("PNG"))}
}

func checkbox(f form, id, name, label string) g.Node {
	return h.Label(h.Class("tick"), h.Input(h.ID(id), h.Name(name), h.Type("checkbox"), h.Value(tick(true)), g.If(f[name] != "", h.Checked())), g.Text(label))
}

// control is an input with a small label above it.
func control(id, label string, input g.Node) g.Node {
	return h.Div(h.Class("control"), h.Label(h.For(id), g.Text(label)), input)
}
