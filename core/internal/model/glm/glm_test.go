package glm

import (
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestRegressorMatchesAConvolution(t *testing.T) {
	const fine = 0.002
	h := func(at float64) float64 {
		return distuv.Gamma{Alpha: 6, Beta: 1}.Prob(at) - distuv.Gamma{Alpha: 16, Beta: 1}.Prob(at)/6
	}
	got := Regressor([]Event{{-3, 10}, {41.3, 0}}, Canonical, 40, 1.7)
	for frame, value := range got {
		want, area, now := 0.0, 0.0, 1.7*float64(frame)
		for lag := fine / 2; lag < 32; lag += fine {
			if area += fine * h(lag); now-lag >= -3 && now-lag < 7 {
				want += fine * h(lag)
			}
		}
		if want = (want + h(now-41.3)) / area; math.Abs(value-want) > 1e-3 {
			t.Errorf("frame %d: got %v, want %v", frame, value, want)
		}
	}
}

func TestParseContrast(t *testing.T) {
	names := []string{"2-back", "0-back", "a", "b", "a b", "1", "2", "load=2", "x(1)"}
	for text, want := range map[string]Weights{
		"2-back - 0-back": {"2-back": 1, "0-back": -1}, "a-b": {"a": 1, "b": -1}, "(a + b)/2 − a b": {"a": 0.5, "b": 0.5, "a b": -1},
		"2 - 1": {"2": 1, "1": -1}, "2*a - 0.5*b*2": {"a": 2, "b": -1}, "-load=2 + x(1)": {"load=2": -1, "x(1)": 1}, " a ": {"a": 1},
	} {
		if got, err := ParseContrast(text, names); err != nil || !maps.Equal(got, want) {
			t.Errorf("%s: got %v and %v", text, got, err)
		}
	}
	for text, want := range map[string]error{
		"a - c": UnknownName("c"), "ab": UnknownName("ab"), "a > b": UnknownName("a > b"), "a - 3": UnknownName("3"),
		"": ErrSyntax, "a -": ErrSyntax, "a*b": ErrSyntax, "(a": ErrSyntax, "a/0": ErrSyntax, "a)": ErrSyntax,
	} {
		if _, err := ParseContrast(text, names); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", text, err, want)
		}
	}
}

func blocks(first float64) (events []Event) {
	for onset := first; onset < 300; onset += 60 {
		events = append(events, Event{onset, 16})
	}
	return events
}

func TestWhatADesignCanEstimate(t *testing.T) {
	frames := make([]int, 150)
	for i := range frames {
		frames[i] = i
	}
	a, b, never := Regressor(blocks(0), Canonical, 150, 2), Regressor(blocks(30), Canonical, 150, 2), Regressor([]Event{{900, 5}}, Canonical, 150, 2)
	d := NewDesign([][]float64{a, b, a, never}, frames)
	for weights, can := range map[[4]float64]bool{{1, -1, 1}: true, {0, 1}: true, {1, 0, -1}: false, {1}: false, {0, 1, 0, -1}: false} {
		if got := d.Contrast(weights[:]) != nil; got != can {
			t.Errorf("%v: got %v", weights, got)
		}
	}
}

// taskWithGaps returns a design with drifts, confounds and censored frames, and voxels of AR(1) noise on a level of 10,000.
func taskWithGaps(rng *rand.Rand, voxels int, rho, effect float64) (columns [][]float64, frames []int, values [][]float32) {
	const length = 150
	columns = append([][]float64{Regressor(blocks(0), Canonical, length, 2), Regressor(blocks(30), Canonical, length, 2)}, Drifts(length, 2, 0.01)...)
	for range 3 {
		walk := make([]float64, length)
		for t := 1; t < length; t++ {
			walk[t] = walk[t-1] + rng.NormFloat64()
		}
		columns = append(columns, walk)
	}
	noise := make([]float64, voxels)
	for frame := -20; frame < length; frame++ {
		volume := make([]float32, voxels)
		for v := range noise {
			noise[v] = rho*noise[v] + 30*rng.NormFloat64()
			volume[v] = float32(1e4 + noise[v] + effect*columns[0][max(frame, 0)] + 100*columns[2][max(frame, 0)])
		}
		if frame >= 2 && frame != 40 && frame != 42 && frame/5 != 20 {
			frames, values = append(frames, frame), append(values, volume)
		}
	}
	return columns, frames, values
}

