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
	input := func(name, label, unit, advice string) g.Node { return field(s.form, p, name, label, unit, advice) }
	trAdvice := "The time between frames. Optional: it adds an axis in seconds."
	needsTR := len(s.cohort.Events()) > 0 && p.tr == 0
	if stated := s.cohort.WithTR(0).TR(); stated > 0 {
		trAdvice = fmt.Sprintf("The files give %g seconds. Type another only to overrule them.", stated)
	} else if needsTR {
		trAdvice = "Type the time between frames to see the task’s blocks. It is never assumed."
	}
	foldedError := slices.ContainsFunc(p.errors, func(err *study.SettingError) bool {
		return slices.Contains([]string{"smooth", "seed", "xi", "kappa2", "nu", "rho", "alpha", "state_communities", "state_window", "response_delay", "patterns"}, err.Setting)
	})
	hasParticipants := s.cohort.ParticipantColumns() != nil
	var forecast, tooLarge string
	if len(p.errors) == 0 {
		forecast, tooLarge = loadOf(p).forecast(workers)
	}
	return g.Group{
		h.H2(g.Text("Settings")),
		h.FieldSet(h.Aria("label", "Settings"), h.Data("enter", "run"), g.If(s.phase == Running && !s.revising, h.Disabled()),
			input("window", "Window", "frames", "Even, and no longer than the briefest state you expect. Shorter is sharper but noisier."),
			input("communities", "Communities", "", "How many are fitted to each window. The paper used 3 for its 35 regions."),
			h.Div(g.If(needsTR, h.Class("asking")), input("tr", "TR", "seconds", trAdvice)),
			g.If(hasParticipants, eachRunField(s, p)),
			givenNetworksField(s, p),
			h.Details(h.ID("more"), g.If(foldedError, g.Attr("open")), h.Summary(g.Text("More settings")),
				g.If(!hasParticipants, eachRunField(s, p)),
				input("smooth", "Smoothing", "frames", "How many windows are summed into each point of the curve."),
				input("seed", "Seed", "", "The same seed gives the same result."),
				choice(s.form, "engine", "Engine", "fast", "Fast", "paper", "The paper’s (slow)"),
				h.H3(g.Text("States")),
				input("state_communities", "Communities", "", "In each state. With auto, the elbow of its local fit."),
				choice(s.form, "state_span", "Frames", string(study.Window), "A window around it", string(study.Stretch), "Between change points"),
				input("state_window", "Window", "frames", "The width of that window."),
				input("response_delay", "Delay", "seconds", "How late the signal follows an event. It only names the states."),
				h.H3(g.Text("Prior")),
				input("xi", "ξ", "", "The expected mean of a block."),
				input("kappa2", "κ²", "", "The variance of that mean, relative to the block’s."),
				input("nu", "ν", "", "The degrees of freedom of a block’s variance."),
				input("rho", "ρ", "", "The scale of a block’s variance."),
				input("alpha", "α", "", "The Dirichlet weight of each community."),
			),
		),
		keptChoices(s, p),
		problems(p, "files"),
		g.If(tooLarge != "", h.Div(h.Class("notice warning"), h.Role("alert"), g.Text(tooLarge))),
		h.Div(h.Class("launch"),
			button("run", "Run", h.ID("run"), h.Class("primary"), g.If(len(p.errors) > 0 || s.phase == Running, h.Disabled())),
			h.Span(h.Class("quiet"), g.Text(forecast))),
	}
}

// keptChoices shows what was chosen on the results and still holds for the next run.
func keptChoices(s *state, p plan) g.Node {
	kept := func(holds bool, what, says string, settings ...string) g.Node {
		return g.If(holds, h.Div(h.Class("kept"), h.P(h.Class("quiet"), g.Text(says)), button("forget", "Reset", h.Data("value", what), h.Aria("label", "Reset the "+what)),
			g.Map(settings, func(setting string) g.Node { return problems(p, setting) })))
	}
	c, frames := s.choices, []int{}
	for _, choice := range c.states {
		frames = append(frames, choice.Frame)
	}
	slices.Sort(frames)
	return g.Group{
		kept(c.states != nil, "states", "The states are fixed by hand: "+cmp.Or(words.Numbers(frames, 12), "none")+".", "states_at"),
		kept(len(c.contrasts) > 0, "contrasts", words.Count(len(c.contrasts), "contrast")+" will be tested.", "contrasts"),
		kept(p.settings.ConditionColumn != study.Defaults().ConditionColumn, "grouping", "States are grouped by "+words.Quote(p.settings.ConditionColumn)+".", "condition_column"),
		g.Iff(p.settings.Compare != nil, func() g.Node {
			return kept(true, "comparison", "To be tested: "+questionLabel(*c.question)+".", "compare")
		}),
		kept(len(c.windows)+len(c.communities) > 0, "sweep", "A sweep repeats the scan at other settings.", "sweep_windows", "sweep_communities"),
	}
}

// freeFields take more than a phone's numeric keypad has.
var freeFields = []string{"xi", "peak_threshold", "exclude", "state_communities", "patterns", "sim_snr", "sim_changes", "sim_communities", "sweep_windows", "sweep_communities"}

func textInput(f form, name string, more ...g.Node) g.Node {
	return h.Input(h.ID(name), h.Name(name), h.Type("text"), g.If(!slices.Contains(freeFields, name), g.Attr("inputmode", "decimal")), h.AutoComplete("off"), h.Value(f[name]), g.Group(more))
}

func field(f form, p plan, name, label, unit, advice string) g.Node {
	errors := problems(p, name)
	return h.Div(h.Class("field"),
		h.Label(h.For(name), g.Text(label)),
		textInput(f, name, h.Aria("describedby", name+"-advice"), g.If(errors != nil, h.Aria("invalid", "true"))),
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
		if all++; all <= inSight {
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
