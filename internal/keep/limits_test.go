package keep

import (
	"runtime"
	"strings"
	"testing"

	"brainstates/internal/testkit"
)

func TestOversizeStudiesAreRefusedInLittleMemory(t *testing.T) {
	start := `{"format":1,"settings":{},`
	for says, result := range map[string]string{
		"over 100000 runs":       testkit.TenMillionRuns(),
		"over 10000 states":      start + `"states":[` + strings.Repeat(`{"k":1},`, 2_000_000) + "{}]}",
		"over 1000000 items":     start + `"group":{"cde":[` + strings.Repeat("0,", 5_000_000) + "0]}}",
		"over 2 million objects": start + `"runs":[` + strings.Repeat(`{"own":{"visits":[`+strings.Repeat("{},", 1000)+`{}]}},`, 5000) + "{}]}",
		"a text of over 1 MB":    start + `"version":"` + strings.Repeat(`\",`, 5_000_000) + `"}`,
		"over 32 levels":         start + `"more":` + strings.Repeat("[", 1000),
		"over 20 times its size": strings.Repeat(" ", 40<<20),
	} {
		file := strings.NewReader(testkit.PackedStudy(result))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Import(t.Context(), file, build, quiet)
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), says) || taken > 200<<20 {
			t.Errorf("%s: got %v, after %d MB in all", says, err, taken>>20)
		}
	}
}
