// Package permutation tests one regressor against a family of measures, by permutation.
//
// The residuals of the nuisance regressors are permuted (Freedman and Lane), or for paired
// differences have their signs flipped. The statistic is t with the HC2 standard error, which
// for two groups is Welch's, so unequal variances do not pass for a difference. The largest
// |t| over the family corrects the p-values.
package permutation

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Permutations is the size of the null.
const Permutations = 4999

// Design has a value for each subject in each regressor.
type Design struct {
	X        []float64
	Nuisance [][]float64
	// Paired says that the measures are differences. X is then all ones, and there is no other intercept.
	Paired bool
	// Score says that X is continuous, so that a standardised effect is for one of its standard deviations.
	Score bool
	// Sites, if set, holds each subject's, from 0. Subjects change places only within theirs.
	Sites []int
}

// shuffler draws the arrangements of the subjects that make a null.
type shuffler struct {
	// order holds whose residual each subject gets, and signs with which sign.
	order  []int
	signs  []float64
	paired bool
	sites  [][]int // the subjects of each
}

// newShuffler begins with the subjects as they are.
func (d Design) newShuffler() *shuffler {
	s := &shuffler{signs: slices.Repeat([]float64{1}, len(d.X)), paired: d.Paired, sites: make([][]int, len(d.X))}
	for i := range d.X {
		site := 0
		if d.Sites != nil {
			site = d.Sites[i]
		}
		s.order, s.sites[site] = append(s.order, i), append(s.sites[site], i)
	}
	s.sites = slices.DeleteFunc(s.sites, func(subjects []int) bool { return subjects == nil })
	return s
}

func (s *shuffler) next(rng *rand.Rand) {
	if s.paired {
		for i := range s.signs {
			s.signs[i] = float64(2*rng.IntN(2) - 1)
		}
		return
	}
	for _, subjects := range s.sites {
		rng.Shuffle(len(subjects), func(a, b int) {
			a, b = subjects[a], subjects[b]
			s.order[a], s.order[b] = s.order[b], s.order[a]
		})
	}
}

// Effect is the coefficient of X for one measure. Its 95% intervals are not corrected.
type Effect struct {
	Estimate float64
	Interval [2]float64
	// Size is in residual standard deviations, with Hedges' correction.
	Size         float64
	SizeInterval [2]float64
	P, Corrected float64
}

// Estimable reports whether the nuisance leaves X enough to be tested in all the subjects.
func (d Design) Estimable() bool { return d.over(make([]float64, len(d.X))) != nil }

// Follows reports whether a measure goes with X, in that the interval of its effect leaves zero out.
func (d Design) Follows(measure []float64) bool {
	m := d.over(measure)
	if m == nil || floats.Norm(m.y, 2) == 0 {
		return false
	}
	e, _ := m.effect(d)
	return e.Interval[0] > 0 || e.Interval[1] < 0
}

// model is the design over the subjects who have a measure.
type model struct {
	subjects []int
	place    []int       // of each of all subjects among them, or -1
	basis    [][]float64 // orthonormal, with what is left of X last
	length   float64     // of that
	weights  []float64   // of the squared residuals in the variance
	degrees  float64     // Bell and McCaffrey's
	y, work  []float64   // without the nuisance
	scales   []float64   // a residual that moves is scaled from its own subject's to the other's
}

func (d Design) over(measure []float64) *model {
	m := &model{place: make([]int, len(measure))}
	for i, v := range measure {
		m.place[i] = -1
		if !math.IsNaN(v) {
			m.place[i], m.subjects = len(m.subjects), append(m.subjects, i)
		}
	}
	if !d.Paired {
		m.extend(slices.Repeat([]float64{1}, len(measure)))
	}
	for _, column := range d.Nuisance {
		m.extend(column)
	}
	m.y, _ = m.residuals(measure)
	m.length = m.extend(d.X)
	if m.length == 0 || len(m.subjects) < len(m.basis)+3 {
		return nil
	}
	squares := 0.0 // the trace of (WM)², where W holds the weights and M makes residuals
	for i, x := range m.basis[len(m.basis)-1] {
		free := 1.0
		for _, vector := range m.basis {
			free -= vector[i] * vector[i]
		}
		if free < 1e-5 && x*x > 1e-8 { // the effect rests on this one subject
			return nil
		}
		m.weights = append(m.weights, x*x/max(free, 1e-5))
		squares += m.weights[i] * m.weights[i] * (2*free - 1)
	}
	m.work = make([]float64, len(m.y))
	for _, a := range m.basis {
		floats.MulTo(m.work, m.weights, a)
		for _, b := range m.basis {
			product := floats.Dot(m.work, b)
			squares += product * product
		}
	}
	m.degrees = max(1/squares, 1)
	return m
}

