package page

import (
	"cmp"
	"fmt"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/study"
	"brainstates/internal/words"
)

func settingsCard(s *state, p plan, workers int) g.Node {
	var forecast, tooLarge string
	if len(p.errors) == 0 {
		forecast, tooLarge = loadOf(p).forecast(workers)
	}
	return g.Group{
		h.H2(g.Text("Settings")),
		h.FieldSet(h.Aria("label", "Settings"), h.Data("enter", "run"), g.If(s.phase == Running && !s.revising, h.Disabled()),
			settingsFields(s, p)),
		keptChoices(s, p),
		problems(p, "files"),
		g.If(tooLarge != "", h.Div(h.Class("notice warning"), h.Role("alert"), g.Text(tooLarge))),
		h.Div(h.Class("launch"),
			button("run", "Run", h.ID("run"), h.Class("primary"), g.If(len(p.errors) > 0 || s.phase == Running, h.Disabled())),
			h.Span(h.Class("quiet"), g.Text(forecast))),
	}
}

// settingsFields shows the main settings and those that the cohort calls for, and folds the others away by group.
func settingsFields(s *state, p plan) g.Node {
	raised := map[string]bool{"each_run": s.cohort.ParticipantColumns() != nil, "given_networks": s.cohort.Networks() != nil}
	var main, called g.Group
	headings, folded, foldedError := []string{""}, map[string]g.Group{}, false
	for _, o := range settingFields {
		switch node, group := optionField(s.form, p, o), string(o.Group); {
		case group == "results":
		case group == "main":
			main = append(main, node)
		case raised[o.Name] || raised[o.Needs]:
			called = append(called, node)
		default:
			if !slices.Contains(headings, group) {
				headings = append(headings, group)
			}
			folded[group] = append(folded[group], node)
			foldedError = foldedError || problems(p, o.Name) != nil
		}
	}
	return g.Group{main, trInput(s, p), called,
		h.Details(h.ID("more"), g.If(foldedError, g.Attr("open")), h.Summary(g.Text("More settings")), g.Map(headings, func(heading string) g.Node {
			return g.Group{g.If(heading != "", h.H3(g.Text(heading))), folded[heading]}
		}))}
}

func trInput(s *state, p plan) g.Node {
	o, needed := *trField[0], len(s.cohort.Events()) > 0 && p.tr == 0
	if stated := s.cohort.WithTR(0).TR(); stated > 0 {
		o.Help = fmt.Sprintf("The files give %g seconds. Type another only to overrule them.", stated)
	} else if needed {
		o.Help = "Type the time between frames to see the task’s blocks. It is never assumed."
	}
	return h.Div(g.If(needed, h.Class("asking")), optionField(s.form, p, &o))
}

// keptChoices shows what was chosen on the results and still holds for the next run.
func keptChoices(s *state, p plan) g.Node {
	kept := func(holds bool, what, says string, settings ...string) g.Node {
		return g.If(
			holds,
			h.Div(h.Class("kept"), h.P(h.Class("quiet"), g.Text(says)), button("forget", "Reset", h.Data("value", what), h.Aria("label", "Reset the "+what)),
				g.Map(settings, func(setting string) g.Node { return problems(p, setting) })),
		)
	}
	c, frames := s.choices, []int{}
	for _, choice := range c.states {
		frames = append(frames, choice.Frame)
	}
	slices.Sort(frames)
	return g.Group{
		kept(c.states != nil, "states", "The states are fixed by hand: "+cmp.Or(words.Numbers(frames, 12), "none")+".", "states_at"),
		kept(len(c.contrasts) > 0, "contrasts", words.Count(len(c.contrasts), "contrast")+" will be tested.", "contrasts"),
		kept(
			p.settings.ConditionColumn != study.Defaults().ConditionColumn,
			"grouping",
			"States are grouped by "+words.Quote(p.settings.ConditionColumn)+".",
			"condition_column",
		),
		g.Iff(p.settings.Compare != nil, func() g.Node {
			return kept(true, "comparison", "To be tested: "+questionLabel(*c.question)+".", "compare")
		}),
		kept(len(c.windows)+len(c.communities) > 0, "sweep", "A sweep repeats the scan at other settings.", "sweep_windows", "sweep_communities"),
	}
}

func textInput(f form, name string, more ...g.Node) g.Node {
	return h.Input(h.ID(name), h.Name(name), h.Type("text"), h.AutoComplete("off"), h.Value(f[name]), g.Group(more))
}

func field(f form, p plan, name, label, unit, advice string, more ...g.Node) g.Node {
	errors := problems(p, name)
	return h.Div(h.Class("field"),
		h.Label(h.For(name), g.Text(label)),
		textInput(f, name, h.Aria("describedby", name+"-advice"), g.If(errors != nil, h.Aria("invalid", "true")), g.Group(more)),
		h.Span(h.Class("quiet"), g.Text(unit)),
		h.Div(h.ID(name+"-advice"), h.Class("advice"), h.P(h.Class("quiet"), g.Text(advice)), errors),
	)
}

// problems returns what is wrong with one setting, or nil.
func problems(p plan, setting string) g.Node {
	const inSight = 3
	var shown g.Group
	all, runs := 0, 0
	for _, err := range p.errors {
		if err.Setting != setting {
			continue
		}
		all++
		if all <= inSight {
			shown = append(shown, h.P(g.Text(err.Message)))
		}
		if err.Run != "" {
			runs++
		}
	}
	return g.If(all > 0, h.Div(h.Class("notice error"), h.Role("alert"), shown,
		g.If(all > inSight, h.P(g.Text("Likewise "+words.Count(all-inSight, "more run")+"."))),
		g.If(runs > 0 && runs < len(p.cohort.Runs()), button("remove-unfit", "Leave out "+words.Count(runs, "run")))))
}
