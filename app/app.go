// Package app is the page without the browser: a state, the messages that change it, and
// components that draw it as HTML. It exports only what package wasm needs to start and feed it.
package app

import (
	"brainstates/app/internal/page"
	"brainstates/core/pool"
)

// New returns an empty page that computes on the workers.
func New(host Host, workers []pool.Worker) *App { return page.New(host, workers) }

// The page, what it needs from a browser, and what it gives that to show.
type (
	App   = page.App
	Host  = page.Host
	View  = page.View
	Phase = page.Phase
)

// The phases that a browser acts on.
const (
	Ready   = page.Ready
	Running = page.Running
	Done    = page.Done
	Failed  = page.Failed
)

// The messages that a browser sends.
type (
	Message   = page.Message
	Added     = page.Added
	NamedFile = page.NamedFile
	Imported  = page.Imported
	Pressed   = page.Pressed
	Edited    = page.Edited
	Settled   = page.Settled
	Pointed   = page.Pointed
	Grabbed   = page.Grabbed
	Released  = page.Released
	Keyed     = page.Keyed
	Hovered   = page.Hovered
	Resized   = page.Resized
	Trouble   = page.Trouble
	Turned    = page.Turned
	Shortcut  = page.Shortcut
	Linked    = page.Linked
)
