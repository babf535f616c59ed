// Package sched runs the tasks of an analysis on a pool of workers.
//
// A task is a pure function of its input and of the files that it names. Input
// and output always travel as bytes, so goroutines and Web Workers take the same
// path and give the same answer.
package sched

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io/fs"
	"sync"
)

// Env is what a task may use besides its input.
type Env struct {
	FS     fs.FS
	kept   map[string]keptValue
	shared *sync.Map
}

// NewEnv returns an environment for work that is done outside any task.
func NewEnv(fsys fs.FS) *Env { return &Env{fsys, map[string]keptValue{}, &sync.Map{}} }

type keptValue struct {
	key   Key
	value any
}

// Keep returns the value that this worker last built for the slot if it had the
// same key, and otherwise builds it. The key must determine the value.
func Keep[T any](env *Env, slot string, key Key, build func() (T, error)) (T, error) {
	if kept, ok := env.kept[slot]; ok && kept.key == key {
		return kept.value.(T), nil
	}
	delete(env.kept, slot)
	value, err := build()
	if err == nil {
		env.kept[slot] = keptValue{key, value}
	}
	return value, err
}

// Shared returns the slot's value, which is one for all of a pool's workers that run in
// the same process. Its zero value must be ready for use by many goroutines.
func Shared[T any](env *Env, slot string) *T {
	value, _ := env.shared.LoadOrStore(slot, new(T))
	return value.(*T)
}

// Kind is a sort of task, known to every worker by its name.
type Kind[In, Out any] struct{ name string }

var handlers = map[string]func(context.Context, *Env, []byte) ([]byte, error){}

// Define registers a kind of task. Call it while the package initialises.
func Define[In, Out any](name string, do func(context.Context, *Env, In) (Out, error)) Kind[In, Out] {
	handlers[name] = func(ctx context.Context, env *Env, input []byte) ([]byte, error) {
		var in In
		if err := json.Unmarshal(input, &in); err != nil {
			return nil, fmt.Errorf("task %s: %w", name, err)
		}
		out, err := do(ctx, env, in)
		if err != nil {
			return nil, err
		}
		return json.Marshal(out)
	}
	return Kind[In, Out]{name}
}

func (k Kind[In, Out]) encode(in In) ([]byte, error) {
	input, err := json.Marshal(in)
	return append([]byte(k.name+"\n"), input...), err
}

// Task is one piece of work.
type Task[In any] struct {
	Input In
	// Files are all the files that the task opens.
	Files []string
	// Group joins neighbouring tasks that are cheaper on one worker, such as
	// those of one run. Empty means none.
	Group string
	// Reusable says that Input alone determines the output, even if the files change.
	Reusable bool
	// Key, if set, stands for the input of a reusable task, so that [Recall] can find
	// the output without the input being built. It must determine the input.
	Key Key
	// Family, if set, is shared by reusable tasks that a [Store] had best keep together.
	// It is part of their keys, and [Recall] does not find them.
	Family Key
	// Progress, if set, hears what the task gives to [TellProgress], on the goroutine of [Map].
	Progress func(share float64)
}

// Worker does one task at a time.
type Worker interface {
	// Do performs an encoded task, which opens only the named files of fsys.
	Do(ctx context.Context, fsys fs.FS, files []string, task []byte) ([]byte, error)
}

type local struct{ env Env }

// NewWorker returns a worker that works on the goroutine that calls it.
func NewWorker() Worker { return &local{*NewEnv(nil)} }

func (w *local) Do(ctx context.Context, fsys fs.FS, _ []string, task []byte) (output []byte, err error) {
	name, input, _ := bytes.Cut(task, []byte("\n"))
	handler, ok := handlers[string(name)]
	if !ok {
		return nil, fmt.Errorf("no such task: %.40q", name)
	}
	defer func() {
		if fault := recover(); fault != nil {
			clear(w.env.kept)
			err = fmt.Errorf("a fault in brainstates stopped the task %q (%v). Please report it", name, fault)
		}
	}()
	w.env.FS = fsys
	return handler(ctx, &w.env, input)
}
