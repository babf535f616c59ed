package result

import (
	"slices"
)

// What follows helps to check a result that has been read.

// HasFrame reports whether the result's curves have the frame.
func HasFrame(r *Result, frame int) bool { return frame >= 1 && frame <= len(r.Group.CDE) }

// HasInterval reports whether the frames from a first to a last lie within the result's.
func HasInterval(r *Result, ends [2]int) bool {
	return ends[0] >= 0 && ends[0] <= ends[1] && ends[1] <= len(r.Group.CDE)
}

// AreSound reports whether all are of that kind, and have networks that fit the result. Only a state may have none.
func AreSound(r *Result, states []State, kind Kind) bool {
	return All(states, func(s State) bool {
		if KindOf(s) != kind || (kind != KindPattern && !HasFrame(r, s.Frame)) {
			return false
		}
		if s.Network == nil {
			return kind == KindState
		}
		startsFromNetworks := r.Networks != nil && s.K == r.Networks.K
		return HasInterval(r, [2]int{s.First, s.Last}) && s.HeldOut == (kind != KindState) && (!s.Coarse || startsFromNetworks) && s.sound(len(r.Nodes))
	})
}

func (n *Network) sound(nodes int) bool {
	hasBlocks := func(m Matrix) bool { return IsSquare(m, n.K) }
	fits := func(c Certainty) bool {
		return len(c.Nodes) == nodes && All([]Matrix{c.Mean.Value, c.Mean.Low, c.Mean.High, c.Variance.Value, c.Variance.Low, c.Variance.High}, hasBlocks)
	}
	labelled := len(n.Labels) == nodes && Within(n.Labels, n.K) && len(n.Communities) == n.K && Within(n.Communities, nodes)
	return labelled && n.Elbow >= 1 && n.Elbow <= len(n.LocalFit) && IsSquare(n.Matrix, nodes) &&
		hasBlocks(n.BlockMean) && hasBlocks(n.BlockVariance) && fits(n.GivenMatrix) && fits(n.Certainty())
}

// IsSquare reports whether the matrix has that many rows and columns.
func IsSquare(m Matrix, size int) bool { return HasShape(m, size, size) }

// HasShape reports whether a table has that many rows and columns.
func HasShape[Row ~[]T, T any](table []Row, rows, columns int) bool {
	return len(table) == rows && All(table, func(row Row) bool { return len(row) == columns })
}

// Within reports whether all numbers are from 1 to most.
func Within(numbers []int, most int) bool {
	return All(numbers, func(n int) bool { return n >= 1 && n <= most })
}

// All reports whether something holds for every item.
func All[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}

// Unless returns the key, or "" if its part is sound.
func Unless(sound bool, key string) string {
	if sound {
		return ""
	}
	return key
}
