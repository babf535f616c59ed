// Package pool chooses where the tasks of an analysis run. Results never depend
// on the choice. Wherever a *Pool is asked for, nil means one goroutine a core.
package pool

import (
	"context"

	"brainstates/core/internal/sched"
)

// Pool is a set of workers. It remembers finished tasks, so an analysis that is
// repeated on it with a changed setting does only the work that the change touches.
type Pool = sched.Pool

// Worker does one task at a time. Tasks are opaque bytes: a worker that lives
// elsewhere passes them, with the named files, to a [NewWorker] of the same build.
type Worker = sched.Worker

// ErrLost is what the error of a [Worker] wraps if it died and is ready again. Its task
// is tried once more.
var ErrLost = sched.ErrLost

// Store keeps finished tasks beyond a pool's life. Give it to the pool's SetStore.
type Store = sched.Store

// New returns a pool of the workers, or without any, of one goroutine a core.
func New(workers ...Worker) *Pool { return sched.NewPool(workers...) }

// NewWorker returns a worker that works on the goroutine that calls it.
func NewWorker() Worker { return sched.NewWorker() }

// WithProgress returns a context for a [Worker], whose long tasks then tell listen the share that is done.
// A worker that lives elsewhere uses it there, and passes each share to [TellProgress] here.
func WithProgress(ctx context.Context, listen func(share float64)) context.Context {
	return sched.WithProgress(ctx, listen)
}

// TellProgress tells the pool that gave a [Worker] this context how much of the task is done, from 0 to 1.
func TellProgress(ctx context.Context, share float64) { sched.TellProgress(ctx, share) }
