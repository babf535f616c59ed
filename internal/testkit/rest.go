package testkit

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing/fstest"
)

// Network is one of the paper's simulator: each node's label, and the covariances inside and between communities.
type Network struct {
	Labels          []int
	Within, Between float64
}

// DrawNetwork returns one with k communities of random sizes.
func DrawNetwork(rng *rand.Rand, nodes, k int) Network {
	n, cuts := Network{make([]int, nodes), 0.8 + 0.2*rng.Float64(), 0.2 * rng.Float64()}, rng.Perm(nodes - 1)[:k-1]
	for i := 1; i < nodes; i++ {
		n.Labels[i] = n.Labels[i-1]
		if slices.Contains(cuts, i-1) {
			n.Labels[i]++
		}
	}
	rng.Shuffle(nodes, func(i, j int) { n.Labels[i], n.Labels[j] = n.Labels[j], n.Labels[i] })
	return n
}

// Frame appends one, at a signal-to-noise ratio of 5 dB.
func (n Network) Frame(values []float64, rng *rand.Rand) []float64 {
	common, shared := math.Sqrt(n.Between)*rng.NormFloat64(), make([]float64, slices.Max(n.Labels)+1)
	for k := range shared {
		shared[k] = common + math.Sqrt(n.Within-n.Between)*rng.NormFloat64()
	}
	for _, label := range n.Labels {
		values = append(values, shared[label]+math.Sqrt(1-n.Within+math.Pow(10, -0.5))*rng.NormFloat64())
	}
	return values
}

// Rest draws a run that goes from pattern to pattern, in visits of 30 to 80 frames, and
// tells each frame's. Visits to the first pattern are longer by lean frames, and the others shorter.
func Rest(rng *rand.Rand, patterns []Network, frames, lean int) (values []float64, truth []int) {
	for p := rng.IntN(len(patterns)); len(truth) < frames; p = (p + 1 + rng.IntN(len(patterns)-1)) % len(patterns) {
		length := 30 + rng.IntN(51-lean)
		if p == 0 {
			length += lean
		}
		for range min(length, frames-len(truth)) {
			values, truth = patterns[p].Frame(values, rng), append(truth, p)
		}
	}
	return values, truth
}

// Clinic returns resting runs of two patterns, and a participants.tsv with the columns group, age and site.
// Every other subject is a patient, who stays longer in the first pattern. With two sessions, all do in the second.
func Clinic(subjects, sessions, nodes, frames int) fstest.MapFS {
	return ClinicAt(0, subjects, sessions, nodes, frames)
}

// ClinicAt is like [Clinic] at one of several sites, which have the same patterns and other subjects.
func ClinicAt(site uint64, subjects, sessions, nodes, frames int) fstest.MapFS {
	rng, files, table := rand.New(rand.NewPCG(1, 2)), fstest.MapFS{}, "participant_id\tgroup\tage\tsite\n"
	patterns := []Network{DrawNetwork(rng, nodes, 2), DrawNetwork(rng, nodes, 4)}
	if site > 0 {
		rng = rand.New(rand.NewPCG(site, 3))
	}
	for s := range subjects {
		table += fmt.Sprintf("sub-%02d\t%s\t%d\t%c\n", s+1, []string{"control", "patient"}[s%2], 20+rng.IntN(50), 'A'+s/2%2)
		for session := range sessions {
			name, lean := fmt.Sprintf("sub-%02d", s+1), s%2
			if sessions > 1 {
				name, lean = name+"_ses-"+[]string{"early", "late"}[session], session
			}
			values, _ := Rest(rng, patterns, frames, 45*lean)
			files[name+"_timeseries.npy"] = &fstest.MapFile{Data: []byte(Npy(values, frames, nodes))}
		}
	}
	files["participants.tsv"] = &fstest.MapFile{Data: []byte(table)}
	return files
}
