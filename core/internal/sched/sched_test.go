package sched

import (
	"context"
	"errors"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

var square = Define("square", func(ctx context.Context, _ *Env, n int) (int, error) {
	switch n {
	case -1:
		return 0, errors.New("negative")
	case -2:
		panic("worse")
	case -3:
		<-ctx.Done()
	}
	return n * n, nil
})

func tasksOf(inputs ...int) (tasks []Task[int]) {
	for _, n := range inputs {
		tasks = append(tasks, Task[int]{Input: n, Group: "one", Reusable: n%2 == 0})
	}
	return tasks
}

// spy calls a function before each task.
type spy struct {
	Worker
	before func()
}

func (s spy) Do(ctx context.Context, fsys fs.FS, files []string, task []byte) ([]byte, error) {
	s.before()
	return s.Worker.Do(ctx, fsys, files, task)
}

func TestOnlyReusableTasksAreRemembered(t *testing.T) {
	var calls atomic.Int32
	pool := NewPool(spy{NewWorker(), func() { calls.Add(1) }}, spy{NewWorker(), func() { calls.Add(1) }})
	for _, want := range []int32{4, 6} {
		got := make([]int, 4)
		err := Map(t.Context(), pool, nil, square, tasksOf(1, 2, 3, 4), func(i, out int) error { got[i] = out; return nil })
		if err != nil || !slices.Equal(got, []int{1, 4, 9, 16}) || calls.Load() != want {
			t.Errorf("got %v, %v after %d tasks, want %d", got, err, calls.Load(), want)
		}
	}
}

func TestOneGroupIsSharedOut(t *testing.T) {
	var all sync.WaitGroup
	var busy atomic.Int32
	all.Add(3)
	meet := func() { busy.Add(1); all.Done(); all.Wait() } // returns only if all three have a task at once
	pool := NewPool(spy{NewWorker(), meet}, spy{NewWorker(), meet}, spy{NewWorker(), meet})
	if err := Map(t.Context(), pool, nil, square, tasksOf(1, 2, 3), func(int, int) error { return nil }); err != nil || busy.Load() != 3 {
		t.Errorf("%d workers took part: %v", busy.Load(), err)
	}
}

func TestFailuresStopTheRestAndLeaveThePoolUsable(t *testing.T) {
	pool := NewPool(NewWorker(), NewWorker())
	for first, want := range map[int]string{-1: "negative", -2: "worse", 5: "refused", 6: "canceled"} {
		ctx, cancel := context.WithCancel(t.Context())
		err := Map(ctx, pool, nil, square, tasksOf(first, -3, -3, -3), func(_, out int) error {
			if out == 25 {
				return errors.New("refused")
			}
			cancel()
			return nil
		})
		if cancel(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// mortal dies so many times.
type mortal struct {
	Worker
	deaths int
}

func (m *mortal) Do(ctx context.Context, fsys fs.FS, files []string, task []byte) ([]byte, error) {
	if m.deaths--; m.deaths >= 0 {
		return nil, ErrLost
	}
	return m.Worker.Do(ctx, fsys, files, task)
}

func TestALostTaskIsTriedOnceMore(t *testing.T) {
	tasks, got := []Task[int]{{Input: 3, Files: []string{"folder/sub-07.tsv"}}}, 0
	take := func(_, out int) error { got = out; return nil }
	if err := Map(t.Context(), NewPool(&mortal{NewWorker(), 1}), nil, square, tasks, take); err != nil || got != 9 {
		t.Errorf("after one death: %d, %v", got, err)
	}
	if err := Map(t.Context(), NewPool(&mortal{NewWorker(), 2}), nil, square, tasks, take); err == nil || !strings.Contains(err.Error(), "“square” of sub-07.tsv failed twice") {
		t.Errorf("after two: %v", err)
	}
}

// slowStore has stored nothing until it has been given every task.
type slowStore struct {
	left   atomic.Int32
	stored chan struct{}
}

func (s *slowStore) Get([32]byte) ([]byte, bool) { return nil, false }

func (s *slowStore) Put([32]byte, []byte) <-chan struct{} {
	if s.left.Add(-1) == 0 {
		close(s.stored)
	}
	return s.stored
}

func TestATaskIsFinishedOnlyOnceItIsStored(t *testing.T) {
	pool, store, finished := NewPool(NewWorker()), &slowStore{stored: make(chan struct{})}, 0
	store.left.Store(3)
	pool.SetStore(store)
	if err := Map(t.Context(), pool, nil, square, tasksOf(2, 4, 6), func(int, int) error {
		if store.left.Load() == 0 {
			finished++
		}
		return nil
	}); err != nil || finished != 3 {
		t.Errorf("%d of 3 came after the store had them: %v", finished, err)
	}
}
