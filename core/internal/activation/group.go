package activation

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"brainstates/core/internal/model/cluster"
	"brainstates/core/internal/model/glm"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
)

// LeastSubjects is the fewest whose group is tested. Fewer have too few choices of signs.
const LeastSubjects = 6

// slabValues is about how many of the subjects' effects one task takes.
const slabValues = 1 << 19

type flipRequest struct {
	// Effects has a row a subject.
	Effects   []sched.Packed
	Threshold float64
	Seed      sched.Key
}

// flipKind gives, for each choice of signs, the column and the excess of each voxel above the threshold.
var flipKind = sched.Define("sign flips", func(_ context.Context, _ *sched.Env, in flipRequest) (out []sched.Packed, _ error) {
	var effects [][]float32
	for _, row := range in.Effects {
		effects = append(effects, row.Singles())
	}
	for _, voxels := range cluster.Above(cluster.Flips(len(effects), in.Seed.Rand()), effects, in.Threshold) {
		var pairs []float64
		for _, v := range voxels {
			pairs = append(pairs, float64(v.Index), v.Excess)
		}
		out = append(out, sched.Pack(pairs))
	}
	return out, nil
})

// testGroup returns the map of a one-sample t test across the subjects, with its clusters if those are enough.
func (p *plan) testGroup(ctx context.Context, m *mapper, subjects []subject, contrast int, tell func(share float64)) (*result.StatisticMap, error) {
	var masks []mask
	var sizes []int
	for _, s := range subjects {
		masks, sizes = append(masks, s.inside), append(sizes, len(s.z[contrast]))
	}
	inside, effects := shared(masks), make([][]float32, len(subjects))
	for i, s := range subjects {
		sched.Yield()
		effects[i] = restrict(s.effects[contrast], s.inside, inside)
	}
	if len(effects[0]) == 0 {
		return nil, errors.New("The subjects share no voxel of the brain. Check that all images are in one space.")
	}
	slices.Sort(sizes)
	if share := float64(len(effects[0])) / float64(sizes[len(sizes)/2]); share < 0.7 && contrast == 0 {
		p.notices = append(p.notices, notice.SmallSharedMask(100*share).About())
	}
	group := &result.StatisticMap{Inside: inside, Z: oneSample(effects)}
	if len(subjects) < LeastSubjects {
		return group, nil
	}
	above, err := p.flip(ctx, inside, effects, tell)
	if err != nil {
		return nil, err
	}
	group.Threshold, m.Flips = p.settings.Threshold, len(above)
	clusters, ps := m.finder.Test(above, sched.Yield)
	m.describe(group, p.settings.Contrasts[contrast], clusters, ps)
	return group, nil
}

// oneSample returns each voxel's z. effects has a row a subject.
func oneSample(effects [][]float32) []float32 {
	n, z := float64(len(effects)), make([]float32, len(effects[0]))
	toZ, values := glm.ZTable(n-1), make([]float64, len(effects))
	for v := range z {
		if v%4096 == 0 {
			sched.Yield()
		}
		for s, own := range effects {
			values[s] = float64(own[v])
		}
		mean, variance := stat.MeanVariance(values, nil)
		z[v] = float32(toZ(mean / math.Sqrt(max(variance, 1e-60)/n)))
	}
	return z
}

// flip returns, for each choice of signs, the voxels of the grid that pass the threshold.
func (p *plan) flip(ctx context.Context, inside mask, effects [][]float32, tell func(share float64)) (above [][]cluster.Voxel, _ error) {
	threshold := distuv.StudentsT{Sigma: 1, Nu: float64(len(effects) - 1)}.Quantile(distuv.UnitNormal.CDF(p.settings.Threshold))
	width, voxels := max(slabValues/len(effects), 1), []int{}
	for voxel := range 8 * len(inside) {
		if inside.has(voxel) {
			voxels = append(voxels, voxel)
		}
	}
	var tasks []sched.Task[flipRequest]
	for from := 0; from < len(voxels); from += width {
		sched.Yield()
		request := flipRequest{Threshold: threshold, Seed: sched.Key("signs").Uint("seed", p.settings.Seed)}
		for _, own := range effects {
			request.Effects = append(request.Effects, sched.Pack(own[from:min(from+width, len(own))]))
		}
		tasks = append(tasks, sched.Task[flipRequest]{Input: request})
	}
	slabs, done := make([][]sched.Packed, len(tasks)), 0
	if err := sched.Map(ctx, p.pool, nil, flipKind, tasks, func(i int, flips []sched.Packed) error {
		slabs[i], done = flips, done+1
		tell(float64(done) / float64(len(tasks)))
		return nil
	}); err != nil {
		return nil, err
	}
	above = make([][]cluster.Voxel, len(slabs[0]))
	for i, flips := range slabs {
		for flip, pairs := range flips {
			for pair := range slices.Chunk(pairs.Singles(), 2) {
				above[flip] = append(above[flip], cluster.Voxel{Index: voxels[i*width+int(pair[0])], Excess: float64(pair[1])})
			}
		}
	}
	return above, nil
}
