package multisite

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/comparison"
	"brainstates/core/internal/step/networks"
	"brainstates/core/internal/step/patterns"
	"brainstates/core/internal/step/reference"
)

// Work is where the measuring runs, and who hears of it. Both may be nil.
type Work struct {
	Pool *sched.Pool
	// Progress is told what is being done, and the share of that which is finished.
	Progress func(doing string, share float64)
}

// driver refuses settings that do not suit the steps that are needed here, or returns what runs them.
func (w Work) driver(c *cohort.Cohort, settings result.Settings) (*step.Driver, error) {
	if len(c.Runs()) == 0 {
		return nil, step.Check(settings, c)[0]
	}
	checker := &step.Checker{Settings: settings, Cohort: c}
	for _, s := range []*step.Step{networks.Step, patterns.Step, reference.Step} {
		checker.CheckStep(s)
	}
	if checker.Errors != nil {
		return nil, checker.Errors[0]
	}
	return step.NewDriver(c, settings, w.Pool, func(name result.Step, share float64, _ func() *result.Result) {
		if w.Progress != nil {
			w.Progress(cmp.Or(map[result.Step]string{result.StepReference: "Measuring each run"}[name], name.Doing()), share)
		}
	}), nil
}

// MakeProtocol returns the file that a lead site sends to the others.
func MakeProtocol(ctx context.Context, c *cohort.Cohort, plan Plan, work Work) (*Outgoing, error) {
	settings, err := plan.settings(c)
	if err != nil {
		return nil, err
	}
	driver, err := work.driver(c, settings)
	if err != nil {
		return nil, err
	}
	pass, rules := driver.Pass(patterns.Step), rules{plan.LeastSubjects}
	p := &result.Protocol{
		Kind: protocolKind, Format: format, LeastSubjects: plan.LeastSubjects, Cleaning: c.Cleaning(), TR: patterns.UsualTR(pass.Runs), Coordinates: c.Coordinates(),
		About: "How every site measures its fMRI runs. What comes from the lead site’s subjects is pooled over at least least_subjects of them.",
	}
	if subjects := len(step.BySubject(pass.Runs)); subjects < rules.least {
		return nil, rules.tooFew(subjects)
	}
	if slices.ContainsFunc(pass.Runs, func(run step.Run) bool { return run.Source.Subject == "" }) {
		pass.Remark(notice.UnlabelledSubjects())
	}
	if settings.Compare != nil {
		layout, err := rules.layOut(pass, *settings.Compare)
		if err != nil {
			return nil, err
		}
		p.Question = new(layout.Question())
	}
	var group *referenceGroup
	if plan.Reference != "" {
		if group, err = rules.chooseReference(pass, plan); err != nil {
			return nil, err
		}
	}
	if err := driver.Run(ctx, networks.Step); err != nil {
		return nil, err
	}
	networks.From(pass).WarnIfUnstable(pass)
	describeNodes(pass, p, driver.Result())
	pass.Settings.Protocol = p
	var owns []*result.Own
	if plan.Patterns != noPatterns {
		if owns, err = rules.addPatterns(ctx, pass, p); err != nil {
			return nil, err
		}
	}
	if group != nil {
		measuring := driver.Pass(reference.Step)
		measuring.Settings.Protocol = p
		values, err := comparison.MeasureRuns(ctx, measuring, owns)
		if err != nil {
			return nil, err
		}
		p.Reference = rules.fitReference(pass, group, values)
	}
	if key := reference.Unsound(p); key != "" {
		return nil, fmt.Errorf("No protocol can be made of these runs: its %q would not be sound. Check that the runs differ from one another.", key)
	}
	p.Fingerprint = fingerprint(*p)
	return discloseProtocol(p, driver.Notices())
}

// layOut refuses a question that the cohort cannot answer within the rules.
func (r rules) layOut(pass *step.Pass, q result.Question) (comparison.Layout, error) {
	layout, err := comparison.NewLayout(pass.Cohort, pass.Runs, q)
	if err != nil {
		return layout, err
	}
	layout.Remark(pass)
	if constant := layout.Constant(); constant != nil {
		pass.Remark(notice.ConstantCovariates(constant))
	}
	_, err = r.checkDesign(layout, layout.Design().X)
	return layout, err
}

// describeNodes gives the protocol the nodes and networks of a result, without any name that a numbered export would hide.
func describeNodes(pass *step.Pass, p *result.Protocol, r *result.Result) {
	for _, run := range pass.Runs {
		r.Runs = append(r.Runs, result.RunResult{Name: run.Name(), Subject: run.Subject()})
	}
	_, numbered, names := redact.Numbered(r)
	p.Extraction, p.Nodes, p.Networks = r.Extraction, r.Nodes, *r.Networks
	p.Networks.Names = names.Networks(r.Networks.Names)
	if stability := r.Networks.Stability; stability != nil {
		p.Networks.Stability = new(rounded(*stability, 2))
	}
	model := step.RunsOf(pass.Cohort)[0]
	columns := model.Source.Stored.Columns
	for column := range model.Nodes() {
		if !slices.Contains(columns, column) {
			p.LeftOut = append(p.LeftOut, column+1)
		}
	}
	if slices.Equal(numbered.Nodes, r.Nodes) {
		return
	}
	pass.Remark(notice.NamesWithheld())
	p.Nodes = nil
	for _, column := range slices.Sorted(slices.Values(columns)) {
		p.Nodes = append(p.Nodes, timeseries.Name(nil, column))
	}
}

// addPatterns gives the protocol a model if there is one that enough subjects share, and returns the runs' visits.
func (r rules) addPatterns(ctx context.Context, pass *step.Pass, p *result.Protocol) ([]*result.Own, error) {
	// A subject may have twice an even share among the smallest group.
	model, narrow, err := patterns.Learn(ctx, pass, 2/float64(r.least))
	switch {
	case err != nil:
		return nil, err
	case narrow, model != nil && model.Test.Subjects < r.least:
		pass.Remark(notice.PatternOfFewSubjects())
		return nil, nil
	case model == nil:
		pass.Remark(notice.NoPatternsToShare())
		return nil, nil
	}
	p.Patterns = model
	if !p.Patterns.Test.Found {
		pass.Remark(notice.DescriptivePatterns())
	}
	if p.TR == 0 {
		pass.Remark(notice.PatternsWithoutTR())
	}
	return patterns.Follow(ctx, pass)
}

// Follow returns the options with the protocol's cleaning. It refuses options that ask for another.
func Follow(p *result.Protocol, options cohort.Options) (cohort.Options, error) {
	own, wanted := exhibit.Cleaning(options.Cleaning), exhibit.Cleaning(p.Cleaning)
	if own != exhibit.NoCleaning && own != wanted {
		return options, fmt.Errorf("The cleaning is not the protocol’s. It has: %s. Here: %s. Set no cleaning, and the protocol’s is used.", wanted, own)
	}
	options.Cleaning = p.Cleaning
	return options, nil
}
