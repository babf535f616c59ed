package main

import (
	"testing"

	"brainstates/core/study"
)

func TestVersion(t *testing.T) {
	if out, log := call(t, 0, "--version"); out != "brainstates "+study.Version+"\n" || log != "" {
		t.Errorf("it printed %q and %q", out, log)
	}
}
