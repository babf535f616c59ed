package sched

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"io/fs"
	"runtime"
	"sync"
	"time"
)

// memoLimit bounds the bytes of finished work that a pool keeps.
const memoLimit = 64 << 20

// Pool is a set of workers, and the outputs of their reusable tasks.
type Pool struct {
	// Each channel holds its worker while it is idle.
	idle []chan Worker

	mu       sync.Mutex
	memo     map[[sha256.Size]byte][]byte
	memoSize int
}

// NewPool returns a pool of the workers, or without any, of one goroutine a core.
func NewPool(workers ...Worker) *Pool {
	if len(workers) == 0 {
		for range runtime.GOMAXPROCS(0) {
			workers = append(workers, NewWorker())
		}
	}
	p := &Pool{memo: map[[sha256.Size]byte][]byte{}}
	for _, worker := range workers {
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
	rested := rest()

	type finished struct {
		index  int
		output []byte
	}
	outputs := make(chan finished)
	todo := newQueue(len(tasks), func(i int) string { return tasks[i].Group })
	var running sync.WaitGroup
	for _, idle := range p.idle {
		running.Go(func() {
			for i := range todo.claim {
				request, err := kind.encode(tasks[i].Input)
				var output []byte
				if err == nil {
					output, err = p.perform(ctx, idle, fsys, tasks[i].Files, request, tasks[i].Reusable, kind.key(tasks[i].Key, request))
				}
				if err != nil {
					stop(err)
					return
				}
				outputs <- finished{i, output}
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
		var out Out
		err := json.Unmarshal(f.output, &out)
		if err == nil {
			err = done(f.index, out)
		}
		if err != nil {
			stop(err)
		}
		if time.Since(rested) > 20*time.Millisecond {
			rested = rest()
		}
	}
	return context.Cause(ctx)
}

// rest gives a page its thread back, and returns the time. That happens only when
// every goroutine waits, which planning or a series of reused outputs never does.
func rest() time.Time {
	if runtime.GOOS == "js" {
		time.Sleep(2 * time.Millisecond)
	}
	return time.Now()
}

// Recall returns the output of the task that had this Key, if the pool still has it.
func Recall[In, Out any](p *Pool, kind Kind[In, Out], key string) (out Out, found bool) {
	output, found := p.recall(kind.key(key, nil))
	return out, found && json.Unmarshal(output, &out) == nil
}

func (k Kind[In, Out]) key(given string, request []byte) [sha256.Size]byte {
	if given != "" {
		request = []byte(k.name + "\x00" + given)
	}
	return sha256.Sum256(request)
}

func (p *Pool) recall(key [sha256.Size]byte) (output []byte, found bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	output, found = p.memo[key]
	return output, found
}

func (p *Pool) perform(ctx context.Context, idle chan Worker, fsys fs.FS, files []string, request []byte, reusable bool, key [sha256.Size]byte) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if output, found := p.recall(key); found && reusable {
		return output, nil
	}

	var worker Worker
	select {
	case worker = <-idle:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	output, err := worker.Do(ctx, fsys, files, request)
	idle <- worker

	if err == nil && reusable {
		p.mu.Lock()
		defer p.mu.Unlock()
		if p.memoSize+len(output) > memoLimit {
			clear(p.memo)
			p.memoSize = 0
		}
		p.memo[key] = output
		p.memoSize += len(output)
	}
	return output, err
}
