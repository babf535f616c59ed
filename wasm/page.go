//go:build js && wasm

package main

import (
	"context"
	"syscall/js"

	"brainstates/core/pool"
	"brainstates/internal/app"
	"brainstates/internal/filemap"
)

// page is the app's host in a browser. boot is the object of web/src/boot.js.
type page struct {
	boot, document js.Value
	shown          app.View
	regions        map[string]js.Value // the elements that hold shown.Regions
}

func runPage(boot js.Value) {
	workers := make([]pool.Worker, boot.Get("cores").Int())
	for i := range workers {
		workers[i] = newWebWorker(boot)
	}
	p := &page{boot: boot, document: js.Global().Get("document"), regions: map[string]js.Value{}}
	a := app.New(p, workers)
	p.forwardEvents(a.Send)
	a.Run(context.Background())
}

func (p *page) byID(id string) js.Value { return p.document.Call("getElementById", id) }

// Show implements app.Host.
func (p *page) Show(view app.View) {
	if view.Main != p.shown.Main {
		p.boot.Call("patch", view.Main)
	}
	for id, html := range view.Regions {
		element := p.byID(id)
		if !element.IsNull() && (html != p.shown.Regions[id] || !element.Equal(p.regions[id])) {
			element.Set("innerHTML", html)
		}
		p.regions[id] = element
	}
	if view.Phase != p.shown.Phase {
		p.document.Get("body").Get("dataset").Set("phase", string(view.Phase))
		p.follow(view.Phase)
	}
	p.shown = view
}

// follow brings the eye and the keyboard to what a new phase has put on the page.
func (p *page) follow(phase app.Phase) {
	if phase == app.Running || phase == app.Failed {
		js.Global().Call("scrollTo", 0, 0)
	}
	target := p.byID(map[app.Phase]string{app.Ready: "run", app.Running: "cancel", app.Done: "finding"}[phase])
	if active := p.document.Get("activeElement"); !target.IsNull() && (active.Equal(p.document.Get("body")) || active.Get("disabled").Truthy()) {
		target.Call("focus", map[string]any{"preventScroll": true})
	}
}

// Save implements app.Host.
func (p *page) Save(name string, data []byte) { p.boot.Call("save", name, toJS(data)) }

// Hold implements app.Host.
func (p *page) Hold(data []byte) filemap.Content {
	return newBlob(js.Global().Get("Blob").New([]any{toJS(data)}))
}
