// Build assembles the static site from the files that it is given:
//
//	go run ./web/build OUT INDEX [NAME=]FILE...
//
// The files go into a folder below OUT/assets that is named by a hash of them all,
// and INDEX is made to point there. So browsers may cache them for good, and never
// mix two versions.
package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
)

func main() {
	if len(os.Args) < 4 {
		log.Fatal("usage: build OUT INDEX [NAME=]FILE...")
	}
	if err := build(os.Args[1], os.Args[2], os.Args[3:]); err != nil {
		log.Fatal(err)
	}
}

func build(out, indexFile string, assets []string) error {
	files, all := map[string][]byte{}, sha256.New()
	for _, asset := range assets {
		name, file, renamed := strings.Cut(asset, "=")
		if !renamed {
			name, file = filepath.Base(asset), asset
		}
		data, err := os.ReadFile(file)
		if err != nil {
			return err
		}
		files[name] = data
		all.Write(fmt.Appendf(nil, "%s %x\n", name, sha256.Sum256(data)))
	}
	folder := fmt.Sprintf("assets/%.6x/", all.Sum(nil))
	if err := os.MkdirAll(filepath.Join(out, folder), 0o777); err != nil {
		return err
	}
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(out, folder, name), data, 0o666); err != nil {
			return err
		}
	}
	index, err := os.ReadFile(indexFile)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(out, "index.html"), bytes.ReplaceAll(index, []byte(`"assets/`), []byte(`"`+folder)), 0o666)
}
