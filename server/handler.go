package main

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"strconv"
	"strings"
	"time"
)

// policy allows no other origin. Workers come from blob: URLs, so they inherit
// it. web/src/index.html repeats what a meta tag can say, for hosts that send no
// headers; only a header can forbid framing and new windows.
const policy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:; connect-src 'self'; " +
	"style-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; " +
	"frame-ancestors 'none'; sandbox allow-scripts allow-same-origin allow-downloads allow-modals"

// mimeTypes is fixed here because the system's table differs between machines.
var mimeTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".wasm": "application/wasm",
}

type asset struct {
	mimeType, hash string
	plain, gzipped []byte
}

// handler maps URL paths to the site's files.
type handler map[string]*asset

func newHandler(site fs.FS) (handler, error) {
	h := handler{}
	err := fs.WalkDir(site, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
			return err
		}
		h["/"+name], err = loadAsset(site, name)
		return err
	})
	if h["/"] = h["/index.html"]; err == nil && h["/"] == nil {
		err = errors.New("this program was built without the page. Build it with make build")
	}
	return h, err
}

func loadAsset(site fs.FS, name string) (*asset, error) {
	mimeType, known := mimeTypes[path.Ext(name)]
	if !known {
		return nil, fmt.Errorf("%s has no known MIME type", name)
	}
	data, err := fs.ReadFile(site, name)
	if err != nil {
		return nil, err
	}
	var gzipped bytes.Buffer
	compressor := gzip.NewWriter(&gzipped)
	_, err = compressor.Write(data)
	err = errors.Join(err, compressor.Close())
	return &asset{mimeType, fmt.Sprintf("%.12x", sha256.Sum256(data)), data, gzipped.Bytes()}, err
}

func (h handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", policy)
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "no-referrer")
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		header.Set("Allow", "GET, HEAD")
		http.Error(w, "This server only hands out the page.", http.StatusMethodNotAllowed)
		return
	}
	file, found := h[r.URL.Path]
	if !found {
		http.NotFound(w, r)
		return
	}
	// The page names its assets by a hash of them all, so only it can go stale.
	header.Set("Cache-Control", "no-cache")
	if strings.HasPrefix(r.URL.Path, "/assets/") {
		header.Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	body, tag := file.plain, file.hash
	if acceptsGzip(r.Header.Get("Accept-Encoding")) {
		body, tag = file.gzipped, tag+"-gzip"
		header.Set("Content-Encoding", "gzip")
	}
	header.Set("Content-Type", file.mimeType)
	header.Set("ETag", strconv.Quote(tag))
	header.Set("Vary", "Accept-Encoding")
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(body))
}

func acceptsGzip(accepted string) bool {
	for coding := range strings.SplitSeq(strings.ToLower(strings.ReplaceAll(accepted, " ", "")), ",") {
		if name, weight, weighted := strings.Cut(coding, ";q="); name == "gzip" {
			q, _ := strconv.ParseFloat(weight, 64) // a malformed weight refuses
			return !weighted || q > 0
		}
	}
	return false
}
