package cohort

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"
)

func TestRunsInMemoryAreAsTheirFiles(t *testing.T) {
	rng, frames := rand.New(rand.NewPCG(1, 1)), make([][]float64, 30)
	for i := range frames {
		frames[i] = []float64{float64(i), rng.Float64(), rng.Float64()} // a file would lose the first as a count of frames
	}
	memory := Memory{Runs: []Series{{Name: "sub-01", Values: frames}, {Values: frames[1:]}},
		SideFiles: fstest.MapFS{"participants.tsv": {Data: []byte("participant_id\tage\nsub-01\t30\n")}}}
	c, err := New(t.Context(), memory, Options{})
	if err != nil || len(c.Runs()) != 2 || len(c.Nodes()) != 3 || c.ParticipantColumns() == nil || c.Runs()[0].Name() != "run 2" {
		t.Fatal(err, c)
	}
	if got, err := c.Runs()[1].Values(); err != nil || !reflect.DeepEqual(got, frames) {
		t.Errorf("got %v, %v", got, err)
	}
	for says, runs := range map[string][]Series{
		"a: Frame 2 has 1 value, and there are 2 nodes": {{Name: "a", Values: [][]float64{{1, 2}, {3}}}},
		"run 1: It has no values":                       {{}},
		`Run 2 is named "a"`:                            {{Name: "a", Values: frames}, {Name: "a", Values: frames}},
	} {
		if _, err := New(t.Context(), Memory{Runs: runs}, Options{}); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}
