//go:build js && wasm

// Wasm is the program that runs in the browser: once as the page, and once in
// each Web Worker. It is one binary, so that it is fetched and compiled once.
package main

import (
	"errors"
	"os"
	"syscall/js"
)

func main() {
	if len(os.Args) > 1 && os.Args[1] == "worker" {
		serveTasks()
	} else {
		runPage(js.Global().Get("brainstates"))
	}
}

// listen calls handle with each event of that name on the target.
func listen(target js.Value, name string, handle func(event js.Value)) {
	target.Call("addEventListener", name, callback(handle))
}

// callback makes a JavaScript function of one argument. It must not block.
func callback(handle func(js.Value)) js.Func {
	return js.FuncOf(func(_ js.Value, args []js.Value) any {
		handle(args[0])
		return nil
	})
}

// await waits for a promise, which a callback must not do.
func await(promise js.Value) (value js.Value, err error) {
	settled := make(chan struct{})
	kept := callback(func(result js.Value) {
		value = result
		close(settled)
	})
	broken := callback(func(reason js.Value) {
		err = errors.New(js.Global().Call("String", reason).String())
		close(settled)
	})
	defer kept.Release()
	defer broken.Release()
	promise.Call("then", kept, broken)
	<-settled
	return value, err
}

func toJS(data []byte) js.Value {
	array := js.Global().Get("Uint8Array").New(len(data))
	js.CopyBytesToJS(array, data)
	return array
}

func fromJS(array js.Value) []byte {
	data := make([]byte, array.Length())
	js.CopyBytesToGo(data, array)
	return data
}
