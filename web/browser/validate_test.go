//go:build browser && validate

package browser

import "testing"

func TestTrialsOfKilledTabs(t *testing.T) { expectToSurvive(t, 30) }
