// Package quick has a logarithm and an exponential for inner loops, from tables.
package quick

import "math"

const logBits = 10

// logTable holds, for each value of a mantissa's leading logBits bits, the
// inverse and the logarithm of the middle of that range.
var logTable = func() (table [1 << logBits]struct{ inverse, log float64 }) {
	for i := range table {
		middle := 1 + (float64(i)+0.5)/float64(len(table))
		table[i].inverse, table[i].log = 1/middle, math.Log(middle)
	}
	return table
}()

// Log returns the logarithm of a positive, normal x to within 1e-13. The
// sampler spends most of its time on logarithms, and this one has no division
// and no branch.
func Log(x float64) float64 {
	bits := math.Float64bits(x)
	near := &logTable[bits>>(52-logBits)%(1<<logBits)]
	r := math.Float64frombits(bits&(1<<52-1)|1023<<52)*near.inverse - 1
	return float64(int64(bits>>52)-1023)*math.Ln2 + near.log + r*(1+r*(r*(1.0/3)-0.5))
}

// Negligible is a lead in log probability against which the odds vanish beside
// 1 in a float64.
const Negligible = 37

const oddsPerUnit = 32

// oddsTable holds exp(−x) at the middle of each step of x.
var oddsTable = func() (table [Negligible * oddsPerUnit]float64) {
	for i := range table {
		table[i] = math.Exp(-(float64(i) + 0.5) / oddsPerUnit)
	}
	return table
}()

// OddsAgainst returns exp(−lead) for lead ≥ 0, to a relative 1e-11, or 0 where
// that is negligible.
func OddsAgainst(lead float64) float64 {
	if !(lead < Negligible) {
		return 0
	}
	i := int(lead * oddsPerUnit)
	r := (float64(i)+0.5)*(1.0/oddsPerUnit) - lead
	return oddsTable[i] * (1 + r*(1+r*(1.0/2+r*(1.0/6+r*(1.0/24)))))
}
