//go:build js && wasm

package main

import (
	"strconv"
	"strings"
	"syscall/js"

	"brainstates/app"
)

// forwardEvents turns what happens in the document into the app's messages.
func (p *page) forwardEvents(send func(app.Message)) {
	main := p.byID("main")
	within := func(event js.Value, selector string) (js.Value, bool) {
		element := event.Get("target").Call("closest", selector)
		return element, !element.IsNull()
	}
	onPlot := func(name string, message func(x float64) app.Message) {
		listen(main, name, func(event js.Value) {
			plot, found := within(event, "#plot")
			if !found || event.Get("button").Int() > 0 {
				return
			}
			if name == "pointerdown" && event.Get("isTrusted").Bool() {
				plot.Call("setPointerCapture", event.Get("pointerId"))
			}
			send(message(event.Get("clientX").Float() - plot.Call("getBoundingClientRect").Get("left").Float()))
		})
	}
	onPlot("pointermove", func(x float64) app.Message { return app.Pointed(x) })
	onPlot("pointerdown", func(x float64) app.Message { return app.Grabbed(x) })
	onPlot("pointerup", func(float64) app.Message { return app.Released(true) })
	onPlot("pointercancel", func(float64) app.Message { return app.Released(false) })
	onPlot("dblclick", func(float64) app.Message { return app.Keyed("Enter") })
	hovered := 0
	listen(main, "pointerover", func(event js.Value) {
		node := 0
		if element, found := within(event, "[data-node]"); found {
			node, _ = strconv.Atoi(data(element, "node")) // several nodes give 0
		}
		if node != hovered {
			hovered = node
			send(app.Hovered(node))
		}
	})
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
		value := field.Get("value").String()
		if field.Get("type").String() == "checkbox" && !field.Get("checked").Bool() {
			value = ""
		}
		send(app.Edited{Name: field.Get("name").String(), Value: value})
	}
	listen(main, "input", edit)
	listen(main, "change", func(event js.Value) {
		edit(event)
		send(app.Settled{Name: event.Get("target").Get("name").String()})
	})
	listen(main, "keydown", func(event js.Value) {
		key := event.Get("key").String()
		moves := strings.HasPrefix(key, "Arrow") || strings.HasPrefix(key, "Page") || key == "Home" || key == "End" || key == "Enter"
		if _, found := within(event, "#plot"); found && moves {
			event.Call("preventDefault")
			send(app.Keyed(key))
		} else if group, found := within(event, "[data-enter]"); found && key == "Enter" && event.Get("target").Call("matches", "input").Bool() {
			send(app.Pressed{Action: data(group, "enter")})
		}
	})

	p.trouble = callback(func(message js.Value) { send(app.Trouble(message.String())) })
	p.boot.Call("watchWidth", callback(func(width js.Value) { send(app.Resized(width.Int())) }))
	files := func(found js.Value) app.Added {
		added := make(app.Added, found.Length())
		for i := range added {
			added[i] = app.NamedFile{Path: found.Index(i).Get("path").String(), Content: newBlob(found.Index(i).Get("file"))}
		}
		return added
	}
	p.boot.Call("watchFiles", callback(func(found js.Value) { send(files(found)) }), callback(func(found js.Value) { send(app.Imported(files(found)[0])) }), p.trouble)
	listen(js.Global(), "beforeunload", func(event js.Value) {
		if p.unsaved {
			event.Call("preventDefault")
		}
	})
}

// data returns an element's data attribute, or "".
func data(element js.Value, name string) string {
	if value := element.Get("dataset").Get(name); value.Truthy() {
		return value.String()
	}
	return ""
}
