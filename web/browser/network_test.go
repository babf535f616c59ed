//go:build browser

package browser

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
)

// watch records the requests of a page and of its workers.
type watch struct {
	*tab
	workers map[string]context.Context

	mu   sync.Mutex
	urls []string
}

func (p *tab) watchRequests() *watch {
	w := &watch{tab: p, workers: map[string]context.Context{}}
	w.listen(p.ctx)
	w.attach()
	return w
}

func (w *watch) listen(ctx context.Context) {
	events := chromedp.Events(ctx, network.RequestWillBeSent)
	go func() {
		for event, err := range events {
			if err != nil {
				return
			}
			// These two name memory of the tab itself.
			if url := event.Request.URL; !strings.HasPrefix(url, "blob:") && !strings.HasPrefix(url, "data:") {
				w.mu.Lock()
				w.urls = append(w.urls, url)
				w.mu.Unlock()
			}
		}
	}()
}

// attach listens to each worker, which the page's listener does not hear, and
// returns them. Call it again after a cancel, which replaces workers.
func (w *watch) attach() (alive []context.Context) {
	w.Helper()
	cores := eval[int](w.tab, "navigator.hardwareConcurrency")
	for len(alive) < min(cores, 2) || len(alive) > cores { // the others start on demand
		alive = nil
		for _, info := range must(chromedp.Targets(w.ctx))(w) {
			if info.Type != "worker" || info.URL == "" {
				continue
			}
			if !strings.HasPrefix(info.URL, "blob:") {
				w.Fatalf("a worker was started from %s", info.URL)
			}
			id := string(info.TargetID)
			if w.workers[id] == nil {
				ctx, stop := chromedp.NewContext(w.ctx, chromedp.WithTargetID(info.TargetID), chromedp.WithDetachOnCancel())
				w.Cleanup(stop)
				if chromedp.Do(ctx) != nil {
					continue // it was being terminated
				}
				w.workers[id] = ctx
				w.listen(ctx)
			}
			alive = append(alive, w.workers[id])
		}
	}
	return alive
}

// expectSilence fails if any request was even tried. It proves that one would have been seen,
// by having the page and each worker try one, which the lock must refuse.
func (w *watch) expectSilence() {
	w.Helper()
	senders := append(w.attach(), w.ctx)
	probe := w.url + "?" + lockCheck
	// Not fetch, of which the browser reports nothing once it is refused.
	try := "new Promise(done => { const r = new XMLHttpRequest(); r.onloadend = () => done(r.status); r.open('GET', '" + probe + "'); r.send() })"
	for _, ctx := range senders {
		if status := must(chromedp.Run(ctx, chromedp.Evaluate[int](try, chromedp.EvalAwaitPromise)))(w); status != 0 {
			w.Errorf("a request was answered with status %d", status)
		}
	}
	for w.ctx.Err() == nil {
		w.mu.Lock()
		seen := slices.Clone(w.urls)
		w.mu.Unlock()
		if len(seen) >= len(senders) {
			if !slices.Equal(seen, slices.Repeat([]string{probe}, len(senders))) {
				w.Errorf("requests after loading: %q", seen)
			}
			return
		}
		eval[bool](w.tab, "new Promise(done => setTimeout(done, 25, true))")
	}
}
