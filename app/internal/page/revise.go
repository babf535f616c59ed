package page

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/study"
	"brainstates/internal/words"
)

// choices are the settings that are made on the results, and have no field.
type choices struct {
	states               []study.StateChoice
	contrasts            []study.Pair
	windows, communities []int // of the sweep
	question             *study.Question
}

func choicesOf(s study.Settings) choices {
	return choices{slices.Clone(s.StatesAt), slices.Clone(s.Contrasts), s.SweepWindows, s.SweepCommunities, s.Compare}
}

func (c choices) applyTo(s *study.Settings) {
	s.StatesAt, s.Contrasts, s.SweepWindows, s.SweepCommunities = c.states, append([]study.Pair(nil), c.contrasts...), c.windows, c.communities
	s.Compare = nil
	if s.EachRun {
		s.Compare = c.question
	}
}

// editable reports whether the result's runs are at hand to revise it.
func (s *state) editable() bool { return s.finished() && s.opened == "" }

// present shows a whole result.
func (a *App) present(r *study.Result) {
	fresh, hadPatterns := a.tab == "" || (!a.revising && a.earlier == nil), a.views[ofPatterns] != nil
	wasEarly, hadSheets := a.early, a.views[ofStates] != nil && a.views[ofStates].Runs[0].ReferenceFit != nil
	a.phase, a.result, a.revising, a.choices, a.earlier, a.early = Done, r, false, choicesOf(r.Settings), nil, false
	a.views = map[string]*study.Result{ofSegments: r.OfSegments(), ofPatterns: r.OfPatterns()}
	maps.DeleteFunc(a.views, func(_ string, view *study.Result) bool { return len(view.States) == 0 })
	a.views[ofStates] = r
	awaited := a.awaited
	switch {
	case wasEarly && a.leadingTab() == tabNetworks && a.leadingKind() == ofSegments:
		// The user goes on with what they were looking at.
	case fresh, a.hasSheets() && !hadSheets:
		a.kind, a.shown, a.boundary, a.drawer = ofStates, 0, 0, ""
		a.openTab(a.leadingTab())
	case awaited != 0:
		a.openTab(tabPaper)
	default:
		if a.kind != ofStates && !hadPatterns && a.views[ofPatterns] != nil {
			a.showKind(a.leadingKind())
		}
		a.openTab(a.tab)
	}
	a.showQuestion(r)
	sweep := r.Settings
	if len(r.Sweep) == 0 {
		sweep = sweep.WithSweep()
	}
	showOptions(a.form, sweepOptions, sweep)
	names := sides(r)
	for i, field := range []string{"contrast_a", "contrast_b"} {
		if len(names) > 1 && !slices.ContainsFunc(names, func(side [2]string) bool { return side[0] == a.form[field] }) {
			a.form[field] = names[i][0]
		}
	}
	a.showState(cmp.Or(awaited, a.shown))
}

// showState opens the state that is nearest to a frame.
func (a *App) showState(frame int) {
	a.shown, a.awaited = 0, 0
	if len(a.viewed().States) == 0 {
		return
	}
	a.shown = slices.MinFunc(a.viewed().States, func(p, q study.State) int {
		return cmp.Compare(max(p.Frame-frame, frame-p.Frame), max(q.Frame-frame, frame-q.Frame))
	}).Frame
	a.form["state_frame"], a.form["state_k"], a.form["state_frames"] = strconv.Itoa(a.shown), "0", ""
	if own := a.choices.of(a.shown); own != nil {
		a.form["state_k"], a.form["state_frames"] = strconv.Itoa(own.Communities), string(own.Span)
		if own.Span == a.result.Settings.Choice(0).Span {
			a.form["state_frames"] = ""
		}
	}
}

// revise repeats the steps after the scan with changed choices, while the result
// stays in sight. Changes to the scan's own settings wait for Run.
func (a *App) revise(change func(*choices)) (accepted bool) {
	if !a.editable() {
		return false
	}
	p, scanned := a.plan(), a.result.Settings
	next := choicesOf(p.settings)
	change(&next)
	next.applyTo(&p.settings)
	s := &p.settings
	scanFields, f := slices.DeleteFunc(slices.Clone(settingFields), func(o *cohort.Option[study.Settings]) bool { return !isOfScan(o) }), form{}
	showOptions(f, scanFields, scanned)
	readOptions(f, scanFields, s)
	unread := slices.DeleteFunc(p.errors, func(err *study.SettingError) bool { return !isLate(err.Setting) })
	if errs := append(unread, s.Check(p.cohort)...); len(errs) > 0 {
		a.refusal = errs[0].Message
		return false
	}
	a.choices, a.refusal = next, ""
	if a.revising || !p.gives(a.result) {
		a.phase, a.revising, a.progress, a.failure = Running, true, progress{what: "Updating"}, ""
		a.analyse(p)
	}
	return true
}

// regroup applies a new column of conditions, without the contrasts of the old ones.
func (a *App) regroup() {
	if !a.editable() {
		return
	}
	gone := func(side string) bool {
		return slices.ContainsFunc(a.result.Conditions, func(c study.Condition) bool { return c.Name == side }) &&
			!slices.ContainsFunc(a.result.States, func(s study.State) bool { return s.Name == side })
	}
	before := len(a.choices.contrasts)
	if !a.revise(func(c *choices) {
		c.contrasts = slices.DeleteFunc(c.contrasts, func(pair study.Pair) bool { return gone(pair.A) || gone(pair.B) })
	}) {
		a.form["condition_column"] = a.result.Settings.ConditionColumn
	} else if len(a.choices.contrasts) < before {
		a.refusal = "The contrasts between the former conditions were removed."
	}
}

