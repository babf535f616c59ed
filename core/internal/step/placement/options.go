package placement

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/internal/option"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/events"
	"brainstates/core/internal/step/internal/fitting"
	"brainstates/core/internal/words"
)

const mostDelay = 30 // seconds

var options = []*step.Option{
	{
		Name: "states_at", Argument: "frames",
		Help:  "The states’ frames, such as 41,76, or 41:5 to give one its own K. They are else the curve’s minima.",
		Value: option.Custom(option.List, func(s *result.Settings) *[]result.StateChoice { return &s.StatesAt }, writeStates, readStates),
	},
	{
		Name: "state_communities", Label: "Communities", Argument: "auto|K", Group: "States", Default: "auto",
		Help:  "In each state. With auto, the elbow of its local fit.",
		Value: option.Automatic(func(s *result.Settings) *int { return &s.StateCommunities }, 1),
	},
	{
		Name: "state_span", Flag: "-", Label: "Frames", Group: "States", Default: string(result.Window),
		Help: "Which of them make a state’s network.",
		Value: option.OneOf(func(s *result.Settings) *result.Span { return &s.StateSpan },
			option.Choice{Text: string(result.Window), Label: "A window around it"}, option.Choice{Text: string(result.Stretch), Label: "Between change points"}),
	},
	{
		Name: "state_window", Label: "Window", Unit: "frames", Group: "States", Default: "20",
		Help:  "The width of a state’s window, or stretch for all between its change points.",
		Value: option.Custom(option.Digits, stateWindow, strconv.Itoa, readStateWindow),
		Check: func(s result.Settings) error { return step.CheckWidth("state window", s.StateWindow, 4) },
	},
	{
		Name: "condition_column", Label: "Group conditions by", Argument: "column", Group: option.Results, Default: result.TypeColumn,
		Help:  "The column of the events by which states are grouped.",
		Value: option.Text(func(s *result.Settings) *string { return &s.ConditionColumn }),
	},
	{
		Name: "response_delay", Label: "Delay", Unit: "seconds", Group: "States", Default: "5",
		Help:  "How late the signal follows an event. It only bears on names.",
		Value: option.Number(func(s *result.Settings) *float64 { return &s.ResponseDelay }),
		Check: func(s result.Settings) error {
			if !(s.ResponseDelay >= 0 && s.ResponseDelay <= mostDelay) {
				return fmt.Errorf("A delay of %g seconds is out of range. Choose from 0 to %d.", s.ResponseDelay, mostDelay)
			}
			return nil
		},
	},
}

func stateWindow(s *result.Settings) *int { return &s.StateWindow }

func readStateWindow(s *result.Settings, text string) error {
	if text != string(result.Stretch) {
		return option.Whole(stateWindow).Set(s, text)
	}
	s.StateSpan = result.Stretch
	return nil
}

func writeStates(choices []result.StateChoice) string {
	var items []string
	for _, choice := range choices {
		items = append(items, strings.TrimSuffix(fmt.Sprint(choice.Frame, ":", choice.Communities), ":0"))
	}
	return strings.Join(items, ",")
}

func readStates(s *result.Settings, text string) error {
	for item := range strings.SplitSeq(text, ",") {
		numbers, err := words.ParseNumbers(strings.Replace(item, ":", " ", 1))
		if err != nil || len(numbers) != 1+strings.Count(item, ":") {
			return option.Wanted(text, "frames separated by commas, such as 41,76")
		}
		choice := result.StateChoice{Frame: numbers[0]}
		if len(numbers) > 1 {
			choice.Communities = numbers[1]
		}
		s.StatesAt = append(slices.Clip(s.StatesAt), choice)
	}
	return nil
}

func check(ch *step.Checker) {
	frames, most := math.MaxInt, fitting.MostCommunities
	if ch.Cohort != nil {
		frames, most = step.Longest(ch.Cohort), min(most, max(len(ch.Cohort.Nodes()), 1))
		checkColumn(ch)
	}
	checkState := func(setting string, k int, span result.Span) {
		if k < 0 || k > most {
			ch.Fail(setting, "A state cannot have %d communities. Choose from 1 to %d, or leave it automatic.", k, most)
		}
		if span != result.Window && span != result.Stretch && span != "" {
			ch.Fail(setting, "A state spans a window or a stretch, not %s.", words.Quote(string(span)))
		}
	}
	checkState("state_communities", ch.StateCommunities, ch.StateSpan)
	if ch.StateWindow > frames && frames > ch.Window && ch.Until == "" {
		ch.Fail("state_window", "The state window of %d frames is longer than the runs. Choose at most %d.", ch.StateWindow, frames/2*2)
	}
	seen := map[int]bool{}
	for _, choice := range ch.StatesAt {
		switch {
		case choice.Frame < 1:
			ch.Fail("states_at", "There is no frame %d for a state. Frames count from 1.", choice.Frame)
		case choice.Frame > frames:
			ch.Fail("states_at", "There is no frame %d for a state. Choose from 1 to %d.", choice.Frame, frames)
		case seen[choice.Frame]:
			ch.Fail("states_at", "Two states are at frame %d. Give each frame once.", choice.Frame)
		}
		seen[choice.Frame] = true
		checkState("states_at", choice.Communities, choice.Span)
	}
}

func checkColumn(ch *step.Checker) {
	columns := events.Columns(ch.Cohort.Events())
	if columns == nil && ch.EachRun { // runs in different orders share no events, and their patterns need none
		columns = events.Columns(slices.Concat(events.OfEachRun(ch.Cohort)...))
	}
	if ch.ConditionColumn != result.TypeColumn && columns == nil {
		ch.Fail("condition_column", "There are no events to group by %s. Add an events file.", words.Quote(ch.ConditionColumn))
	} else if ch.ConditionColumn != result.TypeColumn && !slices.Contains(columns, ch.ConditionColumn) {
		ch.Fail(
			"condition_column",
			"The events have no column %s that all their files agree on. They have %s.",
			words.Quote(ch.ConditionColumn),
			words.List(columns, 12),
		)
	}
}

// ConditionColumns returns those of the events by which states can be grouped.
func ConditionColumns(all []cohort.Event) []string { return events.Columns(all) }
