package source

import (
	"bytes"
	"path"
	"strings"

	"brainstates/core/internal/format/cifti"
	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/format/mat"
	"brainstates/core/internal/format/npy"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// content is what one file holds: a series, or arrays that may be some, or a side file.
type content struct {
	series    *Series
	arrays    *container
	members   []string // of an archive
	confounds *confounds
	side      Side
	parts     int // the number of runs, where none is picked out
	cube      bool
	stored    blob // the file as it is stored
	// variables are the arrays or sheets that could be chosen.
	variables []string
	remarks   []*notice.Remark // about a side file
}

func ending(name string) string { return strings.ToLower(path.Ext(name)) }

// unreadFormats are formats that may well hold time series, by file name ending.
var unreadFormats = map[string]notice.Phrase{
	".xls": "Old Excel workbooks (.xls)", ".ods": "OpenDocument spreadsheets", ".numbers": "Numbers spreadsheets",
	".tar": "Tar archives", ".tgz": "Tar archives", ".7z": "7-Zip archives", ".rar": "RAR archives", ".bz2": "Files packed with bzip2", ".xz": "Files packed with xz",
	".h5": "Plain HDF5 files", ".hdf5": "Plain HDF5 files", ".pkl": "Python pickles", ".pickle": "Python pickles",
	".rds": "R data files", ".rdata": "R data files", ".parquet": "Parquet files", ".sav": "SPSS files",
}

// unrelatedEndings are those of files that never hold time series.
const unrelatedEndings = " .md .rst .html .pdf .svg .png .jpg .jpeg .gif .log .py .m .r .sh .ipynb .docx .pptx .yaml .yml .toml .xml .edge .bib .tex .fsf .bval .bvec .gii .x5 "

// IsArchive reports whether a file is named as a zip archive of other files.
func IsArchive(name string) bool { return ending(name) == ".zip" }

// MayHoldSeries reports whether a file's name leaves it open that it holds time series.
func MayHoldSeries(name string) bool { return skipByName(name) == nil }

// skipByName passes over the files that need not be opened.
func skipByName(name string) *Problem {
	name = strings.ToLower(strings.TrimSuffix(name, ".gz"))
	switch end := ending(name); {
	case strings.HasSuffix(name, ".dtseries.nii"):
		return notice.DenseCifti()
	case IsImage(name):
		return notice.ImageBesideSeries()
	case end == ".nii" && !strings.HasSuffix(name, ".ptseries.nii"):
		return notice.OtherCifti()
	case end == ".img", end == ".hdr", end == ".brik", end == ".head", end == ".mgz":
		return notice.OtherImageFormat()
	case end != "" && strings.Contains(unrelatedEndings, " "+end+" "), end == ".h5" && strings.Contains(name, "_xfm"):
		return notice.NoTimeSeries()
	}
	return nil
}

// readFile reads one file of a Ref, by its first bytes where they tell its format.
func readFile(env *sched.Env, name string, ref Ref) (content, *Problem) {
	if problem := skipByName(name); problem != nil {
		return content{}, problem
	}
	stored, problem := open(env, name, ref.Stamp)
	if problem != nil {
		return content{}, problem
	}
	file := stored
	head, err := file.head(520)
	if err == nil && bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		if file, problem = gunzip(file); problem != nil {
			return content{}, problem
		}
		head, err = file.head(520)
	}
	if err != nil {
		return content{}, unreadable(err)
	}
	got, problem := decode(file, head, strings.TrimSuffix(name, ".gz"), ref)
	got.stored = stored
	return got, problem
}

func decode(file blob, head []byte, name string, ref Ref) (content, *Problem) {
	end, begins := ending(name), func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case file.size == 0:
		return content{}, notice.EmptyFile()
	case unreadFormats[end] != "":
		return content{}, notice.UnreadFormat(unreadFormats[end])
	case begins("\x1f\x8b"):
		return content{}, notice.CompressedTwice()
	case begins("\xd0\xcf\x11\xe0"):
		return content{}, notice.OldWorkbook()
	case begins("PK\x03\x04"), end == ".zip", end == ".npz", end == ".xlsx":
		return readZip(file, name, ref)
	case begins(npy.Magic), end == ".npy":
		return readNumpy(file)
	case mat.Sniff(head), end == ".mat" && bytes.IndexByte(head, 0) >= 0:
		return readMatlab(file, ref.Choices)
	case cifti.Sniff(head), end == ".nii":
		return readCifti(file)
	case end == ".json" && path.Base(name) != TruthFile:
		return readJSON(file)
	case file.size > maxTextBytes:
		return content{}, notice.TextTooLarge(maxTextBytes >> 20)
	}
	data, err := file.head(file.size)
	if err != nil {
		return content{}, unreadable(err)
	}
	if path.Base(name) == TruthFile {
		return readTruth(data)
	}
	if bytes.HasPrefix(data, []byte("# Created by Octave")) {
		return content{}, notice.OctaveText()
	}
	table, err := delimited.Parse(data, ref.Choices.Encoding)
	if err != nil {
		return content{}, notice.UnknownFormat()
	}
	return readText(table, "Text separated by "+table.Separator(), name, ref.Choices)
}
