package main

import (
	"testing"

	"brainstates/core/study"
	"brainstates/internal/version"
)

func TestVersion(t *testing.T) {
	if out, log := call(t, 0, "--version"); out != "brainstates "+study.Version+"\n" || log != "" {
		t.Errorf("it printed %q and %q", out, log)
	}
	if version.Number != study.Version {
		t.Errorf("the server and the archives are of release %s, and the results of %s", version.Number, study.Version)
	}
}
