package step

import (
	"bytes"
	"context"
	"math/rand/v2"
	"strings"
	"testing"

	"brainstates/core/cohort"
	"brainstates/core/internal/option"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
)

// noting returns a step that records the keys that it can read, and has an option.
func noting(name string, needs ...*Step) *Step {
	o, _ := Extra(option.Option[string]{Name: name + "_text", Value: option.Text(option.Itself[string])})
	return &Step{Name: result.Step(name), Needs: needs, Options: []*Option{o}, Run: func(_ context.Context, pass *Pass) (Output, error) {
		var seen []string
		for _, s := range All() {
			if pass.Needed().More[string(s.Name)] != nil {
				seen = append(seen, string(s.Name))
			}
		}
		return Part[string](name).With(strings.Join(seen, " "))
	}}
}

func TestStepsRunInOrderOfNeedAndExportOnlyWithARedaction(t *testing.T) {
	first, apart := noting("first"), noting("apart")
	second := noting("second", first)
	last := noting("last", second)
	first.Redact = Part[string]("first").Redact(func(*string, *redact.Names) {})
	Register(apart, last)

	var frames [][]float64
	for rng := rand.New(rand.NewPCG(1, 1)); len(frames) < 30; {
		frames = append(frames, []float64{rng.Float64(), rng.Float64()})
	}
	c, err := cohort.New(t.Context(), cohort.Memory{Runs: []cohort.Series{{Values: frames}}}, cohort.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r, err := Analyse(t.Context(), c, result.Settings{More: map[string]string{"first_text": "kept", "last_text": "Ada"}}, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	if seen, _ := Part[string]("last").In(r); seen != "first second" {
		t.Errorf("the last step saw %q", seen)
	}
	numbered, _ := Numbered(r)
	var text bytes.Buffer
	if err := numbered.WriteJSON(&text); err != nil {
		t.Fatal(err)
	}
	if got := text.String(); !strings.Contains(got, `"more":{"first":""}`) || !strings.Contains(got, `"more":{"first_text":"kept"}`) {
		t.Errorf("the numbered export is %s", got)
	}
	if len(Exported(r).More) != 4 {
		t.Error("an ordinary export lacks a step")
	}
}
