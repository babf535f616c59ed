package source

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"path"
	"strings"

	"brainstates/core/internal/delimited"
	"brainstates/core/internal/npy"
)

// content is what one file holds: one of the fields before the guesses is set.
type content struct {
	series  *Series
	planes  int // a three-dimensional array's number of runs
	events  []Event
	truth   *Truth
	places  *Places
	result  bool     // the result.json of an analysis
	guesses []string // about a side file
}

// wholeFile asks readFile for the file's content, not for one run of an array.
const wholeFile = -1

const smallFile = 1 << 20

// unreadFormats are formats that may well hold time series, by file name ending.
var unreadFormats = map[string]string{
	".mat": "MATLAB files", ".xlsx": "Excel workbooks", ".xls": "Excel workbooks", ".ods": "Spreadsheets",
	".npz": "NumPy archives", ".zip": "Archives", ".tar": "Archives", ".gz": "Compressed files",
	".nii": "NIfTI and CIFTI files", ".h5": "HDF5 files", ".hdf5": "HDF5 files",
}

// unrelatedEndings are those of files that never hold time series.
const unrelatedEndings = " .md .rst .html .pdf .svg .png .jpg .jpeg .gif .log .py .m .r .sh .ipynb .docx .yaml .yml .toml .edge "

func readFile(fsys fs.FS, name string, plane int, choices Choices) (content, *Problem) {
	ending := strings.ToLower(path.Ext(name))
	if format, found := unreadFormats[ending]; found {
		return content{}, refuse("", "%s cannot be read. Unpack or save the time series as a .tsv, .csv or .npy file.", format)
	}
	if strings.Contains(unrelatedEndings, " "+ending+" ") {
		return content{}, unrelated("It is no time series.")
	}
	file, err := fsys.Open(name)
	if err != nil {
		return content{}, unreadable(err)
	}
	defer func() { _ = file.Close() }() // it was only read
	info, err := file.Stat()
	if err != nil {
		return content{}, unreadable(err)
	}
	// Each read is slow in a browser, so a small file is taken in one.
	at, ok := file.(io.ReaderAt)
	if size := info.Size(); size <= smallFile || !ok {
		data := make([]byte, min(size, maxTextBytes))
		if _, err := io.ReadFull(file, data); err != nil {
			return content{}, unreadable(err)
		}
		at = bytes.NewReader(data)
	}
	magic := make([]byte, len(npy.Magic))
	if n, _ := at.ReadAt(magic, 0); string(magic[:n]) == npy.Magic || ending == ".npy" {
		return readArray(at, info.Size(), plane, choices)
	}
	if ending == ".json" && path.Base(name) != TruthFile {
		return sniffJSON(at)
	}
	if info.Size() > maxTextBytes {
		return content{}, refuse("", "A text file may have at most %d MB. Save it as .npy.", maxTextBytes>>20)
	}
	data := make([]byte, info.Size())
	if n, err := at.ReadAt(data, 0); n < len(data) {
		return content{}, unreadable(err)
	}
	if path.Base(name) == TruthFile {
		return readTruth(data)
	}
	return readText(data, ending, choices)
}

// sniffJSON tells a result.json by its first keys, in our order or sorted.
func sniffJSON(file io.ReaderAt) (content, *Problem) {
	head := make([]byte, 4096)
	n, _ := file.ReadAt(head, 0) // a shorter file is as good
	has := func(key string) bool { return bytes.Contains(head[:n], []byte(`"`+key+`"`)) }
	if has("change_points") || (has("format") && has("settings")) {
		return content{result: true}, nil
	}
	return content{}, unrelated("It is no time series.")
}

// checksum returns the SHA-256 of a file in hexadecimal.
func checksum(fsys fs.FS, name string) (string, *Problem) {
	file, err := fsys.Open(name)
	if err != nil {
		return "", unreadable(err)
	}
	defer func() { _ = file.Close() }() // it was only read
	hash := sha256.New()
	if _, err := io.Copy(hash, bufio.NewReaderSize(struct{ io.Reader }{file}, smallFile/4)); err != nil {
		return "", unreadable(err)
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

func unreadable(err error) *Problem {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return refuse("", "It cannot be read (%v). Check that it is in place, and add it again.", err)
}

func readText(data []byte, ending string, choices Choices) (content, *Problem) {
	table, err := delimited.Parse(data)
	if err != nil {
		return content{}, refuse("", "It is neither text nor a .npy file. Save the time series as .tsv or .csv in UTF-8, or as .npy.")
	}
	if len(table.Rows) == 0 {
		return content{}, refuse("", "It is empty. Save it again, or leave it out.")
	}
	header := table.Cells(table.Rows[0])
	_, placed := placeColumns(header)
	switch {
	case column(header, "onset") >= 0 && column(header, "duration") >= 0:
		return readEvents(table)
	case placed, ending == ".node":
		return readPlaces(table, placed)
	case column(header, "participant_id") == 0:
		return content{}, unrelated("It lists participants, and is no time series.")
	case column(header, "frame") == 0 && (column(header, "group") == 1 || column(header, "cde") == 2):
		return content{}, unrelated("It seems to hold the results of an analysis, not a time series.")
	case ending != ".tsv" && ending != ".csv" && isProse(table):
		return content{}, unrelated("It holds text, not a time series.")
	}
	series, problem := readTable(table, choices)
	return content{series: series}, problem
}

// column returns where a header has the name, in any case, or -1.
func column(header []string, name string) int {
	for i, cell := range header {
		if strings.EqualFold(strings.ReplaceAll(cell, " ", "_"), name) {
			return i
		}
	}
	return -1
}

// isProse reports whether every row is mostly words.
func isProse(table *delimited.Table) bool {
	for _, row := range table.Rows {
		if cells := table.Cells(row); 2*count(cells, delimited.Text) < len(cells) {
			return false
		}
	}
	return true
}

func count(cells []string, want delimited.Content) int {
	n := 0
	for _, cell := range cells {
		if _, got := delimited.Number(cell); got == want {
			n++
		}
	}
	return n
}
