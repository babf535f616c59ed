package hmm

import (
	"brainstates/core/internal/model/vector"
)

// tally holds, for each fold, a row a pattern: the moments of the fold's frames, each weighted
// by its probability of that pattern.
type tally []vector.Table

// leastTrust is the share of its departure from the pooled moments that a pattern always keeps.
// Without it, patterns that start at random would shrink to nothing. It was fitted to trials.
const leastTrust = 0.35

// trust is the share that is kept of a pattern's departure in the mean, and in the products.
type trust struct{ mean, products float64 }

// total returns a pattern's moments over all folds.
func (t tally) total(pattern int) []float64 {
	sums := make([]float64, t[0].N)
	for _, fold := range t {
		for at, v := range fold.Row(pattern)[:len(sums)] {
			sums[at] += float64(v)
		}
	}
	return sums
}

// trust returns the share of a pattern's departure that the differences between folds do not
// explain, which is the James–Stein weight. total is its moments over all folds.
func (t tally) trust(pattern int, total, pooled []float64) trust {
	var departure, noise [2]float64 // of the mean, and of the products
	count, concentration := total[0]+1e-9, 0.0
	for _, fold := range t {
		share := float64(fold.Row(pattern)[0]) / count
		concentration += share * share
	}
	for i := 1; momentAt(i) < len(total); i++ {
		for j := range i + 1 {
			at, kind := momentAt(i)+j, min(j, 1)
			mean := total[at] / count
			departure[kind] += (mean - pooled[at]) * (mean - pooled[at])
			for _, fold := range t {
				own := fold.Data[pattern*fold.Stride:]
				miss := (float64(own[at]) - float64(own[0])*mean) / count
				noise[kind] += miss * miss
			}
		}
	}
	share := func(kind int) float64 {
		return max(1-(noise[kind]+1e-12)/(max(1-concentration, 1e-9)*departure[kind]+1e-12), leastTrust)
	}
	return trust{share(0), share(1)}
}

// shrink returns a pattern's moments for one frame. They are drawn toward the pooled ones by the
// trust, and by a frame's worth for each score, so that even a few frames have a covariance.
func shrink(sums, pooled []float64, by trust) []float32 {
	const ridge = 1e-3
	d := dimensionsOf(len(sums))
	moment := func(at int) float64 { return (sums[at] + float64(d)*pooled[at]) / (sums[0] + float64(d)) }
	out, own, all, kept := make([]float32, len(sums)), make([]float64, d+1), make([]float64, d+1), make([]float64, d+1)
	out[0] = 1
	for i := 1; i <= d; i++ {
		row := momentAt(i)
		own[i], all[i] = moment(row), pooled[row]
		kept[i] = all[i] + by.mean*(own[i]-all[i])
		out[row] = float32(kept[i])
		for j := 1; j <= i; j++ {
			covariance, usual := moment(row+j)-own[i]*own[j], pooled[row+j]-all[i]*all[j]
			out[row+j] = float32(usual + by.products*(covariance-usual) + kept[i]*kept[j])
		}
		out[row+i] += ridge
	}
	return out
}

// patterns returns those of all folds together.
func (t tally) patterns(pooled []float64) (patterns [][]float32) {
	for p := range t[0].Rows() {
		total := t.total(p)
		patterns = append(patterns, shrink(total, pooled, t.trust(p, total, pooled)))
	}
	return patterns
}

// heldOutWeights returns, for each fold, the weights of the patterns that the other folds give.
func (t tally) heldOutWeights(pooled []float64) (weights []vector.Table) {
	for _, fold := range t {
		weights = append(weights, vector.NewTable(fold.Rows(), fold.N))
	}
	others := make([]float64, len(pooled))
	for p := range t[0].Rows() {
		total := t.total(p)
		by := t.trust(p, total, pooled)
		for f, fold := range t {
			for at, v := range fold.Row(p)[:len(others)] {
				others[at] = total[at] - float64(v)
			}
			weigh(weights[f].Row(p), shrink(others, pooled, by))
		}
	}
	return weights
}
