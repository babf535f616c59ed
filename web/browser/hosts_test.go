//go:build browser

package browser

import (
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"brainstates/internal/testkit"
)

// host serves on loopback, and records what it is asked and how much it sends.
type host struct {
	*httptest.Server
	sent atomic.Int64 // bytes of bodies

	mu    sync.Mutex
	asked []string
}

type countingWriter struct {
	http.ResponseWriter
	sent *atomic.Int64
}

func (w countingWriter) Write(data []byte) (int, error) {
	w.sent.Add(int64(len(data)))
	return w.ResponseWriter.Write(data)
}

func newHost(t testing.TB, handler http.Handler) *host {
	h := &host{}
	h.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h.mu.Lock()
		h.asked = append(h.asked, r.URL.RequestURI())
		h.mu.Unlock()
		handler.ServeHTTP(countingWriter{w, &h.sent}, r)
	}))
	t.Cleanup(h.Close)
	return h
}

// requests returns the requests so far whose path or query holds the text.
func (h *host) requests(text string) []string {
	h.mu.Lock()
	defer h.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(h.asked), func(uri string) bool { return !strings.Contains(uri, text) })
}

// ourHost is the built server, behind a proxy that changes nothing.
func ourHost(t testing.TB) *host {
	return newHost(t, httputil.NewSingleHostReverseProxy(must(url.Parse(serve(t)))(t)))
}

// plainHost is the poorest static host: it sends no policy, compresses nothing, and says nothing about caching.
func plainHost(t testing.TB, dir string) *host {
	return newHost(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name := r.URL.Path
		if strings.HasSuffix(name, "/") {
			name += "index.html"
		}
		data, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			http.NotFound(w, r)
			return
		}
		if strings.HasSuffix(name, ".js") {
			w.Header().Set("Content-Type", "text/javascript")
		}
		_, _ = w.Write(data) // the browser may have left
	}))
}

func singleFile(t testing.TB) string { return "file://" + testkit.Root(t, "dist/brainstates.html") }

// copySite puts the built site into a folder, and returns the folder.
func copySite(t testing.TB, dir string) string {
	if err := os.CopyFS(dir, os.DirFS(testkit.Root(t, "dist/site"))); err != nil {
		t.Fatal(err)
	}
	return dir
}

// edit replaces what the pattern matches in a file, and fails if that is nothing.
func edit(t *testing.T, file, pattern, replacement string) {
	t.Helper()
	text, expression := string(must(os.ReadFile(file))(t)), regexp.MustCompile(pattern)
	if !expression.MatchString(text) {
		t.Fatalf("%s does not hold %s", file, pattern)
	}
	write(t, file, expression.ReplaceAllLiteralString(text, replacement))
}

// breakLock takes a page's first policy out, and puts the script in place of the lock.
// The product has no such switch.
func breakLock(t *testing.T, file, script string) {
	t.Helper()
	edit(t, file, `<meta http-equiv="Content-Security-Policy"[^>]*>`, "")
	edit(t, file, `\bseal\(\);`, script)
}
