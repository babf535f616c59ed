package comparison

import (
	"context"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"brainstates/core/cohort"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/model/permutation"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
)

// What follows serves the protocols of several sites.

type blocksRequest struct {
	Run      source.Stored
	Networks result.Networks
}

// blocksKind gives a run's blocks, and then each less the mean of all its edges.
var blocksKind = sched.Define("blocks of a run", func(_ context.Context, env *sched.Env, in blocksRequest) ([]float64, error) {
	values, err := in.Run.Analysed(env)
	if err != nil {
		return nil, err
	}
	edges := fisherEdges(values, len(in.Run.Columns))
	_, ofEdge, sizes := blocksOf(&in.Networks)
	means := make([]float64, len(sizes))
	for e, z := range edges {
		means[ofEdge[e]] += z / sizes[ofEdge[e]]
	}
	relative := slices.Clone(means)
	floats.AddConst(-stat.Mean(edges, nil), relative)
	return append(means, relative...), nil
})

// MeasureRuns returns, in the cohort's order, each run's values of the measures of the settings' protocol.
// owns has the runs' visits, if that has patterns. A value that a run lacks is NaN.
func MeasureRuns(ctx context.Context, pass *step.Pass, owns []*result.Own) ([][]float64, error) {
	p := pass.Settings.Protocol
	measures, values := result.MeasuresIn(p), make([][]float64, len(pass.Runs))
	tasks := make([]sched.Task[blocksRequest], len(pass.Runs))
	for _, run := range pass.Runs {
		stored := run.Source.Stored
		key := stored.Key().Ints("networks", p.Networks.Labels)
		tasks[run.Index] = sched.Task[blocksRequest]{Input: blocksRequest{stored, p.Networks}, Files: stored.Needs(), Reusable: true, Key: key}
	}
	tick := pass.Begin(len(tasks))
	return values, sched.Map(ctx, pass.Pool, pass.Files, blocksKind, tasks, func(i int, blocks []float64) error {
		values[i] = blocks
		for _, m := range measures[len(blocks):] {
			values[i] = append(values[i], valueOf(result.Test{Measure: m.Of, Pattern: m.Pattern}, owns[i]))
		}
		tick(1)
		return nil
	})
}

// Layout is a question, as it falls on a cohort's subjects.
type Layout struct{ layout *layout }

// NewLayout returns why the question cannot be answered, if so.
func NewLayout(c *cohort.Cohort, runs []step.Run, q result.Question) (Layout, error) {
	l, err := newLayout(c, runs, q)
	return Layout{l}, err
}

// Question returns it with its levels and its kind.
func (l Layout) Question() result.SharedQuestion {
	q := result.SharedQuestion{Question: l.layout.Question, Kind: l.layout.kind}
	for _, column := range l.layout.numbers {
		if column.name != q.Column && len(slices.Compact(slices.Sorted(slices.Values(column.values)))) > 2 {
			q.Numbers = append(q.Numbers, column.name)
		}
	}
	return q
}

// Constant returns the covariates of the participants that are the same for all subjects.
func (l Layout) Constant() (columns []string) {
	runs := slices.Concat(slices.Concat(l.layout.subjects...)...)
	for _, column := range l.layout.Covariates {
		if levels, _ := levelsOf(runs, column); len(levels) == 1 {
			columns = append(columns, column)
		}
	}
	return columns
}

// Levels returns the values in a column of the participants, or the sessions, and whether all are numbers.
func Levels(runs []step.Run, column string) (levels []string, numeric bool) {
	return levelsOf(runs, column)
}

// Design returns its linear model.
func (l Layout) Design() permutation.Design { return l.layout.design }

// Category is a column of the participants that parts the subjects, with each subject's level.
type Category struct {
	Column string
	Levels []string
}

// Categories returns the question's groups, the covariates that are categories or have only two values, and any sites.
func (l Layout) Categories() (all []Category) {
	own := l.layout
	if own.kind == result.Paired {
		return nil
	}
	for _, column := range slices.Concat([]string{own.Column}, own.Covariates, []string{own.sites}) {
		var levels []string
		for _, parts := range own.subjects {
			levels = append(levels, traitOf(parts[0][0], column))
		}
		distinct := len(slices.Compact(slices.Sorted(slices.Values(levels))))
		if distinct == 2 || (distinct > 2 && (column == own.sites || slices.Contains(own.categorical, column))) {
			all = append(all, Category{column, levels})
		}
	}
	return all
}

// Values returns each subject's mean of a value over their runs, or the second session's less the first's.
func (l Layout) Values(of func(step.Run) float64) (values []float64) {
	for _, parts := range l.layout.subjects {
		values = append(values, tested(perPart(parts, of)))
	}
	return values
}

// Remark gives the notices on the subjects and the covariates.
func (l Layout) Remark(pass *step.Pass) { remarkOnComparison(pass, l.layout) }

// Trait returns a run's value in a column of the participants, or its session for the column ses, or "".
func Trait(run step.Run, column string) string { return traitOf(run, column) }

// Covariate returns a run's number in a column of the participants, or else for the column motion its mean
// displacement, or NaN.
func Covariate(run step.Run, column string) float64 {
	if _, listed := run.Source.Traits[column]; !listed && column == motionColumn {
		return motionOf(run)
	}
	if traitOf(run, column) == "" {
		return math.NaN()
	}
	return number(traitOf(run, column))
}

// CheckNumbers refuses a column of the participants that holds numbers and something that would be misread.
func CheckNumbers(runs []step.Run, column string) error {
	levels, _ := levelsOf(runs, column)
	return checkNumbers(column, levels)
}

// Scanner returns a run's value, in lower case, in the participants' column scanner or else in that of the sites, or "".
func Scanner(c *cohort.Cohort, run step.Run) string {
	columns := c.ParticipantColumns()
	column := siteColumn(columns)
	if at := slices.IndexFunc(columns, func(name string) bool { return strings.EqualFold(name, "scanner") }); at >= 0 {
		column = columns[at]
	}
	return strings.ToLower(traitOf(run, column))
}
