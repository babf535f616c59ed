package sched

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"runtime"
	"slices"
	"sync"

	"brainstates/core/internal/words"
)

// ErrLost is wrapped by the error of a worker that died, and has been replaced.
var ErrLost = errors.New("its worker stopped")

// Pool is a set of workers, and the outputs of their reusable tasks.
type Pool struct {
	// Each channel holds its worker while it is idle.
	idle   []chan Worker
	memory memory
}

// NewPool returns a pool of the workers, or without any, of one goroutine a core.
func NewPool(workers ...Worker) *Pool {
	if len(workers) == 0 {
		for range runtime.GOMAXPROCS(0) {
			workers = append(workers, NewWorker())
		}
	}
	p, shared := &Pool{}, &sync.Map{}
	for _, worker := range workers {
		if own, ok := worker.(*local); ok {
			own.env.shared = shared
		}
		idle := make(chan Worker, 1)
		idle <- worker
		p.idle = append(p.idle, idle)
	}
	return p
}

// Map performs the tasks and hands each output to done with its task's index, in
// any order but always on the caller's goroutine. It stops at the first error.
// A nil pool is a new default one.
func Map[In, Out any](ctx context.Context, p *Pool, fsys fs.FS, kind Kind[In, Out], tasks []Task[In], done func(int, Out) error) error {
	if p == nil {
		p = NewPool()
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	Yield()
	store := p.memory.currentStore()

	type finished struct {
		index  int
		output []byte // nil if it only tells its share
		share  float64
	}
	outputs := make(chan finished)
	todo := newQueue(len(tasks), func(i int) string { return tasks[i].Group })
	var running sync.WaitGroup
	// A few tasks go to the first workers, so that a page need not start the others.
	for _, idle := range p.idle[:min(len(p.idle), len(tasks))] {
		running.Go(func() {
			for i := range todo.claim {
				own := ctx
				if tasks[i].Progress != nil {
					own = WithProgress(ctx, func(share float64) { outputs <- finished{i, nil, share} })
				}
				output, stored, err := perform(own, p, idle, store, fsys, kind, tasks[i])
				if err != nil {
					stop(err)
					return
				}
				if stored == nil {
					outputs <- finished{i, output, 1}
					continue
				}
				running.Go(func() { // the worker need not wait for the store
					select {
					case <-stored:
						outputs <- finished{i, output, 1}
					case <-ctx.Done():
					}
				})
			}
		})
	}
	go func() {
		running.Wait()
		close(outputs)
	}()

	for f := range outputs {
		if ctx.Err() != nil {
			continue
		}
		if f.output == nil && tasks[f.index].Progress != nil {
			tasks[f.index].Progress(f.share)
			continue
		}
		var out Out
		err := json.Unmarshal(f.output, &out)
		if err == nil {
			err = done(f.index, out)
		}
		if err != nil {
			stop(err)
		}
		Yield()
	}
	return context.Cause(ctx)
}

// Recall returns the output of the task that had this Key, if the pool still has it.
func Recall[In, Out any](p *Pool, kind Kind[In, Out], key Key) (out Out, found bool) {
	digest, store := kind.key(key, nil), p.memory.currentStore()
	output, found := p.memory.recall(digest, store)
	if found {
		p.memory.remember(digest, output, store)
	}
	return out, found && json.Unmarshal(output, &out) == nil
}

func (k Kind[In, Out]) key(given Key, request []byte) [sha256.Size]byte {
	if given != "" {
		request = []byte(k.name + "\x00" + string(given))
	}
	return sha256.Sum256(request)
}

// perform recalls a task's output, or has the worker make it. stored is as from [Store.Put].
func perform[In, Out any](
	ctx context.Context,
	p *Pool,
	idle chan Worker,
	store Store,
	fsys fs.FS,
	kind Kind[In, Out],
	task Task[In],
) (output []byte, stored <-chan struct{}, err error) {
	request, err := kind.encode(task.Input)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, nil, err
	}
	var key [sha256.Size]byte
	if task.Reusable {
		key = kind.key(task.Key, request)
		if task.Family != "" {
			family := kind.key(task.Family, nil)
			copy(key[:8], family[:])
		}
		if output, found := p.memory.recall(key, store); found {
			return output, p.memory.remember(key, output, store), nil
		}
	}

	select {
	case worker := <-idle:
		if output, err = worker.Do(ctx, fsys, task.Files, request); errors.Is(err, ErrLost) {
			output, err = worker.Do(ctx, fsys, task.Files, request)
		}
		idle <- worker
	case <-ctx.Done():
		err = ctx.Err()
	}
	if errors.Is(err, ErrLost) {
		err = fmt.Errorf(
			"%s failed twice: %w. It may have run out of memory. Close other tabs, or use fewer nodes, and run again: the finished work is reused.",
			kind.describe(task),
			err,
		)
	}
	if err != nil || !task.Reusable {
		return output, nil, err
	}
	return output, p.memory.remember(key, output, store), nil
}

// describe names a task for the user.
func (k Kind[In, Out]) describe(task Task[In]) string {
	var names []string
	for _, file := range task.Files {
		names = append(names, path.Base(file))
	}
	names = slices.Compact(names)
	if len(names) == 0 {
		return "The task “" + k.name + "”"
	}
	return "The task “" + k.name + "” of " + words.List(names, 2)
}
