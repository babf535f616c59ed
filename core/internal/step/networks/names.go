package networks

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// numberNetworks returns the labels from 0 of each node's given network, and their names in the order in which they come.
func numberNetworks(given []string) (labels []int, names []string) {
	for _, name := range given {
		name = cmp.Or(name, otherNetwork)
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
		labels = append(labels, slices.Index(names, name))
	}
	return labels, names
}

// nameNetworks names each of k networks for the given ones that make a quarter of it, or that lie
// in it with four fifths of their nodes, if together those make half of it. Any other is named by its number.
func nameNetworks(labels []int, k int, given []string) (names []string) {
	const mostNamed = 3
	totals := map[string]int{}
	for _, name := range given {
		totals[name]++
	}
	for network := range k {
		counts, size := map[string]int{}, 0
		for node, name := range given {
			if labels[node] == network {
				counts[name]++
				size++
			}
		}
		var parts []string
		covered := 0
		byCount := func(p, q string) int { return cmp.Or(counts[q]-counts[p], cmp.Compare(p, q)) }
		for _, part := range slices.SortedFunc(maps.Keys(counts), byCount) {
			if part != "" && (4*counts[part] >= size || 5*counts[part] >= 4*totals[part]) {
				parts = append(parts, part)
				covered += counts[part]
			}
		}
		if len(parts) > mostNamed {
			parts = append(parts[:mostNamed-1], fmt.Sprint(len(parts)-mostNamed+1, " more"))
		}
		if covered == 0 || 2*covered < size {
			parts = []string{fmt.Sprint("Network ", network+1)}
		}
		names = append(names, strings.Join(parts, " + "))
	}
	return distinct(names)
}

// distinct adds its number to each name that occurs more than once.
func distinct(names []string) []string {
	counts, out := map[string]int{}, slices.Clone(names)
	for _, name := range names {
		counts[name]++
	}
	for i, name := range names {
		if counts[name] > 1 {
			out[i] = fmt.Sprintf("%s (%d)", name, i+1)
		}
	}
	return out
}
