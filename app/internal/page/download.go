package page

import (
	"bytes"
	"context"
	"io"
	"path"
	"slices"
	"strings"
	"time"

	"brainstates/core/report"
	"brainstates/internal/keep"
)

const archiveName, keyName = "brainstates.zip", "key.tsv"

// longestWork is how long a download is written before the browser gets a turn.
const longestWork = 15 * time.Millisecond

// download saves one of the result's files, or all in one archive.
func (a *App) download(name string, asPicture bool) {
	if !a.finished() {
		return
	}
	r := a.report()
	r.Width = 0 // a saved figure does not depend on the window
	isRun := a.result.Individual != nil && name == a.runPage(r).File
	r.Numbered = a.form["numbered"] != ""
	if isRun || path.Dir(name) == "figures/sheets" { // whose numbers follow the export's order of runs
		name = path.Join(path.Dir(name), path.Base(a.runPage(r).File))
	}
	files := append(r.Files(), report.File{Name: archiveName, Write: r.WriteZip}, report.File{Name: keyName, Write: r.WriteKey})
	at := slices.IndexFunc(files, func(f report.File) bool { return f.Name == name })
	if at < 0 {
		return
	}
	a.save(files[at], asPicture, func() {
		if slices.Contains([]string{archiveName, "result.json", "report.html"}, name) {
			a.kept.downloaded = r.Result
		}
	})
}

// downloadSeries saves what was extracted from the images.
func (a *App) downloadSeries() {
	if read := a.plan().cohort; read != nil {
		a.save(report.File{Name: "timeseries.zip", Write: func(w io.Writer) error { return report.Zip(w, report.Series(read)) }}, false, func() {})
	}
}

func (a *App) save(file report.File, asPicture bool, saved func()) {
	name := file.Name
	a.saving++
	a.start(&job{}, func(_ context.Context, tell func(func())) {
		var picture bytes.Buffer
		holder := keep.NewHolder(a.host)
		var out io.Writer = holder
		if asPicture {
			out = &picture
		}
		err := file.Write(&patient{Writer: out, rest: a.host.Rest})
		tell(func() {
			switch a.saving--; {
			case err != nil:
				a.failure = name + " could not be written: " + err.Error()
			case asPicture:
				a.host.SavePicture(strings.TrimSuffix(path.Base(name), ".svg")+".png", picture.Bytes())
			default:
				a.host.Save(path.Base(name), holder.Content())
				saved()
			}
		})
	})
}

// patient gives the browser its thread back now and then while it is written to.
type patient struct {
	io.Writer
	rest   func()
	rested time.Time
}

func (w *patient) Write(p []byte) (int, error) {
	if time.Since(w.rested) > longestWork {
		w.rest()
		w.rested = time.Now()
	}
	return w.Writer.Write(p)
}
