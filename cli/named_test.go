package main

import (
	"os"
	"strings"
	"testing"
)

func TestNamedSideFilesOverruleThoseFound(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("in", 0o700); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"in/sub-01_ts.txt": "1.5 7 2\n2.5 6 1\n0 5 3\n1 7 1\n", "notes.txt": "Some notes\n",
		"in/events.tsv": "onset,duration,trial_type\n1,2,OLD\n", "new.tsv": "onset,duration,trial_type\n1,2,NEW\n",
		"in/nodes.tsv": "name\nOLD\nb\nc\n", "names.tsv": "name\nfresh\nb\nc\n",
		"in/sub-01_fd.txt": "0\n0.111\n0\n0\n", "sub-07_other.txt": "fd\n0\n0.222\n0\n0\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for flag, want := range map[string]string{"--events new.tsv": "NEW", "--nodes names.tsv": "fresh", "--confounds sub-07_other.txt": "0.222"} {
		if out, _ := call(t, 0, "inspect --json in "+flag); !strings.Contains(out, want) {
			t.Errorf("%s: it printed %s", flag, out)
		}
		call(t, 2, "inspect in "+strings.Fields(flag)[0]+" notes.txt")
	}
	if out, _ := call(t, 0, "inspect in"); !strings.Contains(out, "confounds for sub-01_ts.txt") {
		t.Errorf("it printed %s", out)
	}
}
