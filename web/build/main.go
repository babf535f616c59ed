// Build assembles the static site OUT/site and the single file OUT/brainstates.html:
//
//	go run ./web/build SOURCES PARTS OUT
//
// SOURCES is web/src, and PARTS holds what the Makefile has compiled, bundled and packed.
// The page holds its scripts and styles, and names the program by its hash, so no cache
// can mix two versions. The single file is the same page with the program inside.
package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"text/template"
)

// loadingPolicy holds until web/src/lock.js adds a stricter one. It takes the hashes of the
// script and the style, and the page's own origin where there is a program to fetch.
// Requests for data: are allowed so that the lock's check passes only under the lock.
const loadingPolicy = "default-src 'none'; script-src '%[1]s' 'wasm-unsafe-eval'; style-src '%[2]s'; " +
	"worker-src %[3]sblob:; connect-src %[3]sdata:; img-src data:; manifest-src data:; base-uri 'none'; form-action 'none'"

// markup matches what would end an inline script or style early, or keep it from ending.
var markup = regexp.MustCompile(`(?i)</script|</style|<!--`)

// page fills index.html.
type page struct {
	Version, Policy       string
	Style, Script, Worker string
	Program, Integrity    string // the packed program's URL and hash
	Size                  int    // its bytes once unpacked
}

func main() {
	if len(os.Args) != 4 {
		log.Fatal("usage: build SOURCES PARTS OUT")
	}
	if err := build(os.Args[1], os.Args[2], os.Args[3]); err != nil {
		log.Fatal(err)
	}
}

func build(sources, parts, out string) error {
	var errs []error
	all := sha256.New()
	all.Write([]byte(loadingPolicy))
	read := func(folder, name string) string {
		data, err := os.ReadFile(filepath.Join(folder, name))
		errs = append(errs, err)
		all.Write([]byte(integrity(string(data))))
		return string(data)
	}
	inline := func(name string) string {
		text := read(parts, name)
		if found := markup.FindString(text); found != "" {
			errs = append(errs, fmt.Errorf("%s cannot go into the page: it holds %q", name, found))
		}
		return text
	}
	packed, serviceWorker := read(parts, "brainstates.wasm.br"), read(sources, "service-worker.js")
	p := page{
		Style: inline("style.css"), Script: inline("boot.js"), Worker: inline("worker.js"),
		Integrity: integrity(packed), Size: len(read(parts, "brainstates.wasm")),
	}
	index, err := template.New("index.html").Parse(read(sources, "index.html"))
	if err := errors.Join(append(errs, err)...); err != nil {
		return err
	}
	p.Version = fmt.Sprintf("%.6x", all.Sum(nil))

	// Some hosts refuse a name that ends in .br, and some unpack it.
	program := fmt.Sprintf("assets/%.6x.wasm.bin", sha256.Sum256([]byte(packed)))
	return errors.Join(
		write(filepath.Join(out, "site", program), []byte(packed)),
		write(filepath.Join(out, "site/service-worker.js"), []byte(serviceWorker)),
		p.write(filepath.Join(out, "site/index.html"), index, program, "'self' "),
		p.write(filepath.Join(out, "brainstates.html"), index, "data:application/octet-stream;base64,"+base64.StdEncoding.EncodeToString([]byte(packed)), ""))
}

func (p page) write(name string, index *template.Template, program, origin string) error {
	p.Program, p.Policy = program, fmt.Sprintf(loadingPolicy, integrity(p.Script), integrity(p.Style), origin)
	var html bytes.Buffer
	if err := index.Execute(&html, p); err != nil {
		return err
	}
	return write(name, html.Bytes())
}

// integrity returns a hash in the form that policies and fetch take.
func integrity(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}

func write(name string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	return os.WriteFile(name, data, 0o666)
}
