// Manual adds the pages for users to a WebAssembly program, as HTML in a custom section:
//
//	go run ./web/manual DOCS PROGRAM OUT
//
// web/src/manual.js shows them. Inside the program they are packed with it, and need no request.
package main

import (
	"encoding/binary"
	"errors"
	"log"
	"os"
	"slices"
)

func main() {
	if len(os.Args) != 4 {
		log.Fatal("usage: manual DOCS PROGRAM OUT")
	}
	manual, renderErr := render(os.DirFS(os.Args[1]))
	program, readErr := os.ReadFile(os.Args[2])
	if err := errors.Join(renderErr, readErr); err != nil {
		log.Fatal(err)
	}
	if err := os.WriteFile(os.Args[3], append(program, customSection("manual", manual)...), 0o666); err != nil {
		log.Fatal(err)
	}
}

// customSection has the id 0, its size, its name's size, its name and its content.
func customSection(name, content string) []byte {
	body := append(binary.AppendUvarint(nil, uint64(len(name))), name+content...)
	return slices.Concat([]byte{0}, binary.AppendUvarint(nil, uint64(len(body))), body)
}
