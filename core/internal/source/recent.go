package source

import "slices"

// recentValues bounds what a worker holds of the runs before its last: 48 MB.
const recentValues = 6 << 20

// recent is a worker's loaded runs, the latest last. It spares the steps after the
// scan from parsing the files again.
type recent struct {
	runs   []loaded
	values int
}

type loaded struct {
	key    string
	values []float64
}

func (r *recent) get(key string, load func() ([]float64, error)) ([]float64, error) {
	if at := slices.IndexFunc(r.runs, func(run loaded) bool { return run.key == key }); at >= 0 {
		return r.runs[at].values, nil
	}
	for r.values > recentValues {
		r.values -= len(r.runs[0].values)
		r.runs = slices.Delete(r.runs, 0, 1)
	}
	values, err := load()
	if err == nil {
		r.runs, r.values = append(r.runs, loaded{key, values}), r.values+len(values)
	}
	return values, err
}
