//go:build js && wasm

package main

import "syscall/js"

// locks returns the browser's Web Locks, which only a secure context has.
func locks() js.Value { return js.Global().Get("navigator").Get("locks") }

// tryLock takes a lock that all tabs and workers of this origin share, if it is free. The
// browser releases it when its holder is gone.
func tryLock(name string) (release func(), held bool) {
	if !locks().Truthy() {
		return nil, false
	}
	var resolve js.Value
	executor := callback(func(f js.Value) { resolve = f })
	holding := js.Global().Get("Promise").New(executor)
	executor.Release()

	granted, ended := make(chan struct{}), make(chan struct{})
	grant := js.FuncOf(func(_ js.Value, args []js.Value) any {
		if args[0].IsNull() {
			return nil
		}
		close(granted)
		return holding
	})
	defer grant.Release()
	go func() {
		defer close(ended)
		_, _ = await(locks().Call("request", name, map[string]any{"ifAvailable": true}, grant)) // a refusal is no grant
	}()
	select {
	case <-ended:
		return nil, false
	case <-granted:
		return func() {
			resolve.Invoke()
			<-ended
		}, true
	}
}

// awaitRelease returns true once a lock is free, or false if that cannot be told.
func awaitRelease(name string) bool {
	nothing := callback(func(js.Value) {})
	defer nothing.Release()
	_, err := await(locks().Call("request", name, nothing))
	return err == nil
}
