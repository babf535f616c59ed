//go:build js && wasm

package main

import (
	"strconv"
	"strings"
	"syscall/js"

	"brainstates/app"
)

const degreesPerPixel = 0.5

var arrowTurns = map[string]app.Turned{"ArrowLeft": {Right: -15}, "ArrowRight": {Right: 15}, "ArrowUp": {Down: -15}, "ArrowDown": {Down: 15}}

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
		if turn, turns := arrowTurns[key]; turns && event.Get("target").Call("matches", "[data-turn]").Bool() {
			event.Call("preventDefault")
			send(turn)
		} else if _, found := within(event, "#plot"); found && moves {
			event.Call("preventDefault")
			send(app.Keyed(key))
		} else if group, found := within(event, "[data-enter]"); found && key == "Enter" && event.Get("target").Call("matches", "input").Bool() {
			send(app.Pressed{Action: data(group, "enter")})
		}
	})

	listen(p.document, "keydown", func(event js.Value) {
		key := event.Get("key").String()
		_, typing := within(event, "input, select")
		steps := p.document.Get("body").Get("classList").Call("contains", "presenting").Bool() && !typing && key != "ArrowDown" &&
			!event.Get("defaultPrevented").Bool() && (strings.HasPrefix(key, "Arrow") || strings.HasPrefix(key, "Page"))
		if steps {
			event.Call("preventDefault")
		}
		if steps || key == "Escape" {
			send(app.Shortcut(key))
		}
	})
	var lastX, lastY float64
	for _, name := range []string{"pointerdown", "pointermove"} {
		listen(main, name, func(event js.Value) {
			brain, found := within(event, "[data-turn]")
			if !found || event.Get("buttons").Int() != 1 {
				return
			}
			x, y := event.Get("clientX").Float(), event.Get("clientY").Float()
			if name == "pointermove" {
				send(app.Turned{Right: degreesPerPixel * (x - lastX), Down: degreesPerPixel * (y - lastY)})
			} else if event.Get("isTrusted").Bool() {
				brain.Call("setPointerCapture", event.Get("pointerId"))
			}
			lastX, lastY = x, y
		})
	}
	link := func(js.Value) {
		send(app.Linked(strings.TrimPrefix(js.Global().Get("location").Get("hash").String(), "#")))
	}
	listen(js.Global(), "hashchange", link)
	link(js.Null())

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
