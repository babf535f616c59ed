package study_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"brainstates/core/simulate"
)

func TestShortRunsAndCensoringMakeNoChangePoint(t *testing.T) {
	files := simulated(t, 24, 12, simulate.Segment{Frames: 240, Communities: 3})
	whole := run(t, read(t, files), settings("fast", 3, 30, 1), 0).Group.CDE
	for i := 1; i <= 12; i++ {
		edit(files[fmt.Sprintf("sub-%03d_timeseries.tsv", i)], func(frame int, cells []string) []string {
			if frame > 170 {
				return nil
			} else if frame > 80 && frame <= 88 {
				return slices.Repeat([]string{"0"}, len(cells))
			}
			return cells
		})
	}
	r := run(t, read(t, files), settings("fast", 3, 30, 1), 0)
	usual := 0.0
	for t := 22; t < 218; t++ {
		usual = max(usual, math.Abs(whole[t]-whole[t-1]))
	}
	for frame := 22; frame < 218; frame++ {
		if step := math.Abs(r.Group.CDE[frame] - r.Group.CDE[frame-1]); !(step < 3*usual) {
			t.Errorf("the curve steps by %v at frame %d, and by at most %v when the runs are whole", step, frame+1, usual)
		}
	}
	if rise := r.Group.CDE[84] - whole[84]; math.Abs(rise) > (slices.Max(whole[21:218])-slices.Min(whole[21:218]))/2 || r.Group.Runs[84] != 24 || r.Group.Runs[200] != 12 {
		t.Errorf("censoring moves the curve by %v, with %d and %d runs behind it", rise, r.Group.Runs[84], r.Group.Runs[200])
	}
}

func TestACurveThatFollowsMotionGetsANotice(t *testing.T) {
	for moves, want := range map[int]bool{60: true, 0: false} {
		files := simulated(t, 6, 10, simulate.Segment{Frames: 60, Communities: 3}, simulate.Segment{Frames: 60, Communities: 3})
		motion := "framewise_displacement\n"
		for frame := 1; frame <= 120; frame++ {
			moved := 0.1
			if max(frame-moves, moves-frame) < 3 {
				moved = 1.5
			}
			motion += strconv.FormatFloat(moved, 'f', 1, 64) + "\n"
		}
		for name := range simulated(t, 6, 10) {
			if sub, isRun := strings.CutSuffix(name, "timeseries.tsv"); isRun {
				files[sub+"motion.tsv"] = &fstest.MapFile{Data: []byte(motion)}
			}
		}
		r := run(t, read(t, files), settings("fast", 3, 20, 1), 0)
		if validate(t, encode(t, r)); says(r, "follows head motion") != want || math.Abs(r.Group.Motion[99]-0.1) > 1e-12 {
			t.Errorf("a movement at frame %d gives %v", moves, r.Notices)
		}
	}
}
