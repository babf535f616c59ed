package page

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/study"
	"brainstates/internal/words"
)

// mostOffered is the largest K in the list of a state's communities.
const mostOffered = 18

func (s *state) shownState() (state study.State, found bool) {
	at := slices.IndexFunc(s.viewed().States, func(state study.State) bool { return state.Frame == s.shown })
	if at < 0 {
		return state, false
	}
	return s.viewed().States[at], true
}

// lit returns the node that is pointed at or picked, from 1, or 0.
func (s *state) lit() int {
	picked, _ := strconv.Atoi(s.form["node"]) // none is ""
	if node := cmp.Or(s.hovered, picked); node <= len(s.result.Nodes) {
		return node
	}
	return 0
}

// stateName names a state or a pattern.
func stateName(kind string, s study.State) string {
	name := strconv.Itoa(s.Frame)
	if kind == ofPatterns {
		name = fmt.Sprint("Pattern ", s.Pattern)
	}
	return strings.TrimSpace(name + " " + s.Name)
}

// stateCard shows one of the paper's states, with the means to change them.
func stateCard(p *panel) g.Node {
	s := p.state
	card := g.Group{
		h.Div(h.Class("heading"), h.H2(g.Text("States")),
			g.If(s.editable(), h.Div(h.Class("controls"), h.Data("enter", "add-state"),
				control("new_frame", "New state at", textInput(s.form, "new_frame", keypad, h.Placeholder("frame"))), button("add-state", "Add", h.ID("add-state"))))),
		g.If(len(s.result.States) == 0, h.P(h.Class("quiet"), g.Text("There is no state. One can be placed at any frame."))),
		h.Div(h.ID("tabs"), h.Class("buttons tabs"), h.Role("group"), h.Aria("label", "The state that is shown"), g.Map(s.result.States, func(state study.State) g.Node {
			return button("state", stateName(ofStates, state), h.Data("value", strconv.Itoa(state.Frame)), h.Aria("pressed", strconv.FormatBool(state.Frame == s.shown)))
		})),
	}
	state, found := s.shownState()
	if !found {
		return card
	}
	card = append(card, h.Div(h.ID("state-controls"), h.Class("controls"), g.If(s.editable(), stateControls(s, state)), g.If(state.Network != nil, viewControls(s))))
	if state.Network == nil {
		return append(card, h.P(h.Class("quiet"), g.Text("No network was fitted to this state.")))
	}
	return append(card, nodeReadout(s, state), brainOffer(s), p.exhibits("", s.report().State(state)))
}

// nodeReadout says where the node that is lit stands in a network.
func nodeReadout(s *state, state study.State) g.Node {
	frames := fmt.Sprintf("Frames %d to %d", state.First, state.Last)
	if s.kind == ofPatterns {
		frames = "The visits"
	}
	says := fmt.Sprintf("%s of %s · Point at a node to light it up everywhere.", frames, words.Count(state.Runs, "run"))
	if node := s.lit(); node > 0 {
		says = fmt.Sprintf("%s · community %d", s.result.Nodes[node-1], state.Community(node-1))
		if state.AcrossSubjects != nil {
			says += fmt.Sprintf(" · certainty %.0f%%", 100*state.AcrossSubjects.Nodes[node-1])
		}
	}
	return h.P(h.ID("node-readout"), h.Class("quiet"), g.Text(says))
}

func stateControls(s *state, state study.State) g.Node {
	settings, usual := s.result.Settings, "Automatic"
	if settings.StateCommunities > 0 {
		usual = fmt.Sprintf("As set (%d)", settings.StateCommunities)
	} else if state.Network != nil {
		usual = fmt.Sprintf("Automatic (%d)", state.Elbow)
	}
	ks := []string{"0", usual}
	for k := 1; k <= min(len(s.result.Nodes), mostOffered); k++ {
		ks = append(ks, strconv.Itoa(k), strconv.Itoa(k))
	}
	spans := []string{string(study.Window), fmt.Sprintf("A window of %d", settings.StateWindow), string(study.Stretch), "Between change points"}
	spans[slices.Index(spans, string(settings.Choice(0).Span))] = ""
	return g.Group{
		control("state_frame", "Frame", textInput(s.form, "state_frame", keypad)),
		control("state_k", "Communities", selection(s.form, "state_k", ks...)),
		control("state_frames", "Frames", selection(s.form, "state_frames", spans...)),
		button("remove-state", "Remove", h.ID("remove-state"), h.Data("value", strconv.Itoa(state.Frame))),
	}
}

// viewControls change only how a state is drawn.
func viewControls(s *state) g.Node {
	nodes := []string{"", "None"}
	for i, name := range s.result.Nodes {
		nodes = append(nodes, strconv.Itoa(i+1), name)
	}
	return g.Group{
		control("sparsity", "Sparsity: "+s.form["sparsity"]+"% of edges", h.Div(h.Class("slider"),
			h.Input(h.ID("sparsity"), h.Name("sparsity"), h.Type("range"), h.Min("1"), h.Max("50"), h.Value(s.form["sparsity"])),
			g.Map([]string{"10", "20", "30"}, func(mark string) g.Node { return button("sparsity", mark+"%", h.Data("value", mark)) }))),
		control("node", "Light up", selection(s.form, "node", nodes...)),
	}
}

func overviewCard(p *panel) g.Node {
	s := p.state
	var columns []string
	for _, column := range study.ConditionColumns(s.result.Events) {
		columns = append(columns, column, column)
	}
	return g.Group{
		h.Div(
			h.Class("heading"),
			g.If(s.kind == ofStates, h.H2(g.Text("All states"))),
			g.If(
				s.editable() && s.kind != ofPatterns && len(columns) > 2,
				control("condition_column", "Group conditions by", selection(s.form, "condition_column", columns...)),
			),
		),
		p.exhibits("", withoutChecks(s.viewedReport().Overview())),
	}
}

// sides returns the value and the label of all that can be contrasted.
func sides(r *study.Result) (all [][2]string) {
	for _, c := range r.Conditions {
		all = append(all, [2]string{c.Name, c.Name + " (" + words.Count(len(c.States), "state") + ")"})
	}
	for _, state := range r.States {
		if state.Network != nil {
			all = append(all, [2]string{strconv.Itoa(state.Frame), "State " + stateName(ofStates, state)})
		}
	}
	return all
}

func contrastCard(p *panel) g.Node {
	s := p.state
	var options []string
	for _, side := range sides(s.result) {
		options = append(options, side[:]...)
	}
	card := g.Group{h.H2(g.Text("Contrasts")), g.If(s.editable(), g.Group{
		h.P(h.Class("quiet"), g.Text("Compare two states or conditions, edge by edge. A condition stands for its states, so add a state to any that has none.")),
		h.Div(h.Class("controls"), control("contrast_a", "Compare", selection(s.form, "contrast_a", options...)),
			control("contrast_b", "With", selection(s.form, "contrast_b", options...)), button("contrast", "Test", h.ID("contrast"))),
	})}
	for i, c := range s.result.Contrasts {
		card = append(card, p.exhibits(strconv.Itoa(i+1), s.report().Contrast(i)),
			g.If(s.editable(), h.Div(button("remove-contrast", "Remove "+c.A+" against "+c.B, h.Data("value", strconv.Itoa(i))))))
	}
	return card
}
