package partition

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
	"pgregory.net/rapid"
)

func TestAssignMatchesEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		columns := rapid.IntRange(1, 6).Draw(t, "columns")
		gain := table(rapid.IntRange(1, columns).Draw(t, "rows"), columns)
		for _, row := range gain {
			for c := range row {
				row[c] = float64(rapid.IntRange(0, 9).Draw(t, "gain"))
			}
		}
		total := func(columnOf []int) (sum float64) {
			for row, c := range columnOf {
				sum += gain[row][c]
			}
			return sum
		}
		want := 0.0
		for _, tried := range combin.Permutations(columns, len(gain)) {
			want = max(want, total(tried))
		}
		got := assign(gain)
		if total(got) != want || len(slices.Compact(slices.Sorted(slices.Values(got)))) != len(gain) {
			t.Fatalf("%v gains %v, want %v", got, total(got), want)
		}
	})
}

func TestAdjustedRand(t *testing.T) {
	// The first four are the examples of scikit-learn's adjusted_rand_score.
	for _, c := range []struct {
		a, b []int
		want float64
	}{
		{[]int{0, 0, 1, 1}, []int{1, 1, 0, 0}, 1},
		{[]int{0, 0, 1, 2}, []int{0, 0, 1, 1}, 4.0 / 7},
		{[]int{0, 0, 0, 0}, []int{0, 1, 2, 3}, 0},
		{[]int{0, 0, 1, 1}, []int{0, 1, 0, 1}, -0.5},
		{[]int{0, 0, 0}, []int{4, 4, 4}, 1},
	} {
		if got := AdjustedRand(c.a, c.b); math.Abs(got-c.want) > 1e-12 {
			t.Errorf("%v and %v give %v, want %v", c.a, c.b, got, c.want)
		}
	}
}

func TestAlignUndoesSwitching(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		base := []int{0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3}
		var labellings, truths [][]int
		var ks []int
		for range rapid.IntRange(2, 6).Draw(t, "labellings") {
			k := rapid.IntRange(3, 4).Draw(t, "k") // with 3, the last community joins the first
			switched, labels, truth := rapid.Permutation([]int{0, 1, 2, 3}[:k]).Draw(t, "switch"), []int{}, []int{}
			for _, label := range base {
				labels, truth = append(labels, switched[label%k]), append(truth, label%k)
			}
			labellings, truths, ks = append(labellings, labels), append(truths, truth), append(ks, k)
		}
		for s, names := range Align(labellings, ks) {
			for i, label := range labellings[s] {
				if names[label] != truths[s][i] {
					t.Fatalf("labelling %d, node %d is named %d, want %d", s, i, names[label], truths[s][i])
				}
			}
			if !slices.Equal(Match(labellings[s], truths[s], ks[s]), names) || !slices.Equal(BySize(labellings[s], ks[s]), truths[s]) {
				t.Fatalf("Match or BySize disagrees on labelling %d", s)
			}
		}
	})
}
