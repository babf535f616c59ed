package activation

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/model/glm"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/words"
)

const (
	// usualHighPass is the cut-off of the drifts in hertz, unless the cleaning has one.
	usualHighPass = 0.01
	leastFreedom  = 10
	mostColumns   = 400
	// A contrast gets a warning, or is refused, if the intercept, drifts and confounds multiply its variance by these.
	weakInflation, mostInflation = 10, 100
)

// modelRequest is all that a run's design depends on.
type modelRequest struct {
	Run        source.Stored
	Frames     int
	TR         float64
	HighPass   float64
	Derivative bool
	Cells      []cell
	// Weights has a row a contrast, with a weight for each cell.
	Weights [][]float64
}

// matrix returns the cells' columns first, and the frames that are kept.
func (in modelRequest) matrix(env *sched.Env) (m result.DesignMatrix, frames []int, _ error) {
	kept := timeseries.KeptFrames(in.Frames, in.Run.Censored)
	confounds, err := in.Run.Confounds(env, kept)
	if err != nil {
		return m, nil, err
	}
	add := func(name string, column []float64) {
		m.Names, m.Columns = append(m.Names, name), append(m.Columns, column)
	}
	for _, c := range in.Cells {
		add(c.Name, glm.Regressor(c.Events, glm.Canonical, in.Frames, in.TR))
	}
	for i := 0; i < len(in.Cells) && in.Derivative; i++ {
		// It keeps only what its cell's response lacks, so that it takes nothing from that one's effect.
		main, derivative := m.Columns[i], glm.Regressor(in.Cells[i].Events, glm.Derivative, in.Frames, in.TR)
		floats.AddScaled(derivative, -floats.Dot(main, derivative)/max(floats.Dot(main, main), 1e-30), main)
		add(in.Cells[i].Name+", derivative", derivative)
	}
	for i, column := range confounds {
		add(fmt.Sprint("confound ", i+1), column)
	}
	for i, column := range glm.Drifts(in.Frames, in.TR, in.HighPass) {
		add(fmt.Sprint("drift ", i+1), column)
	}
	for frame, isKept := range kept {
		if isKept {
			frames = append(frames, frame)
		}
	}
	return m, frames, nil
}

func designOf(m result.DesignMatrix, frames []int) *glm.Design {
	columns := make([][]float64, len(m.Columns))
	for i, column := range m.Columns {
		columns[i] = column
	}
	return glm.NewDesign(columns, frames)
}

// trial is what a design can estimate.
type trial struct {
	Problem          *notice.Remark
	Columns, Freedom int
	// Variances has each contrast's in white noise, or 0 if it cannot be estimated. Inflations has by how much
	// that exceeds the variance that its own cells' responses would give if nothing resembled them.
	Variances, Inflations []float64
	// Matrix is set if it was asked for.
	Matrix result.DesignMatrix
}

type trialRequest struct {
	Model modelRequest
	Shown bool
}

var trialKind = sched.Define("design", func(_ context.Context, env *sched.Env, in trialRequest) (out trial, _ error) {
	m, frames, err := in.Model.matrix(env)
	if problem, is := errors.AsType[*notice.Remark](err); is {
		return trial{Problem: problem}, nil
	} else if err != nil {
		return out, err
	}
	if out.Columns = len(m.Columns); out.Columns > mostColumns {
		return out, nil
	}
	design := designOf(m, frames)
	out.Freedom = design.Freedom()
	for _, weights := range in.Model.Weights {
		solved, least := design.Contrast(weights), 1e-300
		for i, weight := range weights {
			squares := 1e-300
			for _, frame := range frames {
				squares += m.Columns[i][frame] * m.Columns[i][frame]
			}
			least += weight * weight / squares
		}
		variance := floats.Dot(solved, solved)
		out.Variances, out.Inflations = append(out.Variances, variance), append(out.Inflations, variance/least)
	}
	if in.Shown {
		for _, frame := range in.Model.Run.Censored {
			for _, column := range m.Columns {
				column[frame] = math.NaN()
			}
		}
		out.Matrix = m
	}
	return out, nil
})

// refusal returns why a run's design cannot serve, or nil.
func (t trial) refusal(contrasts []string) error {
	switch {
	case t.Problem != nil:
		return errors.New(t.Problem.About().Message)
	case t.Columns > mostColumns:
		return fmt.Errorf("Its model has %d regressors, and at most %d can be fitted. Join conditions, or lower the high-pass.", t.Columns, mostColumns)
	case t.Freedom < leastFreedom:
		return fmt.Errorf("Its %d regressors leave %d degrees of freedom, and at least %d are needed. Use fewer confounds, keep more frames, or leave this run out.", t.Columns, t.Freedom, leastFreedom)
	}
	for i, variance := range t.Variances {
		if variance == 0 || t.Inflations[i] > mostInflation {
			return fmt.Errorf("Its design cannot estimate the contrast %s. Those events lie outside its frames, always come together, leave no time at rest, or are as slow as the drifts. Check the events and the TR, or choose another contrast.",
				words.Quote(contrasts[i]))
		}
	}
	return nil
}
