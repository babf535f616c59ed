package study

import (
	"context"
	"fmt"
	"io/fs"
	"path"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/input/storage"
)

// Open reads a result.json of this or an earlier release, and checks that its parts
// fit together.
func Open(ctx context.Context, fsys fs.FS, name string) (*Result, error) {
	r := &Result{}
	text, err := storage.Stream(ctx, fsys, name)
	if err == nil {
		err = r.readJSON(text)
	}
	if r.Format > format {
		return nil, fmt.Errorf("%s: It has format %d, from a newer release of brainstates than this one (%s). Open it with that release.", path.Base(name), r.Format, Version)
	}
	if err == nil {
		err = r.check()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: It is no whole result of brainstates (%w). Copy it again, or repeat the analysis.", path.Base(name), err)
	}
	return r, nil
}

// check finds whatever would send a reader of the result out of bounds.
func (r *Result) check() error {
	frames, nodes := len(r.Group.CDE), len(r.Nodes)
	isFrame := func(frame int) bool { return frame >= 1 && frame <= frames }
	isState := func(frame int) bool {
		return slices.ContainsFunc(r.States, func(s State) bool { return s.Frame == frame && s.Network != nil })
	}
	for _, part := range []struct {
		key   string
		sound bool
	}{
		{"format", r.Format == format},
		{"settings", len(r.Settings.Check(nil)) == 0},
		{"tr", r.TR >= 0},
		{"nodes", nodes >= 2},
		{"coordinates", r.Coordinates == nil || len(r.Coordinates) == nodes},
		{"group", frames >= 2 && len(r.Group.Runs) == frames && len(r.Group.Motion) <= frames && len(r.Group.Band) <= frames},
		{"runs", len(r.Runs) > 0 && all(r.Runs, func(run RunResult) bool { return len(run.CDE) <= frames && len(run.PPDI) <= frames })},
		{"truth", (r.Truth == nil) == (r.Scores == nil) && (r.Truth == nil || len(r.Truth.Segments) > 0 &&
			all(r.Truth.Segments, func(s cohort.TrueSegment) bool { return len(s.Labels) == nodes && within(s.Labels, nodes) }))},
		{"change_points", all(r.ChangePoints, func(p ChangePoint) bool { return isFrame(p.Frame) })},
		{"states", all(r.States, func(s State) bool { return isFrame(s.Frame) && (s.Network == nil || !s.HeldOut && s.sound(nodes)) })},
		{"boundaries", all(r.Boundaries, func(b Boundary) bool { return isFrame(b.Frame) })},
		{"networks", r.networksAreSound()},
		{"segments", all(r.Segments, func(s State) bool { return isFrame(s.Frame) && s.Network != nil && s.HeldOut && s.sound(nodes) })},
		{"conditions", all(r.Conditions, func(c Condition) bool {
			return all(c.States, isState) && all(c.Together, func(core Core) bool { return len(core.Communities) > 0 && within(core.Nodes, nodes) })
		})},
		{"contrasts", all(r.Contrasts, func(c Contrast) bool { return c.Difference.is(nodes) && c.P.is(nodes) })},
		{"individual", r.individualIsSound()},
		{"sweep", all(r.Sweep, func(v Variant) bool {
			return len(v.CDE) == frames && all(v.ChangePoints, isFrame) && all(v.States, isFrame)
		})},
	} {
		if !part.sound {
			return fmt.Errorf("its %q does not fit the rest", part.key)
		}
	}
	return nil
}

func (n *Network) sound(nodes int) bool {
	fits := func(c Certainty) bool {
		return len(c.Nodes) == nodes && all([]Matrix{c.Mean.Value, c.Mean.Low, c.Mean.High, c.Variance.Value, c.Variance.Low, c.Variance.High},
			func(m Matrix) bool { return m.is(n.K) })
	}
	return len(n.Labels) == nodes && within(n.Labels, n.K) && len(n.Communities) == n.K && within(n.Communities, nodes) &&
		n.Elbow >= 1 && n.Elbow <= len(n.LocalFit) && n.Matrix.is(nodes) && n.BlockMean.is(n.K) && n.BlockVariance.is(n.K) &&
		fits(n.GivenMatrix) && fits(n.Certainty())
}

