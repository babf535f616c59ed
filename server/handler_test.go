package main

import (
	"compress/gzip"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

func request(t *testing.T, method, target string, header ...string) *httptest.ResponseRecorder {
	t.Helper()
	h, err := newHandler(fstest.MapFS{
		"index.html": {Data: []byte("page")}, ".gitkeep": {},
		"assets/1/a.wasm": {Data: []byte("program")}, "assets/1/a.js": {}, "assets/1/a.css": {},
	})
	if err != nil {
		t.Fatal(err)
	}
	r, w := httptest.NewRequest(method, target, nil), httptest.NewRecorder()
	for i := 0; i < len(header); i += 2 {
		r.Header.Set(header[i], header[i+1])
	}
	if h.ServeHTTP(w, r); w.Header().Get("Content-Security-Policy") != policy {
		t.Errorf("%s %s has no policy", method, target)
	}
	return w
}

func TestResponses(t *testing.T) {
	for _, c := range []struct {
		method, target  string
		status          int
		mimeType, cache string
	}{
		{"GET", "/", 200, "text/html", "no-cache"},
		{"HEAD", "/index.html?x", 200, "text/html", "no-cache"},
		{"GET", "/assets/1/a.wasm", 200, "application/wasm", "immutable"},
		{"GET", "/assets/1/a.js", 200, "text/javascript", "immutable"},
		{"GET", "/assets/1/a.css", 200, "text/css", "immutable"},
		{"GET", "/assets/", 404, "text/plain", ""},
		{"GET", "/.gitkeep", 404, "text/plain", ""},
		{"GET", "/../main.go", 404, "text/plain", ""},
		{"POST", "/", 405, "text/plain", ""},
		{"PUT", "/index.html", 405, "text/plain", ""},
	} {
		w := request(t, c.method, c.target)
		if w.Code != c.status || !strings.HasPrefix(w.Header().Get("Content-Type"), c.mimeType) ||
			!strings.HasSuffix(w.Header().Get("Cache-Control"), c.cache) || (c.method == "HEAD" && w.Body.Len() > 0) {
			t.Errorf("%+v: got %d, %v", c, w.Code, w.Header())
		}
	}
}

func TestCompressionAndRevalidation(t *testing.T) {
	packed := request(t, "GET", "/assets/1/a.wasm", "Accept-Encoding", "br, gzip;q=0.5")
	reader, err := gzip.NewReader(packed.Body)
	if err != nil {
		t.Fatal(err)
	}
	if body, _ := io.ReadAll(reader); string(body) != "program" || packed.Header().Get("Content-Encoding") != "gzip" {
		t.Errorf("got %q, %v", body, packed.Header())
	}
	plain := request(t, "GET", "/assets/1/a.wasm", "Accept-Encoding", "gzip; q=0")
	if plain.Body.String() != "program" || plain.Header().Get("ETag") == packed.Header().Get("ETag") {
		t.Errorf("got %q, %v", plain.Body, plain.Header())
	}
	if w := request(t, "GET", "/assets/1/a.wasm", "If-None-Match", plain.Header().Get("ETag")); w.Code != http.StatusNotModified {
		t.Errorf("got %d", w.Code)
	}
}

func TestPolicyNamesNoOtherOriginAndThePageRepeatsIt(t *testing.T) {
	if !strings.HasPrefix(policy, "default-src 'none';") || strings.ContainsAny(policy, "*./") || strings.Contains(policy, "http") {
		t.Error(policy)
	}
	page, err := os.ReadFile("../web/src/index.html")
	if shared, _, _ := strings.Cut(policy, "; frame-ancestors"); err != nil || !strings.Contains(string(page), `content="`+shared+`"`) {
		t.Errorf("the page's meta tag differs from the header (%v)", err)
	}
}

func TestABuildWithoutThePageSaysSo(t *testing.T) {
	if _, err := newHandler(fstest.MapFS{}); err == nil || !strings.Contains(err.Error(), "make build") {
		t.Errorf("got %v", err)
	}
}
