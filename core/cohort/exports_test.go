package cohort_test

import (
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/core/study"
)

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestPlantedWordsStayOutOfExports(t *testing.T) {
	hidden, either := regexp.MustCompile(`(?i).{0,60}(hidd|home/).{0,60}`), regexp.MustCompile(`(?i).{0,60}(hidd|home/|priva|[0-9a-f]{64}).{0,60}`)
	for name, files := range cohort.Planted() {
		t.Run(name, func(t *testing.T) {
			files["home/hidden/locked.tsv"] = &fstest.MapFile{Data: []byte("1")}
			options := cohort.Options{For: map[string]cohort.Choices{"/home/hidden/private-typo.tsv": {Header: "no"}}}
			c, err := cohort.Read(t.Context(), cohort.Failing{MapFS: files}, []string{"home/hidden"}, options)
			if err != nil {
				t.Fatal(err)
			}
			if want := map[string]int{"formats": 12}[name]; len(c.Runs()) != max(want, 1) {
				t.Fatalf("%d runs were read: %v", len(c.Runs()), c.Notices())
			}
			settings := study.Defaults()
			settings.Window, settings.Smooth, settings.Communities, settings.StatesAt = 12, 4, 2, []study.StateChoice{{Frame: 15}, {Frame: 45}}
			settings.Contrasts = []study.Pair{{A: "15", B: "45"}}
			result, err := study.Run(t.Context(), c, settings, study.Options{})
			if err != nil {
				t.Fatal(err)
			}
			before := written(t, result.WriteJSON)
			for numbered, planted := range map[bool]*regexp.Regexp{false: hidden, true: either} {
				for _, file := range (report.Report{Result: result, Numbered: numbered}).Files() {
					text := written(t, file.Write)
					if found := planted.FindString(text); found != "" {
						t.Errorf("%s (numbered: %v) holds %s", file.Name, numbered, found)
					}
					if file.Name == "result.json" && !numbered && !strings.Contains(text, "private") {
						t.Error("the ordinary export has lost its names")
					}
					if file.Name == "result.json" && strings.Contains(text, "cannot spell out") {
						t.Errorf("a warning has lost its words: %v", result.Notices)
					}
				}
			}
			if key := written(t, report.Report{Result: result}.WriteKey); !strings.Contains(key, "private") || hidden.MatchString(key) {
				t.Errorf("the key is %s", key)
			}
			if written(t, result.WriteJSON) != before {
				t.Error("exporting has changed the result")
			}
		})
	}
}
