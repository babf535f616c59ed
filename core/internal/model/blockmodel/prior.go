package blockmodel

import "math"

// Matrix is a symmetric N x N matrix, stored whole, row after row.
type Matrix struct {
	N    int
	Data []float64
}

// Row returns row i, which shares the matrix's memory.
func (x Matrix) Row(i int) []float64 { return x.Data[i*x.N : (i+1)*x.N] }

// Prior is the prior of the model. A block's entries are Normal(μ, σ²), with
//
//	σ² ~ InvGamma(ν/2, ρ/2)    μ ~ Normal(ξ, κ²σ²)
//
// and the weights of the communities are Dirichlet(α, …, α).
type Prior struct {
	Xi     float64 // ξ, any finite number
	Kappa2 float64 // κ², above 0
	Nu     float64 // ν, above 0
	Rho    float64 // ρ, above 0
	Alpha  float64 // α, above 0
}

// PaperPrior returns the prior that the paper uses throughout.
func PaperPrior() Prior { return Prior{Xi: 0, Kappa2: 1, Nu: 3, Rho: 0.02, Alpha: 1} }

// Block holds all that the model needs to know of a block's entries.
type Block struct {
	Count   int
	Sum     float64
	Squares float64 // the sum of their squares
}

// Update returns the posterior of a block's μ and σ², which has the prior's
// form. For w entries with sum s and sum of squares q,
//
//	νₙ = ν + w    κₙ² = κ²/(1 + wκ²)    ξₙ = (ξ + sκ²)/(1 + wκ²)
//	ρₙ = ρ + q + ξ²/κ² − (s + ξ/κ²)²/(w + 1/κ²)
func (p Prior) Update(b Block) Prior {
	w := float64(b.Count)
	shifted := b.Sum + p.Xi/p.Kappa2
	return Prior{
		Xi:     (p.Xi + b.Sum*p.Kappa2) / (1 + w*p.Kappa2),
		Kappa2: p.Kappa2 / (1 + w*p.Kappa2),
		Nu:     p.Nu + w,
		Rho:    p.Rho + b.Squares + p.Xi*p.Xi/p.Kappa2 - shifted*shifted/(w+1/p.Kappa2),
		Alpha:  p.Alpha,
	}
}

// LogMarginal returns the log density of a block's entries, with μ and σ²
// integrated out:
//
//	(ν/2) log ρ + log Γ(νₙ/2) − log Γ(ν/2) − (w/2) log π − ½ log(1 + wκ²) − (νₙ/2) log ρₙ
func (p Prior) LogMarginal(b Block) float64 {
	post := p.Update(b)
	return p.logConstant(b.Count) - post.Nu/2*math.Log(post.Rho)
}

// logConstant returns the terms of LogMarginal that depend on the count alone.
func (p Prior) logConstant(count int) float64 {
	w := float64(count)
	return p.Nu/2*math.Log(p.Rho) + lgamma((p.Nu+w)/2) - lgamma(p.Nu/2) -
		w/2*math.Log(math.Pi) - math.Log1p(w*p.Kappa2)/2
}

// logLabels returns the log prior of labels whose communities have sizes m:
//
//	log Γ(Kα) − log Γ(Kα + N) + Σₖ [log Γ(mₖ + α) − log Γ(α)]
func (p Prior) logLabels(sizes []int) float64 {
	n, total := 0, 0.0
	for _, m := range sizes {
		n += m
		total += lgamma(float64(m)+p.Alpha) - lgamma(p.Alpha)
	}
	mass := float64(len(sizes)) * p.Alpha
	return total + lgamma(mass) - lgamma(mass+float64(n))
}

// LogPosterior returns log p(labels, x | k), straight from its definition.
func (p Prior) LogPosterior(x Matrix, labels []int, k int) float64 {
	sizes := make([]int, k)
	for _, label := range labels {
		sizes[label]++
	}
	total := p.logLabels(sizes)
	for _, b := range blocksOf(x, labels, k) {
		total += p.LogMarginal(b)
	}
	return total
}

// blocksOf returns the k x k blocks that the labels cut x into, row after row.
func blocksOf(x Matrix, labels []int, k int) []Block {
	blocks := make([]Block, k*k)
	for i := range x.N {
		for j, v := range x.Row(i) {
			b := &blocks[labels[i]*k+labels[j]]
			b.Count++
			b.Sum += v
			b.Squares += v * v
		}
	}
	return blocks
}

func lgamma(x float64) float64 {
	v, _ := math.Lgamma(x)
	return v
}
