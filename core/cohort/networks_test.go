package cohort

import (
	"slices"
	"testing"
)

func TestNetworksComeFromAColumnOrFromSchaefersNames(t *testing.T) {
	run := bold(1, 60, 4, 0.5)
	for name, c := range map[string]struct {
		files files
		want  []string
	}{
		"a column, matched by name": {
			files{"sub-1.tsv": tsv("a b c d", run), "nodes.tsv": "name\tNetwork\nd\tn/a\nc\tMotor\nb\tVisual\na\tVisual\n"},
			[]string{"Visual", "Visual", "Motor", ""},
		},
		"Schaefer's names": {
			files{"sub-1.tsv": tsv("7Networks_LH_Vis_1 17Networks_RH_DefaultA_PFCm_2 LH_SomMot_3 Thalamus", run)},
			[]string{"Vis", "DefaultA", "SomMot", ""},
		},
		"too few of those": {files{"sub-1.tsv": tsv("7Networks_LH_Vis_1 b c d", run)}, nil},
	} {
		if got := read(t, Options{}, c.files).Networks(); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
