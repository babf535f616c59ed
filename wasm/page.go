//go:build js && wasm

package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"syscall/js"

	"brainstates/app"
	"brainstates/internal/filemap"
	"brainstates/internal/keep"
)

// page is the app's host in a browser. boot is the object of web/src/boot.js.
type page struct {
	boot, document    js.Value
	trouble           js.Func // tells the app of a message
	phase             app.Phase
	lit               int
	dialog            string
	steady, unsaved   bool
	build, cannotKeep string
	shelf             keep.Shelf
	regions           map[string]drawn
}

// drawn is what an element was last filled with.
type drawn struct {
	element js.Value
	html    string
}

func runPage(boot js.Value) {
	workers := newWebWorkers(boot)
	p := &page{boot: boot, document: js.Global().Get("document"), regions: map[string]drawn{}}
	p.build = buildOf(boot.Get("module"))
	p.shelf, p.cannotKeep = newShelf()
	a := app.New(p, workers)
	p.forwardEvents(a.Send)
	a.Run(context.Background())
}

func (p *page) byID(id string) js.Value { return p.document.Call("getElementById", id) }

// Show implements app.Host.
func (p *page) Show(view app.View) {
	redrawn := false
	for _, region := range view.Regions {
		element, before := p.byID(region.ID), p.regions[region.ID]
		switch {
		case element.IsNull(), region.HTML == before.html && element.Equal(before.element):
			continue
		case region.Picture:
			element.Set("innerHTML", region.HTML)
		default:
			p.boot.Call("patch", element, region.HTML)
		}
		p.regions[region.ID], redrawn = drawn{element, region.HTML}, redrawn || region.Picture
	}
	if view.Lit != p.lit || (redrawn && view.Lit != 0) {
		p.lit = view.Lit
		p.boot.Call("light", view.Lit)
	}
	p.document.Get("body").Get("classList").Call("toggle", "drawing", view.Unfinished)
	p.document.Get("body").Get("classList").Call("toggle", "presenting", view.Presenting)
	if view.Dialog != p.dialog {
		p.dialog = view.Dialog
		p.boot.Call("enter", view.Dialog)
	}
	if view.Phase != p.phase {
		p.phase = view.Phase
		p.document.Get("body").Get("dataset").Set("phase", string(view.Phase))
		if !view.Steady && !p.steady {
			p.follow(view.Phase)
		}
	}
	p.steady, p.unsaved = view.Steady, view.Unsaved
}

// follow brings the eye and the keyboard to what a new phase has put on the page.
func (p *page) follow(phase app.Phase) {
	focus := map[app.Phase]string{app.Ready: "run", app.Running: "cancel", app.Done: "finding"}[phase]
	p.boot.Call("reveal", focus, phase == app.Running || phase == app.Failed)
}

// Rest implements app.Host. A short sleep would not do: the garbage collector can
// use it up without the browser getting a turn.
func (p *page) Rest() {
	woken := make(chan struct{})
	wake := callback(func(js.Value) { close(woken) })
	defer wake.Release()
	js.Global().Call("setTimeout", wake, 4, nil)
	<-woken
}

// Save implements app.Host.
func (p *page) Save(name string, content filemap.Content) {
	p.boot.Call("save", name, content.(blob).Value)
}

// SavePicture implements app.Host.
func (p *page) SavePicture(name string, svg []byte) {
	p.boot.Call("savePicture", name, string(svg), p.trouble)
}

// Hold implements app.Host.
func (p *page) Hold(data []byte) filemap.Content {
	return newBlob(js.Global().Get("Blob").New([]any{toJS(data)}))
}

// Join implements app.Host.
func (p *page) Join(parts []filemap.Content) filemap.Content {
	blobs := make([]any, len(parts))
	for i, part := range parts {
		blobs[i] = part.(blob).Value
	}
	return newBlob(js.Global().Get("Blob").New(blobs))
}

// Build implements app.Host, by the hash that Go's linker puts in the module.
func (p *page) Build() string { return p.build }

// Shelf implements app.Host.
func (p *page) Shelf() (keep.Shelf, string) { return p.shelf, p.cannotKeep }

func buildOf(module js.Value) string {
	sections := js.Global().Get("WebAssembly").Get("Module").Call("customSections", module, "go:buildid")
	if sections.Length() == 0 {
		return filemap.NewID() // so that no stored task is trusted
	}
	return fmt.Sprintf("%.16x", sha256.Sum256(fromJS(js.Global().Get("Uint8Array").New(sections.Index(0)))))
}