func (c *choices) of(frame int) *study.StateChoice {
	if at := slices.IndexFunc(c.states, func(s study.StateChoice) bool { return s.Frame == frame }); at >= 0 {
		return &c.states[at]
	}
	return nil
}

// reviseStates fixes the states where they are, if they were not yet, and changes them.
func (a *App) reviseStates(change func(*choices)) bool {
	return a.revise(func(c *choices) {
		if c.states == nil {
			c.states = []study.StateChoice{}
			for _, s := range a.result.States {
				c.states = append(c.states, study.StateChoice{Frame: s.Frame})
			}
		}
		change(c)
		slices.SortStableFunc(c.states, func(p, q study.StateChoice) int { return cmp.Compare(p.Frame, q.Frame) })
	})
}

func (a *App) addState(frame int) {
	if a.reviseStates(func(c *choices) { c.states = append(c.states, study.StateChoice{Frame: frame}) }) {
		a.awaited, a.form["new_frame"] = frame, ""
	}
}

// moveState moves a state, and the contrasts that name it by its frame follow.
func (a *App) moveState(from, to int) {
	if from != to && a.reviseStates(func(c *choices) {
		if own := c.of(from); own != nil {
			own.Frame = to
		}
		for i := range c.contrasts {
			for _, side := range []*string{&c.contrasts[i].A, &c.contrasts[i].B} {
				if *side == strconv.Itoa(from) {
					*side = strconv.Itoa(to)
				}
			}
		}
	}) {
		a.awaited = to
	}
}

// typedFrame reads a field that holds a frame, or says why it cannot.
func (a *App) typedFrame(field string) (frame int, ok bool) {
	text := strings.TrimSpace(a.form[field])
	frame, err := strconv.Atoi(text)
	if text == "" {
		a.refusal = "Type a whole number."
	} else if err != nil {
		a.refusal = words.Quote(text) + " is not a whole number. Type one in digits."
	}
	return frame, err == nil
}

// editState applies a field of the state that is shown.
func (a *App) editState(field string) {
	frame := cmp.Or(a.awaited, a.shown)
	switch field {
	case "state_frame":
		if to, ok := a.typedFrame(field); ok {
			a.moveState(frame, to)
		}
	case "state_k", "state_frames":
		number, _ := strconv.Atoi(a.form["state_k"]) // it is a select
		if !a.reviseStates(func(c *choices) {
			if own := c.of(frame); own != nil {
				own.Communities, own.Span = number, study.Span(a.form["state_frames"])
			}
		}) {
			a.showState(frame)
		}
	}
}

func (a *App) pressOnResult(p Pressed) {
	number, _ := strconv.Atoi(p.Value) // of a state or a contrast, for the actions on one
	if p.Action == "forget" {
		a.forget(p.Value)
	}
	if a.early && slices.Contains([]string{"play", "previous", "next", "camera"}, p.Action) {
		a.pressOnSight(p)
	}
	if !a.finished() || a.pressOnSight(p) {
		return
	}
	switch p.Action {
	case "dismiss":
		a.refusal = ""
	case "view":
		if a.views[p.Value] != nil && p.Value != ofStates {
			a.showKind(p.Value)
		}
	case "each-run":
		a.form["each_run"] = "yes"
		a.revise(func(*choices) {})
	case "compare":
		a.compare()
	case "state":
		a.boundary = 0
		a.showState(number)
	case "add-state":
		if frame, ok := a.typedFrame("new_frame"); ok {
			a.addState(frame)
		}
	case "remove-state":
		a.reviseStates(func(c *choices) {
			c.states = slices.DeleteFunc(c.states, func(s study.StateChoice) bool { return s.Frame == number })
			c.contrasts = slices.DeleteFunc(c.contrasts, func(pair study.Pair) bool { return pair.A == p.Value || pair.B == p.Value })
		})
	case "contrast":
		if pair := (study.Pair{A: a.form["contrast_a"], B: a.form["contrast_b"]}); pair.A == pair.B {
			a.refusal = "Choose two different states or conditions."
		} else if !slices.Contains(a.choices.contrasts, pair) {
			a.revise(func(c *choices) { c.contrasts = append(c.contrasts, pair) })
		}
	case "remove-contrast":
		a.revise(func(c *choices) {
			c.contrasts = slices.DeleteFunc(c.contrasts, func(pair study.Pair) bool {
				return number < len(a.result.Contrasts) && pair == a.result.Contrasts[number].Pair
			})
		})
	case "sweep":
		var typed study.Settings
		if errs := readOptions(a.form, sweepOptions, &typed); errs != nil {
			a.refusal = errs[0].Message
		} else {
			a.revise(func(c *choices) { c.windows, c.communities = typed.SweepWindows, typed.SweepCommunities })
		}
	}
}

// forget takes back one kind of choice, with or without a result.
func (a *App) forget(what string) {
	switch what {
	case "states":
		a.choices.states = nil
	case "contrasts":
		a.choices.contrasts = nil
	case "sweep":
		a.choices.windows, a.choices.communities = nil, nil
	case "comparison":
		a.choices.question = nil
	case "grouping":
		a.form["condition_column"] = study.Defaults().ConditionColumn
		a.regroup()
		return
	}
	a.revise(func(*choices) {})
}
