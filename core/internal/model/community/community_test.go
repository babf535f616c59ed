package community

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"

	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/partition"
)

var prior = blockmodel.PaperPrior()

// planted returns units whose edges are 0.1, plus the strength inside a community, plus noise.
func planted(rng *rand.Rand, labels []int, units int, strength, noise float64) Sample {
	sample := Sample{Nodes: len(labels)}
	for range units {
		unit := Unit{Runs: 1}
		for i, a := range labels {
			for _, b := range labels[:i] {
				v := 0.1 + noise*rng.NormFloat64()
				if a == b {
					v += strength
				}
				unit.Sum = append(unit.Sum, float32(v))
			}
		}
		sample.Units = append(sample.Units, unit)
	}
	return sample
}

func TestFindReachesTheModeOfEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 12 {
		k := 2 + trial%3
		x := planted(rng, []int{0, 0, 0, 1, 1, 2, 2, 3}, 1, 0.1*float64(trial%4), 0.2).Mean()
		want := math.Inf(-1)
		for all := combin.NewCartesianGenerator(slices.Repeat([]int{k}, x.N-1)); all.Next(); {
			want = max(want, prior.LogPosterior(x, append(all.Product(nil), 0), k))
		}
		if fit := Thorough.Find(blockmodel.New(prior, x.N, k), x, rng); math.Abs(fit.LogPosterior-want) > 1e-9 {
			t.Errorf("trial %d: the log posterior is %v, want %v", trial, fit.LogPosterior, want)
		}
	}
}

func TestElbowFindsPlantedCommunities(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for k := 1; k <= 8; k++ {
		labels := make([]int, 48)
		for i := range labels {
			labels[i] = i % k
		}
		x := planted(rng, labels, 1, 0.5, 0.03).Mean()
		curve := LocalFit(prior, x, rng)
		if fit := Thorough.Find(blockmodel.New(prior, x.N, k), x, rng); Elbow(curve) != k || partition.AdjustedRand(fit.Labels, labels) != 1 || fit.AtMode != Chains || slices.Min(fit.Certainty) < 0.99 {
			t.Errorf("K = %d: the elbow of %.3f is %d; %+v", k, curve, Elbow(curve), fit)
		}
	}
}

func TestPosteriorMatchesSimulation(t *testing.T) {
	rng, labels := rand.New(rand.NewPCG(3, 3)), []int{0, 0, 0, 1}
	x := planted(rng, labels, 1, 0.4, 0.1).Mean()
	prior := blockmodel.Prior{Xi: 0.1, Kappa2: 4, Nu: 5, Rho: 0.05, Alpha: 1}
	got := Posterior(prior, x, labels, 3)

	// Draws from the prior, weighted by the likelihood of the block (0, 1).
	var means, variances, weights []float64
	for range 400_000 {
		variance := distuv.InverseGamma{Alpha: prior.Nu / 2, Beta: prior.Rho / 2, Src: rng}.Rand()
		normal, weight := distuv.Normal{Mu: prior.Xi + math.Sqrt(prior.Kappa2*variance)*rng.NormFloat64(), Sigma: math.Sqrt(variance)}, 1.0
		for _, v := range x.Row(3)[:3] {
			weight *= normal.Prob(v)
		}
		means, variances, weights = append(means, normal.Mu), append(variances, variance), append(weights, weight)
	}
	for estimate, draws := range map[Estimate][]float64{got.Mean[1]: means, got.Variance[1]: variances} {
		weights := slices.Clone(weights)
		stat.SortWeighted(draws, weights)
		low, high := stat.CDF(estimate.Low, stat.Empirical, draws, weights), stat.CDF(estimate.High, stat.Empirical, draws, weights)
		if mean := stat.Mean(draws, weights); math.Abs(mean/estimate.Value-1) > 0.02 || math.Abs(low-0.025) > 0.003 || math.Abs(high-0.975) > 0.003 {
			t.Errorf("%v: the draws have the mean %v, and put its ends at %v and %v", estimate, mean, low, high)
		}
	}
	if !math.IsNaN(got.Mean[4].Value) || !math.IsNaN(got.Variance[2].Value) {
		t.Error("a lone node's own block, or an empty community's, is defined")
	}
}

func TestResamplingDoubtsANodeThatSubjectsDisagreeOn(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	labels := []int{0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1}
	other := append([]int{1}, labels[1:]...)
	sample := planted(rng, labels, 11, 0.5, 0.05)
	sample.Units = append(sample.Units, planted(rng, other, 9, 0.5, 0.05).Units...)
	shares, _ := Thorough.Resample(blockmodel.New(prior, len(labels), 2), sample, 1000, labels, rng)
	// Most of 20 draws are of the 11 with a chance of 0.59, and half are with 0.16.
	if shares[0] < 0.5 || shares[0] > 0.85 || slices.Min(shares[1:]) < 0.99 {
		t.Errorf("the certainties are %v", shares)
	}
	sample = planted(rng, labels, 20, 0.5, 0.05)
	_, blocks := Thorough.Resample(blockmodel.New(prior, len(labels), 2), sample, 1000, labels, rng)
	var own []float64
	for _, unit := range sample.Units {
		means, _ := moments(Sample{sample.Nodes, []Unit{unit}}.Mean(), labels, 2)
		own = append(own, means[3])
	}
	mean, sd := stat.MeanStdDev(own, nil)
	if got := blocks.Mean[3]; math.Abs(got.Value-mean) > 1e-9 || math.Abs((mean-got.Low)/(2.093*sd/math.Sqrt(20))-1) > 0.15 {
		t.Errorf("the block mean is %v; the subjects' is %v with a deviation of %v", got, mean, sd)
	}
}

