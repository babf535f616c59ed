package window

// None marks a frame that has no window.
const None = -1

// Place returns, for each frame of a run, where its window starts among the
// kept frames, or [None]. Frames count from 0, and the width is even.
//
// The window of frame t holds the width/2 kept frames before t and the width/2
// from t on. Every window is thus full, which matters because a shorter one has
// a higher discrepancy. A window that spans more than 1.5 widths is None. As in
// the paper, so is that of the last width/2 frames.
func Place(kept []bool, width int) []int {
	var frames []int
	for t, keep := range kept {
		if keep {
			frames = append(frames, t)
		}
	}
	starts := make([]int, len(kept))
	before := 0
	for t, keep := range kept {
		first, last := before-width/2, before+width/2-1
		starts[t] = None
		if first >= 0 && last < len(frames) && t < len(kept)-width/2 &&
			2*(frames[last]-frames[first]+1) <= 3*width {
			starts[t] = first
		}
		if keep {
			before++
		}
	}
	return starts
}