// residuals returns what the basis leaves of the subjects' values and its length, which is 0 if that is only rounding.
func (m *model) residuals(all []float64) (left []float64, length float64) {
	for _, i := range m.subjects {
		left = append(left, all[i])
	}
	before := floats.Norm(left, 2)
	for range 2 {
		for _, vector := range m.basis {
			floats.AddScaled(left, -floats.Dot(left, vector), vector)
		}
	}
	length = floats.Norm(left, 2)
	if length <= 1e-10*before {
		return make([]float64, len(left)), 0
	}
	return left, length
}

func (m *model) extend(column []float64) float64 {
	left, length := m.residuals(column)
	if length > 0 {
		floats.Scale(1/length, left)
		m.basis = append(m.basis, left)
	}
	return length
}

// fit returns the coefficient of the last vector and its standard error, and leaves the residuals in work.
func (m *model) fit() (coefficient, standardError float64) {
	for _, vector := range m.basis {
		coefficient = floats.Dot(m.work, vector)
		floats.AddScaled(m.work, -coefficient, vector)
	}
	for i, e := range m.work {
		standardError += m.weights[i] * e * e
	}
	return coefficient, max(math.Sqrt(standardError), 1e-6*math.Abs(coefficient), 1e-300)
}

// shuffled returns |t| with the subjects in that order, or with those signs. Where the order
// leads to one who lacks the measure it is followed on, which permutes the others evenly.
func (m *model) shuffled(order []int, signs []float64) float64 {
	for at, i := range m.subjects {
		from := order[i]
		for m.place[from] < 0 {
			from = order[from]
		}
		m.work[at] = signs[i] * m.y[m.place[from]] * m.scales[at] / m.scales[m.place[from]]
	}
	coefficient, standardError := m.fit()
	return math.Abs(coefficient) / standardError
}

func (m *model) effect(d Design) (e *Effect, t float64) {
	copy(m.work, m.y)
	coefficient, standardError := m.fit()
	reach, free := distuv.StudentsT{Sigma: 1, Nu: m.degrees}.Quantile(0.975), float64(len(m.y)-len(m.basis))
	scale := (1 - 3/(4*free-1)) / max(floats.Norm(m.work, 2)/math.Sqrt(free), 1e-6*math.Abs(coefficient)) / m.length
	if d.Score {
		var scores []float64
		for _, i := range m.subjects {
			scores = append(scores, d.X[i])
		}
		scale *= stat.StdDev(scores, nil)
	}
	e = &Effect{Estimate: coefficient / m.length, Size: coefficient * scale}
	half, sizeHalf := reach*standardError/m.length, reach*math.Hypot(standardError*scale, e.Size/math.Sqrt(2*free))
	e.Interval, e.SizeInterval = [2]float64{e.Estimate - half, e.Estimate + half}, [2]float64{e.Size - sizeHalf, e.Size + sizeHalf}
	return e, math.Abs(coefficient) / standardError
}

// Test returns the effect on each measure, which is NaN for a subject who lacks it. The effect
// is nil if the measure does not vary, or too few have it.
func Test(d Design, measures [][]float64, rng *rand.Rand) []*Effect {
	effects, models, observed := make([]*Effect, len(measures)), make([]*model, len(measures)), make([]float64, len(measures))
	for j, measure := range measures {
		if m := d.over(measure); m != nil && floats.Norm(m.y, 2) > 0 {
			models[j], m.scales = m, m.spreads(d, m.squaredResiduals())
			effects[j], observed[j] = m.effect(d)
		}
	}
	null := d.newShuffler()
	beaten, beatenByAny := make([]float64, len(measures)), make([]float64, len(measures))
	reaches := func(t float64, j int) float64 { // ties count, whatever their rounding
		if t >= observed[j]*(1-1e-9) {
			return 1
		}
		return 0
	}
	for range Permutations {
		null.next(rng)
		largest := 0.0
		for j, m := range models {
			if m != nil {
				t := m.shuffled(null.order, null.signs)
				largest, beaten[j] = max(largest, t), beaten[j]+reaches(t, j)
			}
		}
		for j := range models {
			beatenByAny[j] += reaches(largest, j)
		}
	}
	for j, e := range effects {
		if e != nil {
			e.P, e.Corrected = (beaten[j]+1)/(Permutations+1), (beatenByAny[j]+1)/(Permutations+1)
		}
	}
	return effects
}
