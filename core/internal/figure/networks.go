package figure

import (
	"fmt"
	"slices"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
)

// byNetwork returns the nodes sorted by the result's networks.
func byNetwork(r *result.Result) []int {
	order := inOrder(len(r.Nodes))
	slices.SortStableFunc(order, func(a, b int) int { return r.Networks.Labels[a] - r.Networks.Labels[b] })
	return order
}

func describeInNetwork(r *result.Result, node int) string {
	return r.Nodes[node] + " · " + r.Networks.Names[r.Networks.Labels[node]-1]
}

// ofNetworks is the brain with its nodes in the colours of the result's networks.
func ofNetworks(r *result.Result, links func(path func(a, b int) string) g.Node) connectome {
	return connectome{
		r: r, links: links,
		group:    func(node int) int { return r.Networks.Labels[node] },
		describe: func(node int) string { return describeInNetwork(r, node) },
	}
}

// networkKey names the networks' colours in as many rows as they need, and returns where those end.
func networkKey(n *result.Networks, top, width float64) (key g.Group, bottom float64) {
	x, y := float64(margin), top
	for i, name := range n.Names {
		name = fit(name, fontSize, width-60)
		length := 22 + textWidth(name, fontSize)
		if x+length > width-margin {
			x, y = margin, y+22
		}
		key = append(key, chip(x, y-8, 17, 16, i+1), text(x+22, y, "start", name, ink.fill()))
		x += length + 14
	}
	return key, y + 18
}

// Networks shows the result's in the brain. It must have coordinates.
func Networks(r *result.Result) string {
	const width = brainWidth
	views, bottom := ofNetworks(r, nil).threeViews()
	key, height := networkKey(r.Networks, bottom, width)
	title := fmt.Sprintf("The cohort’s %d networks", r.Networks.K)
	detail := "As the input gives them"
	if stability := r.Networks.Stability; stability != nil {
		detail = "Found in the whole runs; two halves of the data agree with an index of " + decimals(*stability, 2)
	}
	return document(width, height, title, heading(width, title, detail), views, key)
}
