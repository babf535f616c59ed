// Package page is the page without the browser: a state, the messages that change
// it, and components that draw it as HTML.
//
// Only the goroutine of [App.Run] touches the state. Reading and analysing run as
// jobs beside it, which leave the real work to the pool and report by message.
package page

import (
	"context"
	"sync"

	"brainstates/core/pool"
	"brainstates/internal/filemap"
	"brainstates/internal/keep"
)

// Host is what the app needs from a browser.
type Host interface {
	// Show draws the page.
	Show(View)
	// Save offers a download.
	Save(name string, content filemap.Content)
	// SavePicture offers an SVG document as a PNG.
	SavePicture(name string, svg []byte)
	// Shelf returns where studies are kept, or nil and why they cannot be, for the user.
	Shelf() (shelf keep.Shelf, cannot string)
	keep.Host
}

// Message is something that has happened. Those that a host sends are in messages.go
// and pointer.go.
type Message interface{ apply(*App) }

// App is one open page.
type App struct {
	state
	host    Host
	pool    *pool.Pool
	workers int

	work, carpetJob, playJob, sideJob job
	starting                          []func() // jobs that wait for the page to be drawn
	drawings                          drawings
	saving                            int           // downloads being made
	lastTurn                          chan struct{} // is closed when the work on the storage has ended
	keepers                           int           // how many there have been

	mu    sync.Mutex
	inbox []Message
	wake  chan struct{}
}

// New returns an empty page that computes on the workers.
func New(host Host, workers []pool.Worker) *App {
	a := &App{state: newState(), host: host, pool: pool.New(workers...), workers: len(workers), wake: make(chan struct{}, 1)}
	a.renewTasks()
	a.list()
	return a
}

// Send queues a message. It never waits, so a browser's callback may call it.
func (a *App) Send(m Message) {
	a.mu.Lock()
	a.inbox = append(a.inbox, m)
	a.mu.Unlock()
	select {
	case a.wake <- struct{}{}:
	default:
	}
}

// Run draws the page, and again after every batch of messages, until ctx ends.
func (a *App) Run(ctx context.Context) {
	defer a.work.stop()
	defer a.carpetJob.stop()
	defer a.playJob.stop()
	defer a.sideJob.stop()
	for {
		view := a.view()
		a.host.Show(view)
		if view.Unfinished {
			a.Send(jobReport{ctx, func() {}})
		}
		if len(a.starting) > 0 {
			a.host.Rest()
			for _, work := range a.starting {
				go work()
			}
			a.starting = nil
		}
		select {
		case <-ctx.Done():
			return
		case <-a.wake:
		}
		a.mu.Lock()
		batch := a.inbox
		a.inbox = nil
		a.mu.Unlock()
		fromJob := false
		for _, m := range batch {
			m.apply(a)
			_, fromJob = m.(jobReport)
		}
		a.saveChanges()
		if fromJob {
			a.host.Rest()
		}
	}
}

// job is a place for one piece of background work at a time.
type job struct{ cancel context.CancelFunc }

func (j *job) stop() {
	if j.cancel != nil {
		j.cancel()
	}
}

// start replaces the job's work. That must not touch the state, except in the
// functions that it hands to report, which are dropped once the job is stopped.
func (a *App) start(j *job, work func(ctx context.Context, report func(func()))) {
	j.stop()
	ctx, cancel := context.WithCancel(context.Background())
	j.cancel = cancel
	a.starting = append(a.starting, func() { work(ctx, func(change func()) { a.Send(jobReport{ctx, change}) }) })
}

type jobReport struct {
	ctx    context.Context
	change func()
}

func (r jobReport) apply(*App) {
	if r.ctx.Err() == nil {
		r.change()
	}
}
