// Brainstates-server hands out the brainstates page, which is embedded in it. It
// accepts no data: the analysis runs in the visitor's browser.
package main

import (
	"embed"
	"flag"
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"os"
	"time"

	"brainstates/internal/version"
)

// site is filled by "make build".
//
//go:embed all:site
var site embed.FS

func main() {
	addr := flag.String("addr", "127.0.0.1:8080", "the `host:port` to listen on; port 0 picks a free one")
	tellVersion := flag.Bool("version", false, "print the release, and exit")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if *tellVersion {
		fmt.Println("brainstates-server", version.Number)
		return
	}
	fmt.Fprintln(os.Stderr, "brainstates-server:", serve(*addr))
	os.Exit(1)
}

func serve(addr string) error {
	files, err := fs.Sub(site, "site")
	if err != nil {
		return err
	}
	handler, err := newHandler(files)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", addr)
	if err != nil {
		return fmt.Errorf("%w. Choose another address with --addr", err)
	}
	fmt.Printf("brainstates is at http://%s/\n", listener.Addr())
	server := &http.Server{Handler: handler, ReadTimeout: 10 * time.Second, IdleTimeout: time.Minute}
	return server.Serve(listener)
}
