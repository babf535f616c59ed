package cohort

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"brainstates/core/internal/input/source"
	"brainstates/internal/testkit"
)

func TestParticipantsUnderOtherNames(t *testing.T) {
	const table = "SUB_ID,X,site,group,age\n1,1,NYU,a,30\n2,2,UM,b,31\n3,3,UM,a,35\n4,4,NYU,b,29\n"
	for name, used := range map[string]bool{"Phenotypic_V1.csv": true, "demographics.csv": true, "list.csv": false} {
		files := testkit.Clinic(2, 1, 5, 60)
		delete(files, "participants.tsv")
		files[name] = &fstest.MapFile{Data: []byte(table)}
		read, err := Read(t.Context(), files, []string{"."}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if said := fmt.Sprint(read.Notices()); (read.ParticipantColumns() != nil) != used || strings.Contains(said, "participant_id") == used {
			t.Errorf("%s: got %v and %s", name, read.ParticipantColumns(), said)
		}
	}
}

func TestParticipantsMatchTheirRuns(t *testing.T) {
	clinic := testkit.Clinic(2, 1, 5, 60)
	for _, c := range []struct{ runs, table, groups, says string }{
		{"sub-01 sub-02", "participant_id\tgroup\nsub-02\tb\nsub-01\ta\nsub-03\tc\n", "a b", "lists 1 subject without a run"},
		{"sub-01 sub-02", "\ufeffgroup;participant_id\r\n1;1\r\nn/a;002\r\n", "1 ", ""},
		{"NYU_0050952_rois NYU_0050953_rois", "SUB_ID,group\n50953,b\n50952,a\n", "a b", "matched to it by a word"},
		{"control_01 patient_01", "participant_id\tgroup\n1\ta\n2\tb\n", " ", "would make one subject of runs that may be of two"},
		{"01_run1 01_run2", "participant_id\tgroup\n1\ta\n2\tb\n", "a a", "matched to it by a word"},
		{"100307_LR 100307_RL", "participant_id\tgroup\n100307\ta\n100408\tb\n", "a a", "matched to it by a word"},
		{"sub-01 sub-010", "participant_id\tgroup\nsub-01\ta\n", "a ", "Its subject is not in participants.tsv"},
		{"sub-01 sub-1", "participant_id\tgroup\nsub-01\ta\n", " ", "lists none of the runs’ subjects"},
		{"ann_run_1 ann_run_2", "participant_id\tgroup\n1\ta\n2\tb\n", " ", "lists none of the runs’ subjects"},
		{"sub-01 sub-02", "participant_id\tgroup\nsub-01\ta\nsub-01\tb\n", " ", `line 3: The whole table is not used. "sub-01" is the participant of line 2 again`},
		{"sub-01 sub-02", "participant_id\tgroup\tage\nsub-01\t30\nsub-02\tb\t31\n", " ", "line 2: The whole table is not used. This row has 2 cells"},
	} {
		names := strings.Fields(c.runs)
		read, err := Read(t.Context(), fstest.MapFS{
			names[0] + ".npy": clinic["sub-01_timeseries.npy"], names[1] + ".npy": clinic["sub-02_timeseries.npy"], "participants.tsv": {Data: []byte(c.table)},
		}, []string{"."}, Options{})
		if err != nil || len(read.Runs()) != 2 {
			t.Fatal(err, read.Notices())
		}
		group := func(i int) string { return source.Handle(read.Runs()[i]).Run().Traits["group"] }
		var said strings.Builder
		for _, n := range read.Notices() {
			said.WriteString(n.Message)
		}
		if got := group(0) + " " + group(1); got != c.groups || !strings.Contains(said.String(), c.says) {
			t.Errorf("%s with %q: got %q and %s", c.runs, c.table, got, &said)
		}
	}
}
