package blockmodel

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// deviation returns E|u − T| and its slope in u, for a standard Student-t
// variable T with ν > 1 degrees of freedom, distribution F and density f:
//
//	E|u − T| = u (2F(u) − 1) + 2 f(u) (ν + u²)/(ν − 1)
func deviation(u, nu float64) (value, slope float64) {
	if math.IsInf(nu, 1) {
		slope = 2*distuv.UnitNormal.CDF(u) - 1
		return u*slope + 2*distuv.UnitNormal.Prob(u), slope
	}
	t := distuv.StudentsT{Sigma: 1, Nu: nu}
	slope = 2*t.CDF(u) - 1
	return u*slope + 2*t.Prob(u)*(nu+u*u)/(nu-1), slope
}

const (
	piecesPerUnit = 4
	pieces        = 12 * piecesPerUnit
	// Blocks with more entries than this blend its table with the normal one,
	// linearly in 1/ν.
	largestTabulated = 256
)

// deviationTable gives deviation for one ν as cubic Hermite pieces in |u|,
// within 5e-5 of its value.
type deviationTable struct {
	nu     float64
	cubics [pieces][4]float64
}

func newDeviationTable(nu float64) *deviationTable {
	t := &deviationTable{nu: nu}
	v0, d0 := deviation(0, nu)
	for i := range t.cubics {
		v1, d1 := deviation(float64(i+1)/piecesPerUnit, nu)
		d1 /= piecesPerUnit
		t.cubics[i] = [4]float64{v0, d0, 3*(v1-v0) - 2*d0 - d1, 2*(v0-v1) + d0 + d1}
		v0, d0 = v1, d1
	}
	return t
}

// sum adds up the deviations of the given columns of a row, once standardised.
func (t *deviationTable) sum(row []float64, columns []int, centre, scale float64) float64 {
	total, stretch := 0.0, piecesPerUnit/scale
	for _, j := range columns {
		at := math.Abs(row[j]-centre) * stretch
		if at < pieces {
			i := int(at)
			f, c := at-float64(i), &t.cubics[i]
			total += c[0] + f*(c[1]+f*(c[2]+f*c[3]))
		} else {
			v, _ := deviation(at/piecesPerUnit, t.nu)
			total += v
		}
	}
	return total
}

// deviations makes the tables of one prior as they are needed.
type deviations struct {
	nu      float64
	byCount [largestTabulated + 1]*deviationTable
	normal  *deviationTable
	blend   deviationTable
}

// of returns the table for a block of count entries, good until the next call.
func (d *deviations) of(count int) *deviationTable {
	kept := min(count, largestTabulated)
	if d.byCount[kept] == nil {
		d.byCount[kept] = newDeviationTable(d.nu + float64(kept))
	}
	table := d.byCount[kept]
	if count == kept {
		return table
	}
	if d.normal == nil {
		d.normal = newDeviationTable(math.Inf(1))
	}
	d.blend.nu = d.nu + float64(count)
	weight := table.nu / d.blend.nu
	for i := range d.blend.cubics {
		for j, limit := range d.normal.cubics[i] {
			d.blend.cubics[i][j] = limit + weight*(table.cubics[i][j]-limit)
		}
	}
	return &d.blend
}
