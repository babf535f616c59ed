package partition

import (
	"cmp"
	"slices"
)

func table(rows, columns int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, rows*columns), columns))
}

// Match returns the name in the reference of each of k labels, chosen so that the
// most nodes keep theirs.
func Match(labels, reference []int, k int) (names []int) {
	shared := table(k, k)
	for i, label := range labels {
		shared[label][reference[i]]++
	}
	return assign(shared)
}

// BySize returns the labels renamed so that 0 is the largest of k communities.
// At a tie, the one with the earlier node comes first.
func BySize(labels []int, k int) []int {
	sizes, order := make([]int, k), []int{}
	for _, label := range labels {
		sizes[label]++
		if sizes[label] == 1 {
			order = append(order, label)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	renamed := make([]int, len(labels))
	for i, label := range labels {
		renamed[i] = slices.Index(order, label)
	}
	return renamed
}

// Align names the ks[s] communities of each labelling s from one shared set, as
// large as the largest of ks, so that nodes keep their names between as many pairs
// of labellings as it can. names[s][label] is the shared name, and 0 the one that
// the most labellings use.
//
// Each labelling in turn is assigned to the votes of the others until none gains.
// That finds a local optimum, so it is tried with each as the first.
func Align(labellings [][]int, ks []int) (names [][]int) {
	if len(labellings) == 0 {
		return nil
	}
	best := -1.0
	for first := range min(len(labellings), 12) {
		if tried, score := alignFrom(first, labellings, ks); score > best {
			names, best = tried, score
		}
	}
	uses, nodes := make([]int, slices.Max(ks)), make([]int, slices.Max(ks))
	order := make([]int, len(uses))
	for s, labels := range labellings {
		for _, name := range names[s] {
			uses[name]++
		}
		for _, label := range labels {
			nodes[names[s][label]]++
		}
	}
	for name := range order {
		order[name] = name
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(uses[b], uses[a]), cmp.Compare(nodes[b], nodes[a])) })
	for _, own := range names {
		for label, name := range own {
			own[label] = slices.Index(order, name)
		}
	}
	return names
}

func alignFrom(first int, labellings [][]int, ks []int) (names [][]int, score float64) {
	shared := slices.Max(ks)
	names, votes := make([][]int, len(labellings)), table(len(labellings[0]), shared)
	vote := func(s int, sign float64) {
		for i, label := range labellings[s] {
			votes[i][names[s][label]] += sign
		}
	}
	for before := -1.0; score > before; {
		for turn := range labellings {
			s := (first + turn) % len(labellings)
			if names[s] != nil {
				vote(s, -1)
			}
			gain := table(ks[s], shared)
			for i, label := range labellings[s] {
				for name, n := range votes[i] {
					gain[label][name] += n
				}
			}
			names[s] = assign(gain)
			vote(s, 1)
		}
		before, score = score, 0
		for _, node := range votes {
			for _, n := range node {
				score += n * n
			}
		}
	}
	return names, score
}
