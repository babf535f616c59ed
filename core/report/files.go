package report

import (
	"archive/zip"
	"compress/flate"
	"io"
	"slices"
	"strings"

	"brainstates/core/internal/figure"
)

// File is one of the files that a result is saved as.
type File struct {
	// Name is a relative path with forward slashes. In a report, no user's text is part of it.
	Name  string
	Write func(io.Writer) error
}

func textFile(name string, build func() string) File {
	return File{name, func(w io.Writer) error {
		_, err := io.WriteString(w, build())
		return err
	}}
}

// Files returns result.json, report.html, and the result's tables, figures and files
// for other programs. Each is made only when it is written. They hold no folder path,
// and quote nothing from a file that was not used.
func (r Report) Files() []File {
	if r.Numbered {
		r.Result = newNumbering(r.Result).result
	} else {
		r.Result = discreet(r.Result)
	}
	files := append([]File{{"result.json", r.Result.WriteJSON}, {"report.html", r.writePage}}, r.tables()...)
	files = append(files, textFile("figures/timeline.svg", Timeline{Result: r.Result}.SVG))
	exhibits := slices.Concat(r.Changes(), r.Networks(), r.EachRun(), r.Comparison())
	for i := 0; i < len(r.Result.Runs) && r.Result.Individual != nil; i++ {
		exhibits = append(exhibits, Report{Result: r.Result, Width: r.Width}.Run(i)) // the runs are in their final order
	}
	for _, part := range r.parts() {
		exhibits = append(exhibits, part.Overview()...)
		for _, s := range figure.Fitted(part.Result) {
			exhibits = append(exhibits, part.State(s)...)
		}
	}
	for i := range r.Result.Contrasts {
		exhibits = append(exhibits, r.Contrast(i)...)
	}
	for _, e := range exhibits {
		if strings.HasSuffix(e.File, ".svg") {
			files = append(files, textFile(e.File, e.Markup))
		}
	}
	return slices.Concat(files, r.viewerFiles(), r.OfSegments().viewerFiles(), r.OfPatterns().viewerFiles())
}

// WriteZip writes all files as one archive.
func (r Report) WriteZip(w io.Writer) error { return Zip(w, r.Files()) }

// Zip writes the files as one archive.
func Zip(w io.Writer, files []File) error {
	archive := zip.NewWriter(w)
	deflater, err := flate.NewWriter(nil, flate.BestSpeed)
	if err != nil {
		return err
	}
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		deflater.Reset(w)
		return deflater, nil
	})
	for _, file := range files {
		// The format's first day, since no output holds a time.
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: file.Name, Method: zip.Deflate, ModifiedDate: 1<<5 | 1}) //nolint:staticcheck // Modified would add a time zone
		if err == nil {
			err = file.Write(entry)
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}
