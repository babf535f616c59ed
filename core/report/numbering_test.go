package report

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"brainstates/core/cohort"
	"brainstates/core/internal/step"
	"brainstates/core/study"
	"brainstates/internal/testkit"
)

func keyOf(t *testing.T, r *study.Result) map[string][]string {
	var text strings.Builder
	if err := (Report{Result: r}).WriteKey(&text); err != nil {
		t.Fatal(err)
	}
	key := map[string][]string{}
	for line := range strings.Lines(text.String()) {
		cells := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		key[cells[0]] = cells[1:]
	}
	return key
}

func TestTheKeyUndoesTheNumbering(t *testing.T) {
	named := stored(t)
	named.Runs[1].Subject = named.Runs[0].Subject
	data, key := []byte(unzip(t, Report{Result: named, Numbered: true})["result.json"]), keyOf(t, named)
	schema, err := jsonschema.NewCompiler().Compile(testkit.Root(t, "docs/result.schema.json"))
	value, jsonErr := jsonschema.UnmarshalJSON(bytes.NewReader(data))
	r, openErr := study.Open(t.Context(), fstest.MapFS{"r.json": {Data: data}}, "r.json")
	if err := errors.Join(err, jsonErr, openErr); err != nil {
		t.Fatal(err)
	}
	if err := schema.Validate(value); err != nil {
		t.Error(err)
	}

	subjects := map[string]bool{}
	for i, run := range r.Runs {
		r.Runs[i].Name, r.Runs[i].Subject, subjects[run.Subject] = key[run.Name][0], key[run.Subject][0], true
	}
	if len(subjects) != len(r.Runs)-1 {
		t.Errorf("%d runs have the subjects %v", len(r.Runs), subjects)
	}
	for i, input := range r.Inputs {
		r.Inputs[i] = cohort.Input{Name: key[input.Name][0], SHA256: key[input.Name][1]}
	}
	for i, notice := range named.Notices {
		if r.Notices[i].Level != notice.Level || key[fmt.Sprint("notice ", i+1)] == nil {
			t.Errorf("%v has become %v", notice, r.Notices[i])
		}
	}
	var texts [2]strings.Builder
	for i, result := range []*study.Result{named, r} {
		slices.SortFunc(result.Runs, func(a, b study.RunResult) int { return strings.Compare(a.Name, b.Name) })
		slices.SortFunc(result.Inputs, func(a, b cohort.Input) int { return strings.Compare(a.Name, b.Name) })
		result.Notices = nil
		for _, e := range result.Events {
			maps.DeleteFunc(e.Columns, func(name, _ string) bool { return name != result.Settings.ConditionColumn })
		}
		if err := result.WriteJSON(&texts[i]); err != nil {
			t.Fatal(err)
		}
	}
	if texts[0].String() != texts[1].String() {
		t.Error("more than names has changed")
	}
}

func TestNumberedFilesDoNotDependOnNamesOrTheirOrder(t *testing.T) {
	a, b := stored(t), stored(t)
	a.Notices, b.Notices = nil, nil
	slices.Reverse(b.Runs)
	slices.Reverse(b.Inputs)
	for i := range b.Runs {
		b.Runs[i].Name, b.Runs[i].Subject = fmt.Sprint("other", i), "another "+b.Runs[i].Subject
	}
	for i := range b.Inputs {
		b.Inputs[i].Name = fmt.Sprint("other", i)
	}
	want, ordinary := unzip(t, Report{Result: a, Numbered: true}), unzip(t, Report{Result: a})
	if got := unzip(t, Report{Result: b, Numbered: true}); !maps.Equal(got, want) || len(got) != len(ordinary) {
		t.Errorf("the %d files differ from the %d under other names, or the %d ordinary ones", len(got), len(want), len(ordinary))
	}
}

func numbered(r *study.Result) *study.Result {
	r, _ = step.Numbered(r)
	return r
}

