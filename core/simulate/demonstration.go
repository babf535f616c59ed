package simulate

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/region"
	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/sched"
	"brainstates/core/pool"
)

// The examples have the paper's 35 regions. Their networks and all else about them are made up.
const exampleTR, exampleSNR = 2.0, 8.0

// Their networks at rest, by label.
const frontal, parietal, temporal, visual = 1, 2, 3, 4

var networkNames = []string{frontal: "Frontal", parietal: "Parietal", temporal: "Temporal", visual: "Visual"}

// networkAt goes by a region's place alone.
func networkAt(at region.Point) int {
	switch y, z := at[1], at[2]; {
	case y > -5:
		return frontal
	case y < -30 && z > 17:
		return parietal
	case y < -50:
		return visual
	}
	return temporal
}

// exampleSegment returns one in which the nodes of some networks join others.
func exampleSegment(first, frames int, joins map[int]int) sidefile.TruthSegment {
	_, places := region.Paper()
	var labels []int
	for _, at := range places {
		labels = append(labels, cmp.Or(joins[networkAt(at)], networkAt(at)))
	}
	used := slices.Compact(slices.Sorted(slices.Values(labels)))
	for i, label := range labels {
		labels[i] = 1 + slices.Index(used, label)
	}
	return sidefile.TruthSegment{First: first, Last: first + frames - 1, K: len(used), Labels: labels, Within: 0.65, Between: 0.08}
}

// TaskExample hands save the files of 24 simulated subjects who rest, remember and look at faces, in blocks. While they
// remember, the frontal and parietal networks act as one, and while they look at faces, the temporal and visual ones do.
func TaskExample(ctx context.Context, p *pool.Pool, save func(name string, data []byte) error) error {
	const subjects, block = 24, 30
	truth := sidefile.Truth{Format: sidefile.TruthFormat, Seed: 1, SNR: exampleSNR, ResponseTR: exampleTR, Delay: delay(response(exampleTR))}
	events := delimited.AppendHeader(nil, "onset", "duration", "trial_type")
	joins := map[string]map[int]int{"memory": {parietal: frontal}, "faces": {temporal: visual}}
	for i, condition := range []string{"", "memory", "", "faces", "", "memory", "faces"} {
		truth.Segments = append(truth.Segments, exampleSegment(1+i*block, block, joins[condition]))
		if condition != "" {
			events = delimited.AppendCells(events, float64(i*block)*exampleTR, block*exampleTR, condition)
		}
	}
	recorded, err := json.Marshal(truth)
	if err != nil {
		return err
	}
	return writeExample(ctx, p, slices.Repeat([]sidefile.Truth{truth}, subjects), map[string][]byte{"events.tsv": events, sidefile.TruthFile: recorded}, save)
}

// GroupExample hands save the files of 20 simulated patients and 20 controls at rest. Each switches at times of their
// own between two patterns. Controls stay longer in the one that joins the frontal network to the parietal, and
// patients in the one that joins it to the temporal.
func GroupExample(ctx context.Context, p *pool.Pool, save func(name string, data []byte) error) error {
	const subjects, frames = 40, 240
	rng := rand.New(rand.NewPCG(1, 1))
	participants := delimited.AppendHeader(nil, "participant_id", "group", "age")
	patterns := [2]map[int]int{{parietal: frontal, temporal: visual}, {parietal: visual, temporal: frontal}}
	truths := make([]sidefile.Truth, subjects)
	for i := range truths {
		group, shortest := "control", [2]int{50, 20} // frames of a visit to each pattern
		if i%2 == 1 {
			group, shortest = "patient", [2]int{20, 50}
		}
		participants = delimited.AppendCells(participants, fmt.Sprintf("sub-%02d", i+1), group, 20+rng.IntN(45))
		truths[i] = sidefile.Truth{Seed: 1, SNR: exampleSNR, ResponseTR: exampleTR}
		for first, pattern := 1, rng.IntN(2); first <= frames; pattern = 1 - pattern {
			length := min(shortest[pattern]+rng.IntN(25), frames-first+1)
			if first == 1 { // the run begins in the middle of a visit
				length = 1 + rng.IntN(length)
			}
			truths[i].Segments = append(truths[i].Segments, exampleSegment(first, length, patterns[pattern]))
			first += length
		}
	}
	return writeExample(ctx, p, truths, map[string][]byte{"participants.tsv": participants}, save)
}

// writeExample saves a run for each truth, the side files, a table of the nodes and the TR.
func writeExample(ctx context.Context, p *pool.Pool, truths []sidefile.Truth, sides map[string][]byte, save func(name string, data []byte) error) error {
	names, places := region.Paper()
	nodes := delimited.AppendHeader(nil, "name", "x", "y", "z", "network")
	for i, at := range places {
		nodes = delimited.AppendCells(nodes, names[i], at[0], at[1], at[2], networkNames[networkAt(at)])
	}
	sides["nodes.tsv"], sides["task-simulated_bold.json"] = nodes, fmt.Appendf(nil, `{"RepetitionTime": %g}`, exampleTR)
	for name, data := range sides {
		if err := save(name, data); err != nil {
			return err
		}
	}
	tasks := make([]sched.Task[runRequest], len(truths))
	for i, truth := range truths {
		tasks[i].Input = runRequest{truth, uint64(i + 1)}
	}
	return sched.Map(ctx, p, nil, runKind, tasks, func(i int, tsv []byte) error {
		return save(fmt.Sprintf("sub-%02d_task-simulated_timeseries.tsv", i+1), tsv)
	})
}
