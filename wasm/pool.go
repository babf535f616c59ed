//go:build js && wasm

package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"syscall/js"

	"brainstates/core/pool"
)

// webWorker is the page's end of a Web Worker that runs serveTasks.
type webWorker struct {
	boot    js.Value // has startWorker
	worker  js.Value // undefined until it is needed
	replies chan js.Value
	shares  chan js.Value // of a task that tells its progress
	handler js.Func
	ready   bool
	// standsBy says that it runs even without a task.
	standsBy bool
}

// A browser allows about 125 WASM memories, and those of ended workers count until they are collected.
// It tells at most a rough amount of memory, and Firefox none.
const mostWorkers, workersPerGigabyte, usualGigabytes = 32, 2, 8

// standingBy is how many workers always run, so that the first files are read at once.
const standingBy = 2

// newWebWorkers returns one a core, as far as the memory allows. Most start only when they get a task.
func newWebWorkers(boot js.Value) []pool.Worker {
	gigabytes := float64(usualGigabytes)
	if told := boot.Get("gigabytes"); told.Truthy() {
		gigabytes = told.Float()
	}
	workers := make([]pool.Worker, max(1, min(boot.Get("cores").Int(), mostWorkers, int(workersPerGigabyte*gigabytes))))
	for i := range workers {
		worker := &webWorker{boot: boot, standsBy: i < standingBy}
		if worker.standsBy {
			worker.start()
		}
		workers[i] = worker
	}
	return workers
}

func (w *webWorker) start() {
	replies := make(chan js.Value, 2) // an answer, and news of its death
	shares := make(chan js.Value, 1)
	w.replies, w.shares, w.ready = replies, shares, false
	w.handler = callback(func(reply js.Value) {
		if share := reply.Get("share"); share.Truthy() {
			offer(shares, share)
		} else {
			offer(replies, reply)
		}
	})
	w.worker = w.boot.Call("startWorker", w.handler)
}

func offer(replies chan js.Value, reply js.Value) {
	select {
	case replies <- reply:
	default: // a dying worker may complain more than once, and progress may be skipped
	}
}

// end is the only way to stop a task: a busy worker hears no message.
func (w *webWorker) end() {
	w.worker.Set("onmessage", nil)
	w.worker.Set("onerror", nil)
	w.worker.Call("terminate")
	w.handler.Release()
	w.worker = js.Undefined()
	if w.standsBy {
		w.start()
	}
}

func (w *webWorker) receive(ctx context.Context) (js.Value, error) {
	select {
	case share := <-w.shares:
		pool.TellProgress(ctx, share.Float())
		return w.receive(ctx)
	case <-ctx.Done():
		w.end()
		return js.Null(), ctx.Err()
	case reply := <-w.replies:
		for len(w.shares) > 0 { // it is no news for the next task
			<-w.shares
		}
		if died := reply.Get("died"); died.Truthy() {
			w.end()
			return js.Null(), fmt.Errorf("%w (%s)", pool.ErrLost, died.String())
		}
		return reply, nil
	}
}

// Do implements pool.Worker.
func (w *webWorker) Do(ctx context.Context, fsys fs.FS, files []string, task []byte) ([]byte, error) {
	if w.worker.IsUndefined() {
		w.start()
	}
	if !w.ready {
		greeting, err := w.receive(ctx)
		if err != nil {
			return nil, err
		}
		if name, replies := greeting.Get("lock"), w.replies; name.Truthy() {
			go func() {
				if awaitRelease(name.String()) {
					offer(replies, js.ValueOf(map[string]any{"died": "the browser ended it"}))
				}
			}()
		}
		w.ready = true
	}
	names, handles := make([]any, len(files)), make([]any, len(files))
	for i, name := range files {
		handle, err := handleOf(fsys, name)
		if err != nil {
			return nil, err
		}
		names[i], handles[i] = name, handle
	}
	w.worker.Call("postMessage", map[string]any{"task": toJS(task), "names": names, "files": handles})
	reply, err := w.receive(ctx)
	if err != nil {
		return nil, err
	}
	if failure := reply.Get("error"); failure.Truthy() {
		return nil, errors.New(failure.String())
	}
	return fromJS(reply.Get("output")), nil
}

// handleOf returns a file as a Blob. The series of an image are none yet.
func handleOf(fsys fs.FS, name string) (js.Value, error) {
	info, err := fs.Stat(fsys, name)
	if err != nil {
		return js.Null(), err
	}
	if held, is := info.Sys().(blob); is {
		return held.Value, nil
	}
	data, err := fs.ReadFile(fsys, name)
	return js.Global().Get("Blob").New([]any{toJS(data)}), err
}
