package study

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/model/partition"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// Networks is the cohort's one coarse partition of its nodes.
type Networks struct {
	K int `json:"k"`
	// Labels holds each node's network, from 1 to K. Names has that of network l at index l-1.
	Labels []int    `json:"labels"`
	Names  []string `json:"names"`
	// Stability is the mean adjusted Rand index between the networks of two halves of the
	// subjects, or of the frames if those are fewer than six. It is nil for given networks.
	Stability *float64 `json:"stability"`
	// Given says that they are the input's, and were not found in the runs.
	Given bool `json:"given,omitempty"`
}

const (
	// mostGivenNetworks bounds the networks that the input may give.
	mostGivenNetworks = maxStateCommunities
	// leastNetworkStability is that under which the networks get a warning.
	leastNetworkStability = 0.5
	// otherNetwork names the nodes that are given none.
	otherNetwork = "Other"
)

type networksRequest struct {
	heldOutSample
	// Given holds labels from 0, or is nil if they are to be found.
	Given []int
	Seed  string
}

type foundNetworks struct {
	Coarse    community.Coarse
	Stability *float64
}

var networksKind = sched.Define("networks", func(_ context.Context, _ *sched.Env, in networksRequest) (foundNetworks, error) {
	rng, units := randFor(in.Seed), in.Sample.unpack()
	x := units.Mean()
	if in.Given != nil {
		return foundNetworks{Coarse: community.NewCoarse(x, in.Given)}, nil
	}
	labels, halvings := community.Networks(x, rng), in.halve(units, rng)
	stability := 0.0
	for _, halves := range halvings {
		stability += partition.AdjustedRand(community.Networks(halves[0], rng), community.Networks(halves[1], rng))
	}
	return foundNetworks{community.NewCoarse(x, labels), new(stability / float64(len(halvings)))}, nil
})

// wholeRun is all of a run's kept frames, as a [selection] gives a stretch.
func wholeRun(m member) [2]int { return [2]int{0, m.run.Frames() - len(m.source.Summary.Censored)} }

// findNetworks gives the result its networks, from the correlations of the whole runs.
func (a *analysis) findNetworks(ctx context.Context, r *Result) error {
	request, names := networksRequest{Seed: fmt.Sprint("networks ", a.identity, a.settings.Seed)}, []string(nil)
	if a.settings.GivenNetworks {
		request.Given, names = numberNetworks(a.cohort.Networks())
	}
	key := fmt.Sprint(request.Seed, request.Given)
	found, known := sched.Recall(a.pool, networksKind, key)
	if !known {
		half := func(which int) selection {
			return func(m member) [][2]int { return [][2]int{halfOf(wholeRun(m), which)} }
		}
		frames := heldOutFrames{func(m member) [][2]int { return [][2]int{wholeRun(m)} }, [2]selection{half(0), half(1)}}
		tick := a.begin(StepNetworks, 2)
		samples, err := a.gatherHeldOut(ctx, []heldOutFrames{frames}, tick)
		if err != nil {
			return err
		}
		request.heldOutSample = samples[0]
		if found, err = doOne(ctx, a, networksKind, sched.Task[networksRequest]{Input: request, Reusable: true, Key: key}); err != nil {
			return err
		}
		tick(1)
	}
	if names == nil {
		names = nameNetworks(found.Coarse.Labels, found.Coarse.K, a.cohort.Networks())
	}
	a.coarse = found.Coarse
	r.Networks = &Networks{K: found.Coarse.K, Labels: fromOne(found.Coarse.Labels), Names: names, Stability: found.Stability, Given: request.Given != nil}
	return nil
}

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

func (ch *checker) networks(c *cohort.Cohort) {
	if !ch.GivenNetworks || c == nil || len(c.Runs()) == 0 {
		return
	}
	if _, names := numberNetworks(c.Networks()); names == nil {
		ch.fail("given_networks", "No networks are given for these nodes. Add a table of the nodes with the columns name and network, or let the networks be found.")
	} else if len(names) < 2 || len(names) > mostGivenNetworks {
		ch.fail("given_networks", "The nodes are given %d networks, and from 2 to %d can be used. Correct the column network, or let the networks be found.", len(names), mostGivenNetworks)
	}
}

// remarkOnStability warns of unstable networks, if anything rests on them.
func (a *analysis) remarkOnStability(r *Result) {
	if r.Networks == nil {
		return
	}
	isCoarse := func(s State) bool { return s.Coarse }
	used := r.Settings.Compare != nil || slices.ContainsFunc(r.Segments, isCoarse) || slices.ContainsFunc(r.OfPatterns().States, isCoarse)
	if stability := r.Networks.Stability; used && stability != nil && *stability < leastNetworkStability {
		a.remark(notice.UnstableNetworks(*stability))
	}
}
