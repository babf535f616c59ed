package phantom

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
)

// Example hands save the images and events of ten subjects. Hard blocks activate twelve spots, six on either side.
// Halfway through the run, the spots change from a left and a right network to a front and a back one.
func Example(ctx context.Context, save func(name string, data []byte) error) error {
	task := Task{Grid: [3]int{36, 44, 32}, Centre: [3]float64{0, -18, 16}, Rounded: true, Strength: 2}
	for _, left := range [][3]int{{9, 35, 18}, {10, 31, 11}, {11, 28, 24}, {8, 15, 22}, {9, 11, 11}, {14, 9, 21}} {
		task.Spots = append(task.Spots, left, [3]int{task.Grid[0] - left[0], left[1], left[2]})
	}
	task.Own = func(rng *rand.Rand) [][]float64 { return Coupled(rng, len(task.Spots), true) }
	rng := rand.New(rand.NewPCG(1, 1))
	for subject := range 10 {
		var content bytes.Buffer
		name, image := fmt.Sprintf("sub-%02d_task-effort", subject+1), task.Run(rng)
		image.Whole = true
		_ = image.SavePacked(&content) // a buffer never fails
		if err := cmp.Or(ctx.Err(), save(name+"_bold.nii.gz", content.Bytes()), save(name+"_events.tsv", []byte(TaskEvents()))); err != nil {
			return err
		}
	}
	return nil
}
