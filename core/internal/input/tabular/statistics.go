package tabular

import (
	"regexp"
	"slices"

	"brainstates/core/internal/notice"
)

// regionStatistic matches the columns of AFNI's 3dROIstats, such as NZMean_12.
var regionStatistic = regexp.MustCompile(`^((?:NZ)?(?:Mean|Med|Mode|Min|Max|Sigma|Sum|count|Vol))_.+$`)

// signalStatistics are those that can stand for a region's signal, the best first.
var signalStatistics = []string{"Mean", "NZMean", "Med", "NZMed"}

// oneStatistic returns the columns without those that give a region a second time.
func (g *Grid) oneStatistic(columns []int) []int {
	if g.Header == nil {
		return columns
	}
	statisticOf := map[int]string{}
	var all []string
	for _, c := range columns {
		if match := regionStatistic.FindStringSubmatch(g.Header[c]); match != nil {
			statisticOf[c] = match[1]
			if !slices.Contains(all, match[1]) {
				all = append(all, match[1])
			}
		}
	}
	best := slices.IndexFunc(signalStatistics, func(name string) bool { return slices.Contains(all, name) })
	if len(all) < 2 || best < 0 || 2*len(statisticOf) < len(columns) {
		return columns
	}
	kept := signalStatistics[best]
	g.AddRemark(notice.OneStatistic(kept, slices.DeleteFunc(all, func(name string) bool { return name == kept })))
	return slices.DeleteFunc(columns, func(c int) bool { return statisticOf[c] != "" && statisticOf[c] != kept })
}