func fitAll(m *Model, values [][]float32) Fit {
	sums := m.NewSums(len(values[0]))
	for _, volume := range values {
		sums.Add(volume)
	}
	return sums.Fit()
}

// The twin whitens the data and the design frame by frame, and solves by QR.
func TestOnePassMatchesWhitening(t *testing.T) {
	columns, frames, values := taskWithGaps(rand.New(rand.NewPCG(1, 1)), 530, 0.4, 25)
	d := NewDesign(columns, frames)
	m := NewModel(d, [][]float64{d.Contrast([]float64{1, -1})})
	fit, n, p := fitAll(m, values), len(frames), len(columns)+1
	for v := 0; v < 530; v += 23 {
		solve := func(rho float64) (x *mat.Dense, beta, residuals *mat.VecDense) {
			x, y := mat.NewDense(n, p, nil), mat.NewVecDense(n, nil)
			for i, frame := range frames {
				whiten := func(at func(i int) float64) float64 {
					if i == 0 || frames[i-1] != frame-1 {
						return math.Sqrt(1-rho*rho) * at(i)
					}
					return at(i) - rho*at(i-1)
				}
				y.SetVec(i, whiten(func(i int) float64 { return float64(values[i][v]) }))
				x.Set(i, p-1, whiten(func(int) float64 { return 1 }))
				for j, column := range columns {
					x.Set(i, j, whiten(func(i int) float64 { return column[frames[i]] }))
				}
			}
			beta, residuals = &mat.VecDense{}, &mat.VecDense{}
			if err := beta.SolveVec(x, y); err != nil {
				t.Fatal(err)
			}
			residuals.MulVec(x, beta)
			residuals.SubVec(y, residuals)
			return x, beta, residuals
		}
		_, _, plain := solve(0)
		e := plain.RawVector().Data
		x, beta, residuals := solve(m.whiteningFor(floats.Dot(e, m.neighbours(e)) / (2 * floats.Dot(e, e))).rho)
		var inverse mat.Dense
		inverse.Mul(x.T(), x)
		if err := inverse.Inverse(&inverse); err != nil {
			t.Fatal(err)
		}
		variance := mat.Dot(residuals, residuals) / float64(n-p) * (inverse.At(0, 0) + inverse.At(1, 1) - 2*inverse.At(0, 1))
		if effect := beta.AtVec(0) - beta.AtVec(1); math.Abs(float64(fit.Effects[0][v])-effect) > 1e-3*math.Sqrt(variance) || math.Abs(float64(fit.Variances[0][v])/variance-1) > 1e-3 {
			t.Errorf("voxel %d: got %v and %v, want %v and %v", v, fit.Effects[0][v], fit.Variances[0][v], effect, variance)
		}
	}
}

func TestZIsStandardNormalWithoutAnEffect(t *testing.T) {
	for _, rho := range []float64{0, 0.3, 0.6} {
		columns, frames, values := taskWithGaps(rand.New(rand.NewPCG(2, 2)), 8000, rho, 0)
		d := NewDesign(columns, frames)
		fit, toZ := fitAll(NewModel(d, [][]float64{d.Contrast([]float64{1, -1})}), values), ZTable(float64(d.Freedom()))
		var zs []float64
		for v, effect := range fit.Effects[0] {
			zs = append(zs, toZ(float64(effect)/math.Sqrt(float64(fit.Variances[0][v]))))
		}
		if mean, spread := stat.MeanStdDev(zs, nil); math.Abs(mean) > 0.05 || math.Abs(spread-1) > 0.03+0.07*rho {
			t.Errorf("at ρ = %v, z has a mean of %.3f and a spread of %.3f", rho, mean, spread)
		}
	}
	for _, value := range []float64{-9, 0.3, 4, 60} {
		if want := distuv.UnitNormal.Quantile(distuv.StudentsT{Sigma: 1, Nu: 7}.CDF(value)); math.Abs(ZTable(7)(value)-want) > 1e-3 {
			t.Errorf("t = %v gives %v, not %v", value, ZTable(7)(value), want)
		}
	}
}
