// Package networks is the step that finds the cohort's networks.
package networks

import (
	"context"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/model/partition"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/option"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/fitting"
	"brainstates/core/internal/step/internal/gather"
)

// Step gives the cohort one coarse partition of its nodes, from the correlations of the whole runs.
var Step = &step.Step{
	Name:  result.StepNetworks,
	Doing: "Finding the cohort’s networks",
	Options: []*step.Option{{
		Name: "given_networks", Flag: "networks", Label: "Networks", Default: "found",
		Help: "From 2 to 8 are found in the runs, or they are given by the nodes’ column network or an atlas’s names.",
		Value: option.Either(func(s *result.Settings) *bool { return &s.GivenNetworks },
			option.Choice{Text: "found", Label: "Found in the runs"}, option.Choice{Text: "given", Label: "The atlas’s"}),
	}},
	Check:    check,
	Run:      run,
	Unsound:  unsound,
	Sections: sections,
	Files:    files,
	Methods:  methods,
	Heading:  exhibit.Segmentation,
	Redact:   redactResult,
}

// Output is the networks, and what graded matrices start from.
type Output struct {
	Networks *result.Networks
	Coarse   community.Coarse
}

// Record implements [step.Output].
func (out Output) Record(r *result.Result) { r.Networks = out.Networks }

// From returns the output, to a step that needs it.
func From(pass *step.Pass) Output { return step.OutputOf[Output](pass, Step) }

// WarnIfUnstable is for a step whose result rests on the networks.
func (out Output) WarnIfUnstable(pass *step.Pass) {
	if stability := out.Networks.Stability; stability != nil && *stability < leastNetworkStability {
		pass.Remark(notice.UnstableNetworks(*stability))
	}
}

const (
	// mostGivenNetworks bounds the networks that the input may give.
	mostGivenNetworks = fitting.MostCommunities
	// leastNetworkStability is that under which the networks get a warning.
	leastNetworkStability = 0.5
	// otherNetwork names the nodes that are given none.
	otherNetwork = "Other"
)

type networksRequest struct {
	HeldOut fitting.Sample
	// Given holds labels from 0, or is nil if they are to be found.
	Given []int
	Seed  sched.Key
}

type foundNetworks struct {
	Coarse    community.Coarse
	Stability *float64
}

var networksKind = sched.Define("networks", func(_ context.Context, _ *sched.Env, in networksRequest) (foundNetworks, error) {
	rng, units := in.Seed.Rand(), in.HeldOut.Sample.Unpack()
	x := units.Mean()
	if in.Given != nil {
		return foundNetworks{Coarse: community.NewCoarse(x, in.Given)}, nil
	}
	labels, halvings := community.Networks(x, rng), in.HeldOut.Halve(units, rng)
	stability := 0.0
	for _, halves := range halvings {
		stability += partition.AdjustedRand(community.Networks(halves[0], rng), community.Networks(halves[1], rng))
	}
	return foundNetworks{community.NewCoarse(x, labels), new(stability / float64(len(halvings)))}, nil
})

func run(ctx context.Context, pass *step.Pass) (step.Output, error) {
	request, names := networksRequest{Seed: pass.Key("networks")}, []string(nil)
	if p := pass.Settings.Protocol; p != nil {
		request.Given, names = fitting.FromZero(p.Networks.Labels), p.Networks.Names
	} else if pass.Settings.GivenNetworks {
		request.Given, names = numberNetworks(pass.Cohort.Networks())
	}
	key := request.Seed.Ints("given", request.Given)
	found, known := sched.Recall(pass.Pool, networksKind, key)
	if !known {
		half := func(which int) gather.Selection {
			return func(m step.Run) [][2]int { return [][2]int{gather.HalfOf(gather.WholeRun(m), which)} }
		}
		frames := fitting.Frames{Whole: func(m step.Run) [][2]int { return [][2]int{gather.WholeRun(m)} }, Halves: [2]gather.Selection{half(0), half(1)}}
		tick := pass.Begin(2)
		samples, err := fitting.Gather(ctx, pass, []fitting.Frames{frames}, tick)
		if err != nil {
			return nil, err
		}
		request.HeldOut = samples[0]
		if found, err = step.Do(ctx, pass, networksKind, sched.Task[networksRequest]{Input: request, Reusable: true, Key: key}); err != nil {
			return nil, err
		}
		tick(1)
	}
	if names == nil {
		names = nameNetworks(found.Coarse.Labels, found.Coarse.K, pass.Cohort.Networks())
	}
	n := &result.Networks{K: found.Coarse.K, Labels: fitting.FromOne(found.Coarse.Labels), Names: names, Stability: found.Stability, Given: request.Given != nil}
	return Output{n, found.Coarse}, nil
}

func check(ch *step.Checker) {
	if !ch.GivenNetworks || ch.Cohort == nil || ch.Protocol != nil {
		return
	}
	if _, names := numberNetworks(ch.Cohort.Networks()); names == nil {
		ch.Fail("given_networks", "No networks are given for these nodes. Add a table of the nodes with the columns name and network, or let the networks be found.")
	} else if len(names) < 2 || len(names) > mostGivenNetworks {
		ch.Fail(
			"given_networks",
			"The nodes are given %d networks, and from 2 to %d can be used. Correct the column network, or let the networks be found.",
			len(names),
			mostGivenNetworks,
		)
	}
}

func unsound(r *result.Result) string {
	n := r.Networks
	return result.Unless(n == nil || len(n.Labels) == len(r.Nodes) && len(n.Names) == n.K && result.Within(n.Labels, n.K), "networks")
}

func redactResult(from, to *result.Result, names *redact.Names) {
	if from.Networks != nil {
		to.Networks = new(*from.Networks)
		to.Networks.Names = names.Networks(from.Networks.Names)
	}
}