func (r *Result) individualIsSound() bool {
	in, nodes := r.Individual, len(r.Nodes)
	if in == nil {
		return all(r.Runs, func(run RunResult) bool { return run.Own == nil })
	}
	k := len(in.Patterns)
	for i, s := range in.Patterns {
		if s.Network == nil || s.Pattern != i+1 || s.Frame != i+1 || !s.HeldOut || !s.sound(nodes) {
			return false
		}
	}
	if (in.PatternTest == nil && len(in.Trials) < k-1) || !in.profilesAreSound(nodes) {
		return false
	}
	varies := func(v *Variation, states []State) bool {
		for i := 0; v != nil && i < len(states); i++ {
			if n := states[i].Network; n != nil && (len(v.Membership) != len(states) || len(v.Membership[i]) != nodes || !all(v.Membership[i], func(c Curve) bool { return len(c) == n.K })) {
				return false
			}
		}
		return v == nil || len(v.Flexibility) == nodes && v.Allegiance.is(nodes)
	}
	labelled := func(labels [][]int, v *Variation, states []State) bool {
		return (v == nil || len(labels) == len(states)) && all(labels, func(own []int) bool { return len(own) == 0 || len(own) == nodes && within(own, nodes) })
	}
	return varies(in.Segments, r.Segments) && varies(in.States, r.States) && (in.Comparison == nil || in.Comparison.sound(nodes, r.Networks)) && all(r.Runs, func(run RunResult) bool {
		own := run.Own
		return own != nil && labelled(own.Segments, in.Segments, r.Segments) && labelled(own.States, in.States, r.States) &&
			len(own.Occupancy) == k && len(own.Dwell) == k && len(own.Transitions) == k && all(own.Transitions, func(row []int) bool { return len(row) == k }) &&
			len(own.Probabilities) == len(in.Profiles) && all(own.Probabilities, func(c Curve) bool { return len(c) == len(run.CDE) }) &&
			all(own.Visits, func(v Visit) bool { return v.Pattern >= 1 && v.Pattern <= k })
	})
}

func (r *Result) networksAreSound() bool {
	n := r.Networks
	return all(slices.Concat(r.Segments, r.OfPatterns().States), func(s State) bool { return s.Network == nil || !s.Coarse || (n != nil && s.K == n.K) }) &&
		(n == nil || len(n.Labels) == len(r.Nodes) && len(n.Names) == n.K && within(n.Labels, n.K))
}

func (in *Individual) profilesAreSound(nodes int) bool {
	k := len(in.Patterns)
	return (in.Profiles == nil || len(in.Profiles) == k) && all(in.Profiles, func(p Profile) bool { return len(p.Mean) == nodes }) &&
		all(in.Conditions, func(c ConditionShares) bool { return len(c.Shares) == k })
}

func (c *Comparison) sound(nodes int, networks *Networks) bool {
	if c.Network != nil && (networks == nil || c.Edges == nil || !c.Edges.Difference.is(nodes) || !c.Edges.P.is(nodes) ||
		!all(c.Blocks, func(b Block) bool { return within(b.Networks[:], networks.K) })) {
		return false
	}
	levels, values := map[Design]int{Groups: 2, Paired: 2, Score: 0}, 1
	if c.Kind == Paired {
		values = 2
	}
	count, known := levels[c.Kind]
	return known && len(c.Levels) == count && len(c.Subjects) > 0 && all(c.Subjects, func(s Compared) bool {
		return len(s.Values) == values && all(s.Values, func(own Curve) bool { return len(own) == len(c.Tests) }) && (c.Kind != Groups || s.X == 0 || s.X == 1)
	})
}

func (m Matrix) is(size int) bool {
	return len(m) == size && all(m, func(row Curve) bool { return len(row) == size })
}

func within(numbers []int, most int) bool {
	return all(numbers, func(n int) bool { return n >= 1 && n <= most })
}

func all[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}
