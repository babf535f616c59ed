//go:build js && wasm

package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"syscall/js"
)

// webWorker is the page's end of a Web Worker that runs serveTasks.
type webWorker struct {
	boot    js.Value // has startWorker
	worker  js.Value
	replies chan js.Value
	handler js.Func
	ready   bool
}

func newWebWorker(boot js.Value) *webWorker {
	w := &webWorker{boot: boot}
	w.start()
	return w
}

func (w *webWorker) start() {
	replies := make(chan js.Value, 1)
	w.replies, w.ready = replies, false
	w.handler = callback(func(reply js.Value) {
		select {
		case replies <- reply:
		default: // a dying worker may complain twice
		}
	})
	w.worker = w.boot.Call("startWorker", w.handler)
}

// restart is the only way to stop a task: a busy worker hears no message.
func (w *webWorker) restart() {
	w.worker.Set("onmessage", nil)
	w.worker.Set("onerror", nil)
	w.worker.Call("terminate")
	w.handler.Release()
	w.start()
}

func (w *webWorker) receive(ctx context.Context) (js.Value, error) {
	select {
	case <-ctx.Done():
		w.restart()
		return js.Null(), ctx.Err()
	case reply := <-w.replies:
		if died := reply.Get("died"); died.Truthy() {
			w.restart()
			return js.Null(), fmt.Errorf("A worker stopped (%s). It may have run out of memory: close other tabs, or use fewer nodes, and run again.", died.String())
		}
		return reply, nil
	}
}

// Do implements pool.Worker.
func (w *webWorker) Do(ctx context.Context, fsys fs.FS, files []string, task []byte) ([]byte, error) {
	if !w.ready {
		if _, err := w.receive(ctx); err != nil {
			return nil, err
		}
		w.ready = true
	}
	names, handles := make([]any, len(files)), make([]any, len(files))
	for i, name := range files {
		info, err := fs.Stat(fsys, name)
		if err != nil {
			return nil, err
		}
		names[i], handles[i] = name, info.Sys().(blob).Value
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