// hollowPosterior is log p(labels, x | k) without the diagonal, from its definition.
func hollowPosterior(prior blockmodel.Prior, x blockmodel.Matrix, labels []int, k int) float64 {
	total := logFactorial(k-1) - logFactorial(k+x.N-1)
	for a := range k {
		total += logFactorial(len(slices.DeleteFunc(slices.Clone(labels), func(label int) bool { return label != a })))
	}
	for _, block := range offDiagonal(x, labels, k) {
		total += prior.LogMarginal(block)
	}
	return total
}

func TestPosteriorOfKMatchesEnumeration(t *testing.T) {
	const most = 4
	rng, prior := rand.New(rand.NewPCG(5, 5)), blockmodel.Prior{Xi: 0.2, Kappa2: 1, Nu: 30, Rho: 2.5, Alpha: 1}
	for _, strength := range []float64{0.3, 0.6} {
		x, want := planted(rng, []int{0, 0, 0, 1, 1}, 1, strength, 0.1).Mean(), make([]float64, most)
		for k := 1; k <= most; k++ {
			for all := combin.NewCartesianGenerator(slices.Repeat([]int{k}, x.N)); all.Next(); {
				want[k-1] += math.Exp(hollowPosterior(prior, x, all.Product(nil), k) - logFactorial(k))
			}
		}
		floats.Scale(1/floats.Sum(want), want)
		got := PosteriorOfK(blockmodel.NewHollow(prior, x.N, 1), x, make([]int, x.N), 1, most, 100_000, rng)
		if t.Logf("got %.3f, want %.3f", got, want); floats.Distance(got, want, 1)/2 > 0.01 || slices.Max(want) > 0.8 {
			t.Error("they differ, or the case is too easy")
		}
	}
}

func TestHeldOutFindsLoneNodes(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	labels := []int{0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2, 2, 3, 4}
	sample := planted(rng, labels, 20, 0.2, 0.1)
	halves := sample.Halve(rng)
	model := blockmodel.NewHollow(ScaledPrior(halves[0], OneVariance), len(labels), 1)
	_, k := HeldOut(model, halves, rng)
	if got, k := SplitWeakGroups(sample.Mean(), Thorough.Find(model.With(k), sample.Mean(), rng).Labels, k); k != 5 || !slices.Equal(got, labels) {
		t.Errorf("got %v in %d communities", got, k)
	}
}

func TestJoinAlikeMendsASplitCommunity(t *testing.T) {
	labels := []int{0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 2}
	x := planted(rand.New(rand.NewPCG(7, 7)), labels, 1, 0.4, 0.02).Mean()
	if got, k := JoinAlike(x, []int{0, 0, 0, 4, 4, 4, 5, 1, 1, 1, 2}); k != 3 || !slices.Equal(got, labels) {
		t.Errorf("got %v in %d communities", got, k)
	}
}

func TestSplitWeakGroupsPartsOnlyWhatIsUnrelated(t *testing.T) {
	labels := []int{0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 3}
	x := planted(rand.New(rand.NewPCG(8, 8)), labels, 1, 0.4, 0.03).Mean()
	for _, given := range [][]int{labels, {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1}} {
		if got, k := SplitWeakGroups(x, given, slices.Max(given)+1); k != 4 || !slices.Equal(got, labels) {
			t.Errorf("%v became %v in %d communities", given, got, k)
		}
	}
}

// The lesser effort for many nodes must still find communities of very unequal sizes.
func TestManyNodesNeedFewerLeaps(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for _, k := range []int{3, 7, 12} {
		var labels []int
		for label := range k {
			labels = append(labels, slices.Repeat([]int{label}, 800*(label+2)/(k*(k+3)))...)
		}
		x := planted(rng, labels, 1, 0.5, 0.05).Mean()
		fit := Thorough.For(x.N).Find(blockmodel.New(prior, x.N, k), x, rng)
		if partition.AdjustedRand(fit.Labels, labels) != 1 || fit.Agreement < 0.9 {
			t.Errorf("K = %d: the labels agree %.3f with the planted ones, and the chains %.3f", k, partition.AdjustedRand(fit.Labels, labels), fit.Agreement)
		}
		curve := LocalFit(prior, x, rng)
		if lowest := slices.Min(curve); curve[k-1]-lowest > 0.01*(curve[0]-lowest) {
			t.Errorf("K = %d: the local fit %.4f has not made its fall there", k, curve)
		}
	}
}
