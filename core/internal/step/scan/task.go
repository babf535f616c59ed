package scan

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"math/rand/v2"
	"slices"

	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/curve"
	"brainstates/core/internal/model/engine"
	"brainstates/core/internal/model/window"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
)

// engines gives each engine with the most windows in one of its tasks. Chains and
// sliding sums restart in each, so changing that number changes the last digits
// of results.
var engines = map[string]struct {
	start   engine.Engine
	stretch int
}{
	"fast":  {engine.Fast, 64},
	"paper": {engine.Paper, 32},
}

// stretch is the input of a scan task: neighbouring windows of one run.
type stretch struct {
	Run          source.Stored
	First, Count int // windows, by their start among the kept frames

	Engine              string
	Window, Communities int
	Prior               result.Prior
	Seed                uint64
}

type scanned struct {
	PPDI []float64
	Flat []int // the cohort's nodes that are flat in some window
}

var scanKind = sched.Define("scan", scanStretch)

// keyOf knows a scan by the run's values, so it is found again under any name, and in any cohort.
func keyOf(run *source.Run, s result.Settings) sched.Key {
	key := sched.Key("scan").Join("run", run.Stored.Key()).Text("engine", s.Engine).Int("window", s.Window).Int("communities", s.Communities)
	return step.WithPrior(key, s.Prior).Uint("seed", s.Seed)
}

// stretches cuts the windows that some frame uses into tasks of near-equal length.
func stretches(run *source.Run, starts []int, s result.Settings) (tasks []sched.Task[stretch]) {
	used := slices.Compact(slices.DeleteFunc(slices.Clone(starts), func(start int) bool { return start == window.None }))
	key := keyOf(run, s)
	for len(used) > 0 {
		length := 1
		for length < len(used) && used[length] == used[0]+length {
			length++
		}
		most := engines[s.Engine].stretch
		parts := (length + most - 1) / most
		for part := range parts {
			from, to := part*length/parts, (part+1)*length/parts
			tasks = append(tasks, sched.Task[stretch]{
				Input: stretch{run.Stored, used[from], to - from, s.Engine, s.Window, s.Communities, s.Prior, s.Seed},
				Files: run.Stored.Needs(), Group: run.Stored.Name, Reusable: true, Key: key.Int("first", used[from]).Int("count", to-from),
			})
		}
		used = used[length:]
	}
	return tasks
}

func scanStretch(ctx context.Context, env *sched.Env, in stretch) (scanned, error) {
	nodes := len(in.Run.Columns)
	values, err := in.Run.Analysed(env)
	if err != nil {
		return scanned{}, err
	}
	values = values[in.First*nodes:][:(in.Count+in.Window-1)*nodes]
	key := step.WithPrior("model", in.Prior).Int("nodes", nodes).Int("communities", in.Communities)
	model, _ := sched.Keep(env, "model", key, func() (*blockmodel.Model, error) {
		return blockmodel.New(blockmodel.Prior(in.Prior), nodes, in.Communities), nil
	})
	next := engines[in.Engine].start(model, engine.Windows{Values: values, Width: in.Window}, newRand(in.Seed, values, nodes))

	out := scanned{PPDI: make([]float64, in.Count)}
	for start := range out.PPDI {
		if err := ctx.Err(); err != nil {
			return scanned{}, err
		}
		ppdi, flats := next()
		out.PPDI[start] = ppdi
		for node, flat := range flats {
			if flat && !slices.Contains(out.Flat, node) {
				out.Flat = append(out.Flat, node)
			}
		}
	}
	return out, nil
}

// newRand derives a stretch's random numbers from the user's seed and the
// stretch's own values, so no name, file order or worker has a say in them.
func newRand(seed uint64, values []float64, nodes int) *rand.Rand {
	digest := timeseries.Digest(values, nodes)
	return sched.RandFrom(sha256.Sum256(binary.LittleEndian.AppendUint64(digest[:], seed)))
}

// byFrame gives each frame the value of its window.
func byFrame(byWindow []float64, starts []int) result.Curve {
	values := curve.Undefined(len(starts))
	for t, start := range starts {
		if start != window.None {
			values[t] = byWindow[start]
		}
	}
	return values
}
