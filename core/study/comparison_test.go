package study_test

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/cohort"
	"brainstates/core/study"
	"brainstates/internal/testkit"
)

func asking(column string, covariates ...string) study.Settings {
	s := eachRun()
	s.Compare = &study.Question{Column: column, Covariates: covariates}
	return s
}

func bothSessions(t *testing.T, files fstest.MapFS) *cohort.Cohort {
	c, err := cohort.Read(t.Context(), files, []string{"."}, cohort.Options{Select: map[string]string{"ses": "all"}})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestComparisonsAreOfSubjects(t *testing.T) {
	files := testkit.Clinic(12, 2, 12, 200)
	files["participants.tsv"].Data = bytes.Replace(files["participants.tsv"].Data, []byte("site"), []byte("ward"), 1) // which is not allowed for
	c := bothSessions(t, files)
	r := run(t, c, asking("ses"), 2)
	if validate(t, encode(t, r)); !bytes.Equal(encode(t, r), encode(t, run(t, c, asking("ses"), 1))) {
		t.Error("the result depends on the workers")
	}
	var changes, means, ages []float64
	for i, row := range strings.Split(strings.TrimSpace(string(files["participants.tsv"].Data)), "\n")[1:] {
		early, late := r.Runs[2*i].Own.Occupancy[0], r.Runs[2*i+1].Own.Occupancy[0]
		age := strings.Fields(row)[2]
		changes, means, ages = append(changes, late-early), append(means, (early+late)/2), append(ages, float64(10*(age[0]-'0')+age[1]-'0'))
	}
	_, slope := stat.LinearRegression(ages, means, nil, false)
	for column, want := range map[string]float64{
		"ses": stat.Mean(changes, nil), "age": slope,
		"group": stat.Mean(means, slices.Repeat([]float64{0, 1}, 6)) - stat.Mean(means, slices.Repeat([]float64{1, 0}, 6)),
	} {
		got, err := study.Ask(t.Context(), c, r, study.Question{Column: column})
		if err != nil {
			t.Fatal(err)
		}
		if test := got.Tests[0]; test.Subjects != 12 || math.Abs(test.Effect.Estimate-want) > 1e-9 || (column == "ses" && test.Effect.Corrected > study.Level) {
			t.Errorf("%s: got %+v in %d subjects, want an estimate of %v", column, test.Effect, test.Subjects, want)
		}
	}
}

func TestQuestionsThatCannotBeAnswered(t *testing.T) {
	files := testkit.Clinic(12, 1, 6, 60)
	table := string(files["participants.tsv"].Data)
	age := "\t" + strings.Fields(strings.Split(table, "\n")[1])[2] + "\tA"
	for _, c := range []struct {
		old, now string
		settings study.Settings
		says     string
	}{
		{"", "", asking("Group"), `no column "Group". They have "group", "age" and "site"`},
		{"", "", asking("ses"), "no two sessions"},
		{"", "", asking("group", "motion"), "No run’s head motion is known"},
		{"", "", asking("group", "group"), "named twice"},
		{"participant_id", "name", asking("group"), "no table of participants"},
		{"01\tcontrol", "01\tsibling", asking("group"), "Choose two, as in group:control,patient"},
		{"1\tcontrol", "1\tn/a", asking("group"), `"control" has 4 subjects, and a test needs at least 5. Left out for lack of a value or a session: sub-01 and sub-11`},
		{age, "\t-9999\tA", asking("group", "age"), "usually means a missing value"},
		{age, "\tunknown\tA", asking("age"), `"unknown" among numbers`},
		{"01\tcontrol", "01\tControl", asking("group"), `has both "Control" and "control"`},
		{age, "\t99999\tA", asking("age"), `"age" holds 99999, and else`},
		{"patient", "control", asking("group"), "no two values"},
	} {
		changed := maps.Clone(files)
		changed["participants.tsv"] = &fstest.MapFile{Data: []byte(strings.ReplaceAll(table, c.old, c.now))}
		if errs := c.settings.Check(read(t, changed)); len(errs) != 1 || !strings.Contains(errs[0].Message, c.says) {
			t.Errorf("got %v, want %q", errs, c.says)
		}
	}
}

func TestComparisonsWarnOfDoubtfulColumns(t *testing.T) {
	files, table := testkit.Clinic(15, 1, 6, 60), "participant_id\tgroup\tscore\tward\n"
	for i := range 15 {
		table += fmt.Sprintf("%d\t%s\t%d\t%d\n", i+1, []string{"asd", "control", "sibling"}[i%3], i+485*(i/14), i/5)
	}
	files["participants.tsv"] = &fstest.MapFile{Data: []byte(table)}
	c, s := read(t, files), asking("group", "ward")
	s.Compare.Levels = []string{"control", "asd"}
	for says, s := range map[string]study.Settings{`"score" holds 499, and else 0 to 13`: asking("score"), `"ward" has only 0, 1 and 2`: s, "5 subjects in neither group: sub-03": s} {
		if r := run(t, c, s, 0); !strings.Contains(fmt.Sprint(r.Notices), says) {
			t.Errorf("%v lack %q", r.Notices, says)
		}
	}
	if questions, _ := study.Questions(c); !slices.Equal(questions[0].Levels, s.Compare.Levels) {
		t.Errorf("the controls are not the reference in %v", questions[0])
	}
}

func TestIndividualsOfFormat1OpenWhole(t *testing.T) {
	for name, lists := range map[string][]string{
		"result-format-1-individual.json": {`"occupancy":[`, `"values":[[`, `"flexibility":[`},
		"result-format-1-patterns.json":   {`"probabilities":[[`, `"shares":[`, `"difference":[[`},
	} {
		data, _ := os.ReadFile("testdata/" + name)
		result, err := study.Open(t.Context(), os.DirFS("testdata"), name)
		if err != nil {
			t.Fatal(err)
		}
		if validate(t, data); !bytes.Equal(encode(t, result), data) {
			t.Errorf("something of %s was lost between reading and writing", name)
		}
		for _, key := range lists {
			damaged := bytes.Replace(data, []byte(key), []byte(key+"0,"), 1)
			if _, err := study.Open(t.Context(), fstest.MapFS{"r.json": {Data: damaged}}, "r.json"); err == nil {
				t.Errorf("one more value after %s is not noticed", key)
			}
		}
	}
}
