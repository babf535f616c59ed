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
	"regexp"
	"strconv"
	"strings"
	"time"
)

// headerPolicy is what only a header can say: no framing, and no new windows.
// It follows the policy that the page states in its own meta tag.
const headerPolicy = "; frame-ancestors 'none'; sandbox allow-scripts allow-same-origin allow-downloads allow-modals"

var pagePolicy = regexp.MustCompile(`<meta http-equiv="Content-Security-Policy" content="([^"]+)"`)

// packedType is that of the program, which the build has compressed already.
const packedType = "application/octet-stream"

// mimeTypes is fixed here because the system's table differs between machines.
var mimeTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".bin":  packedType,
}

type asset struct {
	mimeType, hash string
	plain, gzipped []byte
}

// handler hands out the site's files.
type handler struct {
	files  map[string]*asset // by URL path
	policy string
}

func newHandler(site fs.FS) (*handler, error) {
	files := map[string]*asset{}
	err := fs.WalkDir(site, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
			return err
		}
		files["/"+name], err = loadAsset(site, name)
		return err
	})
	if err != nil {
		return nil, err
	}
	files["/"] = files["/index.html"]
	if files["/"] == nil {
		return nil, errors.New("this program was built without the page. Build it with make build")
	}
	policy := pagePolicy.FindSubmatch(files["/"].plain)
	if policy == nil {
		return nil, errors.New("the page states no security policy. Build it with make build")
	}
	return &handler{files, string(policy[1]) + headerPolicy}, nil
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
	file := &asset{mimeType: mimeType, hash: fmt.Sprintf("%.12x", sha256.Sum256(data)), plain: data}
	if mimeType == packedType {
		return file, nil
	}
	var gzipped bytes.Buffer
	compressor := gzip.NewWriter(&gzipped)
	_, err = compressor.Write(data)
	err = errors.Join(err, compressor.Close())
	file.gzipped = gzipped.Bytes()
	return file, err
}

func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", h.policy)
	// Where it is known, this stops what a policy cannot: WebRTC, navigation and early connections.
	header.Set("Connection-Allowlist", "(response-origin)")
	header.Set("X-DNS-Prefetch-Control", "off")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "no-referrer")
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		header.Set("Allow", "GET, HEAD")
		http.Error(w, "This server only hands out the page.", http.StatusMethodNotAllowed)
		return
	}
	file, found := h.files[r.URL.Path]
	if !found {
		http.NotFound(w, r)
		return
	}
	// The page names its program by a hash, so that cannot go stale.
	header.Set("Cache-Control", "no-cache")
	if strings.HasPrefix(r.URL.Path, "/assets/") {
		header.Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	body, tag := file.plain, file.hash
	if file.gzipped != nil && acceptsGzip(r.Header.Get("Accept-Encoding")) {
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
