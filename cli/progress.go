package main

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// bar is a progress bar that shows only on a terminal.
type bar struct{ drawn *progressbar.ProgressBar }

func newBar(w io.Writer, title string) bar {
	if file, ok := w.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
		return bar{}
	}
	return bar{progressbar.NewOptions(1000,
		progressbar.OptionSetWriter(w), progressbar.OptionSetDescription(title), progressbar.OptionSetWidth(30),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())}
}

// show ignores errors, as close does: a bar that cannot be drawn is no reason to stop.
func (b bar) show(done, total int) {
	if b.drawn != nil {
		_ = b.drawn.Set(999 * done / total)
	}
}

func (b bar) describe(title string) {
	if b.drawn != nil && b.drawn.State().Description != title {
		b.drawn.Describe(title)
	}
}

func (b bar) close() {
	if b.drawn != nil {
		_ = b.drawn.Finish()
	}
}
