package page

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"

	"brainstates/core/activation"
	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/internal/filemap"
)

// mapping is the page's search for a task's regions.
type mapping struct {
	// fitting is set while the images are read. result is the last one, and shown says that it fills the page.
	fitting *progress
	result  *activation.Result
	shown   bool
	// asked says that the form has been used, so it stays open. refused says why there is no result.
	asked   bool
	refused string
}

var activationFields = fieldsAmong(activation.AllOptions())

// peaksFile is the table of peaks among the page's files.
const peaksFile = "activation-peaks.tsv"

// pressOnActivation handles its buttons, and reports whether it was one.
func (a *App) pressOnActivation(p Pressed) bool {
	m := &a.mapping
	switch {
	case p.Action == "find-activation":
		a.findActivation()
	case p.Action == "show-activation":
		m.shown = m.result != nil
	case p.Action == "close-activation", p.Action == "cancel" && m.fitting != nil:
		a.sideJob.stop()
		m.fitting, m.shown = nil, false
	case m.shown && p.Action == "use-peaks":
		a.usePeaks()
	case m.shown && (p.Action == "download" || p.Action == "download-png"):
		a.downloadAmong(report.Activation{Result: m.result}.Files(), p.Value, p.Action == "download-png")
	default:
		return false
	}
	return true
}

func (a *App) findActivation() {
	if a.cohort == nil || a.phase == Loading || a.phase == Running {
		return
	}
	settings := activation.Defaults()
	options, errs := a.form.withCleaning(a.options)
	errs = append(errs, readOptions(a.form, activationFields, &settings)...)
	if a.mapping.asked = true; errs != nil {
		a.mapping.refused = errs[0].Message
		return
	}
	settings.Mask, options.Pool = a.form["mask"], a.pool
	_, options.TR, _ = a.form.parse() // one that cannot be read is 0
	a.mapping.refused, a.mapping.fitting, a.status = "", &progress{what: "Checking the designs"}, ""
	files := a.files
	a.start(&a.sideJob, func(ctx context.Context, tell func(func())) {
		var found *activation.Result
		due := throttle()
		images, err := activation.Read(ctx, files, slices.Collect(maps.Keys(files)), options)
		if err == nil {
			found, err = images.Run(ctx, settings, func(doing string, share float64) {
				if due() {
					tell(func() { a.mapping.fitting = &progress{what: doing, done: int(1000 * share), total: 1000} })
				}
			})
		}
		tell(func() {
			if a.mapping.fitting = nil; err != nil {
				a.mapping.refused = err.Error()
				return
			}
			a.mapping.result, a.mapping.shown = found, true
		})
	})
}

// usePeaks adds the peaks to the files, and extracts spheres around them.
func (a *App) usePeaks() {
	var table strings.Builder
	for _, file := range (report.Activation{Result: a.mapping.result}).Files() {
		if file.Name == "nodes.tsv" {
			_ = file.Write(&table) // a strings.Builder never fails
		}
	}
	files := maps.Clone(a.files)
	files[peaksFile] = filemap.File{Content: strings.NewReader(table.String()), Version: fmt.Sprintf("%x", sha256.Sum256([]byte(table.String())))}
	a.options.Regions = cohort.Regions{Spheres: peaksFile, Radius: a.options.Regions.Radius}
	a.form.showRegions(a.options.Regions)
	a.read(files, nil)
}
