package activation

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/input/assemble"
	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/model/glm"
	"brainstates/core/internal/words"
)

// selector picks the events that have a value in a column, or with no column those of a condition.
type selector struct{ column, value string }

func (s selector) picks(e sidefile.Event) bool { return valueIn(e, s.column) == s.value }

func valueIn(e sidefile.Event, column string) string {
	if column == "" {
		return e.Condition
	}
	return e.Columns[column]
}

// rest stands for the time outside all events, unless some have that name.
const rest = "rest"

// vocabulary holds what each name in a contrast may stand for: a condition, "column=value", or a value alone.
type vocabulary map[string][]selector

func newVocabulary(runs []assemble.ImageRun) vocabulary {
	v, conditions := vocabulary{}, map[string]bool{}
	add := func(name string, s selector) {
		if s.value != "" && s.value != "n/a" && !slices.Contains(v[name], s) {
			v[name] = append(v[name], s)
		}
	}
	for _, run := range runs {
		for _, e := range run.Events {
			conditions[e.Condition] = true
			for column, value := range e.Columns {
				add(value, selector{column, value})
				add(column+"="+value, selector{column, value})
			}
		}
	}
	for condition := range conditions {
		v[condition] = []selector{{"", condition}}
	}
	if _, taken := v[rest]; !taken {
		v[rest] = nil
	}
	return v
}

// hint lists the conditions, and the columns that have few values.
func (v vocabulary) hint() string {
	const few = 8
	values := map[string][]string{}
	for name, selectors := range v {
		if len(selectors) == 1 && (selectors[0].column == "" || name != selectors[0].value) {
			values[selectors[0].column] = append(values[selectors[0].column], words.Quote(selectors[0].value))
		}
	}
	var says []string
	for _, column := range slices.Sorted(maps.Keys(values)) {
		slices.Sort(values[column])
		if column == "" {
			says = append(says, "The conditions are "+words.List(values[column], 24)+".")
		} else if len(values[column]) <= few && len(says) < few {
			says = append(says, fmt.Sprintf("The column %s has %s.", words.Quote(column), words.List(values[column], few)))
		}
	}
	return strings.Join(says, " ")
}

// contrast is a weight for each of some selectors.
type contrast struct {
	text    string
	weights map[selector]float64
}

func (v vocabulary) parse(text string) (contrast, error) {
	c := contrast{text, map[selector]float64{}}
	weights, err := glm.ParseContrast(text, slices.Sorted(maps.Keys(v)))
	if unknown, is := errors.AsType[glm.UnknownName](err); is {
		return c, fmt.Errorf("The contrast %s names %s, which no event has. %s A difference is written A - B.", words.Quote(text), words.Quote(string(unknown)), v.hint())
	} else if err != nil {
		return c, fmt.Errorf("The contrast %s cannot be read. Write a sum or difference of names, such as A - B or (A + B)/2 - C. %s", words.Quote(text), v.hint())
	}
	for _, name := range slices.Sorted(maps.Keys(weights)) {
		selectors := slices.SortedFunc(slices.Values(v[name]), func(a, b selector) int { return cmp.Compare(a.column, b.column) })
		if len(selectors) > 1 {
			return c, fmt.Errorf("The contrast %s names %s, which the columns %s and %s both have. Write %s.", words.Quote(text), words.Quote(name),
				words.Quote(selectors[0].column), words.Quote(selectors[1].column), words.Quote(selectors[0].column+"="+name))
		}
		if len(selectors) == 1 && weights[name] != 0 {
			c.weights[selectors[0]] += weights[name]
		}
	}
	return c, nil
}

// cell is the events that make one regressor: those of one condition that are alike in every column that a contrast uses.
type cell struct {
	Name   string
	Events []glm.Event
	first  sidefile.Event
}

func cellsOf(events []sidefile.Event, contrasts []contrast) []cell {
	columns := map[string]bool{"": true}
	for _, c := range contrasts {
		for s := range c.weights {
			columns[s.column] = true
		}
	}
	byKey, sorted := map[string]cell{}, slices.Sorted(maps.Keys(columns))
	for _, e := range events {
		var values []string
		for _, column := range sorted {
			values = append(values, valueIn(e, column))
		}
		key := strings.Join(values, "\x00")
		byKey[key] = cell{strings.Join(values, " · "), append(byKey[key].Events, glm.Event{Onset: e.Onset, Duration: e.Duration}), e}
	}
	var cells []cell
	for _, key := range slices.Sorted(maps.Keys(byKey)) {
		cells = append(cells, byKey[key])
	}
	return cells
}

// over returns a weight for each cell. A name that several cells have stands for their mean.
func (c contrast) over(cells []cell) ([]float64, error) {
	weights := make([]float64, len(cells))
	for _, s := range slices.SortedFunc(maps.Keys(c.weights), func(a, b selector) int { return cmp.Or(cmp.Compare(a.column, b.column), cmp.Compare(a.value, b.value)) }) {
		picked := make([]float64, len(cells))
		for i, cell := range cells {
			if s.picks(cell.first) {
				picked[i] = 1
			}
		}
		if floats.Sum(picked) == 0 {
			return nil, fmt.Errorf("It has no event %s, so the contrast %s cannot be estimated. Leave this run out, or choose another contrast.", words.Quote(s.value), words.Quote(c.text))
		}
		floats.AddScaled(weights, c.weights[s]/floats.Sum(picked), picked)
	}
	if floats.Norm(weights, 1) < 1e-9 {
		return nil, fmt.Errorf("The contrast %s has the same events on both sides. Choose another.", words.Quote(c.text))
	}
	return weights, nil
}
