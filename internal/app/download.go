package app

import (
	"bytes"
	"context"
	"path"
	"slices"
	"strings"
	"time"

	"brainstates/core/report"
)

const archiveName = "brainstates.zip"

// longestWork is how long a download is written before the browser gets a turn.
const longestWork = 15 * time.Millisecond

// download saves one of the result's files, or all in one archive.
func (a *App) download(name string, asPicture bool) {
	if !a.finished() {
		return
	}
	r := a.report()
	r.Width = 0 // a saved figure does not depend on the window
	files := append(r.Files(), report.File{Name: archiveName, Write: r.WriteZip})
	at := slices.IndexFunc(files, func(f report.File) bool { return f.Name == name })
	if at < 0 {
		return
	}
	a.saving++
	a.start(&job{}, func(_ context.Context, tell func(func())) {
		out := patientBuffer{rest: a.host.Rest}
		err := files[at].Write(&out)
		tell(func() {
			switch a.saving--; {
			case err != nil:
				a.failure = name + " could not be written: " + err.Error()
			case asPicture:
				a.host.SavePicture(strings.TrimSuffix(path.Base(name), ".svg")+".png", out.data.Bytes())
			default:
				a.host.Save(path.Base(name), out.data.Bytes())
			}
		})
	})
}

// patientBuffer gives the browser its thread back now and then while it is filled.
type patientBuffer struct {
	data   bytes.Buffer
	rest   func()
	rested time.Time
}

func (b *patientBuffer) Write(p []byte) (int, error) {
	if time.Since(b.rested) > longestWork {
		b.rest()
		b.rested = time.Now()
	}
	return b.data.Write(p)
}
