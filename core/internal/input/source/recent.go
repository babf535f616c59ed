package source

import (
	"sync"

	"brainstates/core/internal/sched"
)

// recentValues bounds the runs that are held besides the latest: 48 MB, for any number
// of workers that share their memory.
const recentValues = 6 << 20

// recent is the runs that were loaded last. It spares the steps after the scan from
// parsing the files again.
type recent struct {
	mu         sync.Mutex
	runs       map[sched.Key][]float64
	keys       []sched.Key // the oldest first
	ReadValues int
}

func (r *recent) get(key sched.Key) []float64 {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.runs[key]
}

func (r *recent) add(key sched.Key, values []float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if _, known := r.runs[key]; known {
		return
	} else if r.runs == nil {
		r.runs = map[sched.Key][]float64{}
	}
	for ; r.ReadValues > recentValues; r.keys = r.keys[1:] {
		r.ReadValues -= cap(r.runs[r.keys[0]])
		delete(r.runs, r.keys[0])
	}
	r.runs[key], r.keys, r.ReadValues = values, append(r.keys, key), r.ReadValues+cap(values)
}
