package multisite

import (
	"encoding/json"
	"io"
	"math"
	"os"
	"slices"
	"testing"
	"testing/fstest"

	"brainstates/core/cohort"
	"brainstates/core/internal/result"
	_ "brainstates/core/internal/step/all"
	"brainstates/internal/testkit"
)

// variants calls try with each value of a sample changed in turn, as far as it is still of its type.
func variants[T any](t *testing.T, name string, try func(T)) {
	text, err := os.ReadFile("../../sites/testdata/" + name)
	var whole any
	if err != nil || json.Unmarshal(text, &whole) != nil {
		t.Fatal(err)
	}
	var walk func(value any, set func(any))
	walk = func(value any, set func(any)) {
		for _, odd := range []any{nil, 0, -1, 99, 1e300, 1e-300, "", []any{}} {
			set(odd)
			var changed T
			if text, err := json.Marshal(whole); err == nil && json.Unmarshal(text, &changed) == nil {
				try(changed)
			}
		}
		set(value)
		switch value := value.(type) {
		case map[string]any:
			for key, item := range value {
				walk(item, func(to any) { value[key] = to })
			}
		case []any:
			for i, item := range value[:min(len(value), 1)] {
				walk(item, func(to any) { value[i] = to })
			}
		}
	}
	walk(whole, func(to any) { whole = to })
}

// Anyone can give an edited file a new checksum. It must then be refused or be harmless.
func TestResignedFilesAreRefusedOrHarmless(t *testing.T) {
	c, err := cohort.Read(t.Context(), testkit.ClinicAt(5, 24, 1, 12, 60), []string{"."}, cohort.Options{TR: 2})
	if err != nil {
		t.Fatal(err)
	}
	used, refused := 0, 0
	asFile := func(content any) fstest.MapFS {
		text, _ := encode(content)
		return fstest.MapFS{"f.json": {Data: text}}
	}
	variants(t, "summary-format-1.json", func(s result.Summary) {
		s.Checksum = checksum(s)
		combined, _ := Combine(asFile(s), []string{"f.json"})
		if combined == nil {
			refused++
			return
		}
		used++
		Finding(combined)
		for _, file := range Files(combined) {
			if err := file.Write(io.Discard); err != nil {
				t.Errorf("%s: %v", file.Name, err)
			}
		}
	})
	variants(t, "protocol-format-1.json", func(p result.Protocol) {
		p.Fingerprint = fingerprint(p)
		opened, err := OpenProtocol(asFile(p), "f.json")
		if err != nil {
			refused++
			return
		}
		used++
		Contents(opened)
		_, _ = Summarise(t.Context(), c, opened, "A", Work{}) // any refusal will do, but no panic
	})
	if used < 50 || refused < 50 {
		t.Errorf("%d were used and %d refused", used, refused)
	}
}

func TestAMeasureOfAFewSubjectsIsWithheld(t *testing.T) {
	values := func(varied, same, lacking int) (all []float64) {
		for i := range varied {
			all = append(all, float64(i+1))
		}
		return slices.Concat(all, make([]float64, same), slices.Repeat([]float64{math.NaN()}, lacking))
	}
	for counts, want := range map[[3]int]bool{{6, 0, 0}: true, {5, 20, 0}: true, {4, 20, 0}: false, {20, 0, 1}: false, {20, 0, 5}: true, {0, 20, 0}: false} {
		if got := (rules{5}).mayTell(values(counts[0], counts[1], counts[2])); got != want {
			t.Errorf("%v varied, alike and lacking: %v", counts, got)
		}
	}
}
