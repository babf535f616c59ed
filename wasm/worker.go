//go:build js && wasm

package main

import (
	"context"
	"syscall/js"

	"brainstates/core/pool"
	"brainstates/internal/filemap"
)

// serveTasks is a Web Worker's life. It posts {lock} when it is ready, and answers
// each {task, names, files} with {output} or {error}, perhaps after some {share}.
func serveTasks() {
	self, worker := js.Global(), pool.NewWorker()
	requests := make(chan js.Value, 1) // the page sends one at a time
	listen(self, "message", func(event js.Value) { requests <- event.Get("data") })
	// No event tells a page that its worker is gone, but the worker's lock comes free.
	name := "brainstates-worker-" + filemap.NewID()
	if _, held := tryLock(name); !held {
		name = ""
	}
	self.Call("postMessage", map[string]any{"lock": name})
	ctx := pool.WithProgress(context.Background(), func(share float64) { self.Call("postMessage", map[string]any{"share": share}) })
	for request := range requests {
		files, names := filemap.FS{}, request.Get("names")
		for i := range names.Length() {
			files[names.Index(i).String()] = filemap.NewFile(newBlob(request.Get("files").Index(i)))
		}
		output, err := worker.Do(ctx, files, nil, fromJS(request.Get("task")))
		if err != nil {
			self.Call("postMessage", map[string]any{"error": err.Error()})
			continue
		}
		array := toJS(output)
		self.Call("postMessage", map[string]any{"output": array}, []any{array.Get("buffer")})
	}
}
