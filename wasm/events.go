//go:build js && wasm

package main

import (
	"strings"
	"syscall/js"

	"brainstates/internal/app"
)

// forwardEvents turns what happens in the document into the app's messages.
func (p *page) forwardEvents(send func(app.Message)) {
	main := p.byID("main")
	within := func(event js.Value, selector string) (js.Value, bool) {
		element := event.Get("target").Call("closest", selector)
		return element, !element.IsNull()
	}
	point := func(event js.Value) {
		if plot, found := within(event, "#plot"); found {
			send(app.Pointed(event.Get("clientX").Float() - plot.Call("getBoundingClientRect").Get("left").Float()))
		}
	}
	listen(main, "pointermove", point)
	listen(main, "pointerdown", point)
	listen(main, "click", func(event js.Value) {
		pressed, found := within(event, "[data-action]")
		if !found {
			return
		}
		action := data(pressed, "action")
		if picker, picks := strings.CutPrefix(action, "pick-"); picks {
			p.byID(picker).Call("click")
		} else {
			send(app.Pressed{Action: action, Value: data(pressed, "value")})
		}
	})
	edit := func(event js.Value) {
		field := event.Get("target")
		send(app.Edited{Name: field.Get("name").String(), Value: field.Get("value").String()})
	}
	listen(main, "input", edit)
	listen(main, "change", func(event js.Value) {
		edit(event)
		send(app.Settled{Name: event.Get("target").Get("name").String()})
	})
	listen(main, "keydown", func(event js.Value) {
		key := event.Get("key").String()
		moves := strings.HasPrefix(key, "Arrow") || strings.HasPrefix(key, "Page") || key == "Home" || key == "End"
		if _, found := within(event, "#plot"); found && moves {
			event.Call("preventDefault")
			send(app.Keyed(key))
		} else if _, found := within(event, "#settings input"); found && key == "Enter" {
			send(app.Pressed{Action: "run"})
		}
	})

	p.boot.Call("watchWidth", callback(func(width js.Value) { send(app.Resized(width.Int())) }))
	p.boot.Call("watchFiles", callback(func(found js.Value) {
		added := make(app.Added, found.Length())
		for i := range added {
			added[i] = app.NamedFile{Path: found.Index(i).Get("path").String(), Content: newBlob(found.Index(i).Get("file"))}
		}
		send(added)
	}), callback(func(message js.Value) { send(app.Trouble(message.String())) }))
}

// data returns an element's data attribute, or "".
func data(element js.Value, name string) string {
	if value := element.Get("dataset").Get(name); value.Truthy() {
		return value.String()
	}
	return ""
}
