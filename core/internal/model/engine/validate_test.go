//go:build validate

package engine

import "testing"

func TestTrialsOfALongSearch(t *testing.T) {
	expectLongSearch(t, 400, 7, 405, 0.99)
	expectLongSearch(t, 100, 10, 405, 0.98)
	expectLongSearch(t, 35, 3, 405, 0.95) // one draw of so few labels is noisy
}
