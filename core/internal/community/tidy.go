package community

import (
	"math"
	"slices"

	"brainstates/core/internal/blockmodel"
	"brainstates/core/internal/partition"
)

// A block model groups nodes whose links are alike, which is not quite a community.
// These two steps make communities of its groups.

const (
	// asClose is the share of their own closeness from which two groups are one community.
	asClose = 0.8
	// mostLoners is the largest group that can turn out to be lone nodes.
	mostLoners = 4
)

// JoinAlike joins groups that are about as close to each other as each is within itself,
// counted from the mean edge between groups. The model parts those by their nodes' strength.
// It returns the labels by size, and their number.
func JoinAlike(x blockmodel.Matrix, labels []int) ([]int, int) {
	for {
		labels = partition.BySize(labels, x.N)
		k := slices.Max(labels) + 1
		blocks := offDiagonal(x, labels, k)
		mean := func(a, b int) float64 { return blocks[a*k+b].Sum / float64(blocks[a*k+b].Count) }
		into, from, closest := 0, 0, asClose
		for a := range k {
			for b := range a {
				var others blockmodel.Block
				for at, block := range blocks {
					if p, q := at/k, at%k; p > q && (p != a || q != b) {
						others.Count, others.Sum = others.Count+block.Count, others.Sum+block.Sum
					}
				}
				ground, inner := others.Sum/float64(max(others.Count, 1)), mean(b, b) // b is the larger
				if mean(a, a) > inner {
					inner = mean(a, a)
				}
				if share := (mean(a, b) - ground) / (inner - ground); inner > ground && share > closest {
					into, from, closest = b, a, share
				}
			}
		}
		if into == from {
			return labels, k
		}
		for i, label := range labels {
			if label == from {
				labels[i] = into
			}
		}
	}
}

// FreeLoners gives a community of its own to each node of a small group whose members
// are hardly closer to one another than to all the rest, when those of the median
// node's group clearly are. The model cannot tell such lone nodes apart, since their links are alike.
// It returns the labels by size, and their number.
func FreeLoners(x blockmodel.Matrix, labels []int, k int) ([]int, int) {
	blocks, sizes := offDiagonal(x, labels, k), make([]int, k)
	for _, label := range labels {
		sizes[label]++
	}
	leads := make([]float64, k)
	for a := range k {
		var outer blockmodel.Block
		for b, block := range blocks[a*k:][:k] {
			if b != a {
				outer.Count, outer.Sum = outer.Count+block.Count, outer.Sum+block.Sum
			}
		}
		leads[a] = blocks[a*k+a].Sum/float64(blocks[a*k+a].Count) - outer.Sum/float64(outer.Count)
	}
	var ofNodes []float64
	for _, a := range labels {
		if !math.IsNaN(leads[a]) { // it is for a lone node, and for the only group
			ofNodes = append(ofNodes, leads[a])
		}
	}
	if len(ofNodes) == 0 {
		return labels, k
	}
	slices.Sort(ofNodes)
	usual := ofNodes[len(ofNodes)/2]
	freed, next := slices.Clone(labels), k
	for i, a := range labels {
		if sizes[a] <= mostLoners && leads[a] < usual/3 {
			freed[i], next = next, next+1
		}
	}
	freed = partition.BySize(freed, next)
	return freed, slices.Max(freed) + 1
}
