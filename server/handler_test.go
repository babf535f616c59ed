package main

import (
	"compress/gzip"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/fstest"
)

const page = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'" />`

func request(t *testing.T, method, target string, header ...string) *httptest.ResponseRecorder {
	t.Helper()
	h, err := newHandler(fstest.MapFS{
		"index.html": {Data: []byte(page)}, ".gitkeep": {},
		"assets/1.bin": {Data: []byte("program")}, "service-worker.js": {},
	})
	if err != nil {
		t.Fatal(err)
	}
	r, w := httptest.NewRequest(method, target, nil), httptest.NewRecorder()
	for i := 0; i < len(header); i += 2 {
		r.Header.Set(header[i], header[i+1])
	}
	if h.ServeHTTP(w, r); w.Header().Get("Content-Security-Policy") != "default-src 'none'"+headerPolicy || w.Header().Get("Connection-Allowlist") == "" {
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
		{"GET", "/assets/1.bin", 200, "application/octet-stream", "immutable"},
		{"GET", "/service-worker.js", 200, "text/javascript", "no-cache"},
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
	packed := request(t, "GET", "/", "Accept-Encoding", "br, gzip;q=0.5")
	reader, err := gzip.NewReader(packed.Body)
	if err != nil {
		t.Fatal(err)
	}
	if body, _ := io.ReadAll(reader); string(body) != page || packed.Header().Get("Content-Encoding") != "gzip" {
		t.Errorf("got %q, %v", body, packed.Header())
	}
	plain := request(t, "GET", "/", "Accept-Encoding", "gzip; q=0")
	if plain.Body.String() != page || plain.Header().Get("ETag") == packed.Header().Get("ETag") {
		t.Errorf("got %q, %v", plain.Body, plain.Header())
	}
	if w := request(t, "GET", "/", "If-None-Match", plain.Header().Get("ETag")); w.Code != http.StatusNotModified {
		t.Errorf("got %d", w.Code)
	}
}

func TestTheProgramIsNotCompressedTwice(t *testing.T) {
	if w := request(t, "GET", "/assets/1.bin", "Accept-Encoding", "gzip"); w.Body.String() != "program" || w.Header().Get("Content-Encoding") != "" {
		t.Errorf("got %q, %v", w.Body, w.Header())
	}
}

func TestAPageWithoutAPolicyIsNotServed(t *testing.T) {
	if _, err := newHandler(fstest.MapFS{"index.html": {}}); err == nil || !strings.Contains(err.Error(), "no security policy") {
		t.Errorf("got %v", err)
	}
}

func TestABuildWithoutThePageSaysSo(t *testing.T) {
	if _, err := newHandler(fstest.MapFS{}); err == nil || !strings.Contains(err.Error(), "make build") {
		t.Errorf("got %v", err)
	}
}