// These notices have no code, as in a result of release 0.1.0.
func TestNumberedNotices(t *testing.T) {
	r := sample()
	r.Runs[0].Name, r.Runs[1].Name, r.Runs[1].PPDI = "ada", "bob", r.Runs[0].PPDI
	for _, c := range []struct {
		level               cohort.Level
		file, message, want string
	}{
		{cohort.Warning, "bob", "bob: Shorter than the 180 frames of ada. Runs are aligned at their first frame, and fewer stand behind the end of the group curve.",
			"run 2: Shorter than the 180 frames of run 1. Runs are aligned at their first frame, and fewer stand behind the end of the group curve."},
		{cohort.Warning, "ada", `ada, bob and 7 more: 2 nodes constant, and left out of every run: "x" and "y".`, "run 1, run 2 and 7 more: 2 nodes constant, and left out of every run."},
		{cohort.Warning, "ada", "ada: The same values as 1970, so that run counts more than once.", "run 1: The same values as …, so that run counts more than once."},
		{cohort.Warning, "", "The same frames make the states at frames 41, 43 and 45, which count once in conditions and contrasts. Remove all but one.",
			"The same frames make the states at frames 41, 43 and 45, which count once in conditions and contrasts."},
		{cohort.Warning, "ada", "ada: A later release warns of eve.", "run 1: The result may be affected by something that this export cannot spell out."},
		{cohort.Error, "eve", `eve, line 3: "1970" and eve: no.`, "file 1: It was refused, and is no part of this result."},
		{cohort.Info, "eve", "eve and bob: Skipped. It is no time series.", "file 1 and run 2: Skipped."},
	} {
		r.Notices = []cohort.Notice{{File: c.file, Message: c.message, Level: c.level}}
		got := numbered(r).Notices[0]
		if got.Message != c.want+" See notice 1 in the key." || got.Level != c.level || !strings.HasPrefix(got.Message, got.File) {
			t.Errorf("%s\nbecomes %+v", c.message, got)
		}
	}
}

func TestEveryTextOfAResultIsAccountedFor(t *testing.T) {
	known := strings.Fields(`Result.Version Settings.Engine Settings.Until Settings.StateSpan StateChoice.Span Settings.ConditionColumn Cleaning.Regress Extraction.Regions Extraction.Summary
		Boundary.Kind Notice.Level Result.Nodes Input.Name Input.SHA256 Notice.File Notice.Message Notice.Code Arguments.text Settings.More Result.More State.Kind RunResult.Name RunResult.Subject
		Event.Condition Event.Columns State.Name State.Condition Condition.Name Boundary.After ChangePoint.After Pair.A Pair.B
		Question.Column Question.Levels Question.Covariates Comparison.Kind Comparison.Categorical Test.Measure Compared.Subject Own.Session
		Networks.Names PatternTest.Halves ConditionShares.Name Comparison.Sites`)
	// A protocol is made to be sent out, so its names were numbered then.
	known = append(known, strings.Fields(`Protocol.Kind Protocol.Fingerprint Protocol.About Protocol.Nodes SharedQuestion.Kind SharedQuestion.Numbers
		Reference.Column Reference.Level Reference.Scanner Reference.Covariates Measure.Of ReferenceFit.Outside ReferenceFit.Unknown`)...)
	seen := map[reflect.Type]bool{}
	var walk func(of reflect.Type, field string)
	walk = func(of reflect.Type, field string) {
		switch of.Kind() {
		case reflect.String, reflect.Interface:
			if !slices.Contains(known, field) {
				t.Errorf("%s is text: have its step's Redact replace it if it can hold a name, and then list it here", field)
			}
		case reflect.Map:
			walk(of.Key(), field)
			fallthrough
		case reflect.Pointer, reflect.Slice, reflect.Array:
			walk(of.Elem(), field)
		case reflect.Struct:
			if !seen[of] {
				seen[of] = true
				for f := range of.Fields() {
					walk(f.Type, of.Name()+"."+f.Name)
				}
			}
		}
	}
	walk(reflect.TypeFor[study.Result](), "")
}
