package comparison

import (
	"slices"
	"strings"

	"brainstates/core/internal/result"
)

// siteColumn returns the participants' column that tells where each was scanned, or "".
func siteColumn(columns []string) string {
	for _, name := range []string{"site", "site_id"} {
		if at := slices.IndexFunc(columns, func(column string) bool { return strings.EqualFold(column, name) }); at >= 0 {
			return columns[at]
		}
	}
	return ""
}

// allowForSites gives each site a level of its own, and keeps permutations within sites. Subjects
// without one make a further site. If that leaves nothing to test, it only records the column.
func (l *layout) allowForSites(column string) {
	if column == "" || column == l.Column || l.kind == result.Paired {
		return
	}
	var sites []int
	numbers := map[string]int{}
	for _, parts := range l.subjects {
		site := strings.ToLower(traitOf(parts[0][0], column))
		if _, found := numbers[site]; !found {
			numbers[site] = len(numbers)
		}
		sites = append(sites, numbers[site])
	}
	if len(numbers) < 2 {
		return
	}
	design := l.design
	design.Sites, design.Nuisance = sites, slices.Clone(design.Nuisance)
	for site := 1; site < len(numbers); site++ {
		isThere := make([]float64, len(sites))
		for i, own := range sites {
			if own == site {
				isThere[i] = 1
			}
		}
		design.Nuisance = append(design.Nuisance, isThere)
	}
	if !design.Estimable() {
		l.confoundingSites = column
		return
	}
	l.design, l.sites = design, column
	// Sites that are coded as numbers are categories all the same.
	if at := slices.IndexFunc(l.numbers, func(c numberColumn) bool { return c.name == column }); at >= 0 {
		l.numbers, l.categorical = slices.Delete(l.numbers, at, at+1), append(l.categorical, column)
	}
}
