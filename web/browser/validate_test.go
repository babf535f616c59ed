//go:build browser && validate

package browser

import "testing"

func TestTrialsOfKilledTabs(t *testing.T) { expectToSurvive(t, 30) }

func TestTrialsOfRestingRuns(t *testing.T) {
	expectToRun(t, "abide-nyu-rest-cc200", "12 runs176 frames200 nodes")
}
