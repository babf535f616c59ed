package main

import (
	"os"
	"testing"
)

func TestTheBIDSFormGivesTheResultOfRun(t *testing.T) {
	t.Chdir(t.TempDir())
	call(t, 0, "simulate --example groups --out data")
	const flags, out = " --until boundaries", "data/derivatives/brainstates"
	call(t, 0, "run data --out plain"+flags)
	printed, _ := call(t, 0, "data "+out+" participant --participant-label 01 sub-02,03"+flags)
	says(t, printed, "The scan of 3 runs", "with group in place of participant")
	call(t, 0, "data "+out+" participant"+flags)
	for range 2 { // the second time with results among the derivatives
		call(t, 0, "data "+out+" group"+flags)
		if contents(t, out+"/tables/cde.tsv") != contents(t, "plain/tables/cde.tsv") {
			t.Error("the curves differ")
		}
	}
	says(t, contents(t, out+"/dataset_description.json"), `"DatasetType": "derivative"`)
	for line, phrase := range map[string]string{
		"data out group --participant-label 01 77": "no subject labelled 77",
		"data out group --participant-label":       "names no subject",
		"data data group":                          "among the subjects",
		"plain out group":                          "Nothing in it is named sub-",
		"absent out group":                         "cannot be opened",
	} {
		_, log := call(t, 2, line)
		says(t, log, phrase)
	}

	const own = `{"Name": "My study"}`
	succeed(t, os.WriteFile("plain/dataset_description.json", []byte(own), 0o666))
	if call(t, 0, "run data --out plain"+flags); contents(t, "plain/dataset_description.json") != own {
		t.Error("the user's description was replaced")
	}
}
