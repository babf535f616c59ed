package community

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/partition"
)

// A block model groups nodes whose links are alike, which is not quite a community.
// These two steps make communities of its groups.

const (
	// asClose is the share of their own closeness from which two groups are one community.
	asClose = 0.8
	// mostParts is the most communities that one group can turn out to be.
	mostParts = 4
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

// SplitWeakGroups splits a group that falls into a few parts, which may be lone nodes, that
// are hardly closer to one another than to all the rest. The model lumps small communities
// together, since their links to the large ones are alike. Closeness is measured by that of
// the median node's group. It returns the labels by size, and their number.
func SplitWeakGroups(x blockmodel.Matrix, labels []int, k int) ([]int, int) {
	blocks, members, grounds := offDiagonal(x, labels, k), make([][]int, k), make([]float64, k)
	for a := range k {
		var outer blockmodel.Block
		for b, block := range blocks[a*k:][:k] {
			if b != a {
				outer.Count, outer.Sum = outer.Count+block.Count, outer.Sum+block.Sum
			}
		}
		grounds[a] = outer.Sum / float64(outer.Count)
	}
	var leads []float64
	for i, a := range labels {
		members[a] = append(members[a], i)
		if own := blocks[a*k+a]; own.Count > 0 && k > 1 {
			leads = append(leads, own.Sum/float64(own.Count)-grounds[a])
		}
	}
	if len(leads) == 0 {
		return labels, k
	}
	slices.Sort(leads)
	usual, parted, next := leads[len(leads)/2], slices.Clone(labels), k
	for a, nodes := range members {
		parts, across := linkage(x, nodes, grounds[a]+usual/2)
		if len(parts) > mostParts || !(across < grounds[a]+usual/3) {
			continue
		}
		for _, part := range parts[1:] {
			for _, i := range part {
				parted[i] = next
			}
			next++
		}
	}
	parted = partition.BySize(parted, next)
	return parted, slices.Max(parted) + 1
}

// linkage joins the two closest sets of nodes while their mean edge is above least. It
// returns the sets, and the mean edge across them, which is NaN for a single one.
func linkage(x blockmodel.Matrix, nodes []int, least float64) (parts [][]int, across float64) {
	sums := make([][]float64, len(nodes))
	for a, i := range nodes {
		parts = append(parts, []int{i})
		for _, j := range nodes {
			sums[a] = append(sums[a], x.Row(i)[j])
		}
	}
	for {
		into, from, closest, total, edges := 0, 0, least, 0.0, 0.0
		for a := range parts {
			for b, sum := range sums[a][:a] {
				count := float64(len(parts[a]) * len(parts[b]))
				total, edges = total+sum, edges+count
				if sum > closest*count {
					into, from, closest = b, a, sum/count
				}
			}
		}
		if into == from {
			return parts, total / edges
		}
		parts[into] = append(parts[into], parts[from]...)
		floats.Add(sums[into], sums[from])
		parts, sums = slices.Delete(parts, from, from+1), slices.Delete(sums, from, from+1)
		for a, row := range sums {
			row[into] += row[from]
			sums[a] = slices.Delete(row, from, from+1)
		}
	}
}
