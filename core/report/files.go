package report

import (
	"archive/zip"
	"compress/flate"
	"io"
	"strings"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/step"
)

// File is one of the files that a result is saved as. Its Name is a relative path with forward
// slashes, of which in a report no user's text is part.
type File = exhibit.File

// Files returns result.json, report.html, index.html, and the result's tables, figures and files
// for other programs. Each is made only when it is written. They hold no folder path,
// and quote nothing from a file that was not used.
func (r Report) Files() []File {
	if r.Numbered {
		r.Result, _ = step.Numbered(r.Result)
	} else {
		r.Result = step.Exported(r.Result)
	}
	files := []File{
		{Name: "result.json", Write: r.Result.WriteJSON},
		{Name: "report.html", Write: r.writePage},
		exhibit.TextFile("figures/timeline.svg", Timeline{Result: r.Result}.SVG),
	}
	if r.Result.Boundaries != nil {
		files = append(files, exhibit.TextFile("figures/changes.svg", Story{Result: r.Result}.SVG))
	}
	files = append(files, records(r.view())...)
	for _, s := range step.All() {
		if s.Files != nil {
			files = append(files, s.Files(r.view())...)
		}
	}
	sections := append(r.Sections(), Section{Exhibits: []Exhibit{r.Summary()}})
	for _, section := range sections {
		for _, e := range section.Exhibits {
			if strings.HasSuffix(e.File, ".svg") {
				files = append(files, exhibit.TextFile(e.File, e.Markup))
			}
		}
	}
	files = withSidecars(files, r.Result.Version)
	return append(files, index(files, sections))
}

// WriteKey writes what the numbers of a [Report.Numbered] export stand for, whether or not
// that is set: a tab-separated table with the columns number, original and sha256. It
// undoes the numbering, so it is never among [Report.Files], and should be kept apart from them.
func (r Report) WriteKey(w io.Writer) error {
	_, names := step.Numbered(r.Result)
	return names.WriteKey(w)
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
		header := &zip.FileHeader{Name: file.Name, Method: zip.Deflate, ModifiedDate: 1<<5 | 1} //nolint:staticcheck // Modified would add a time zone
		entry, err := archive.CreateHeader(header)
		if err == nil {
			err = file.Write(entry)
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}
