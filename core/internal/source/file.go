package source

import (
	"bytes"
	"path"
	"strings"

	"brainstates/core/internal/cifti"
	"brainstates/core/internal/delimited"
	"brainstates/core/internal/mat"
	"brainstates/core/internal/npy"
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
	guesses   []string // about a side file
}

func ending(name string) string { return strings.ToLower(path.Ext(name)) }

// unreadFormats are formats that may well hold time series, by file name ending.
var unreadFormats = map[string]string{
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
		return unrelated("Dense CIFTI series are not read. Average them into parcels with wb_command -cifti-parcellate.")
	case IsImage(name):
		return unrelated("Images are not read beside time series, unless you choose regions for them.")
	case end == ".nii" && !strings.HasSuffix(name, ".ptseries.nii"):
		return unrelated("It is named as a CIFTI file that holds no parcellated series.")
	case end == ".img", end == ".hdr", end == ".brik", end == ".head", end == ".mgz":
		return unrelated("Images are read only as NIfTI in one file. Convert it to .nii or .nii.gz.")
	case end != "" && strings.Contains(unrelatedEndings, " "+end+" "), end == ".h5" && strings.Contains(name, "_xfm"):
		return unrelated("It is no time series.")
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
		return content{}, &Problem{Message: "It is empty. Save it again, or leave it out.", Empty: true}
	case unreadFormats[end] != "":
		return content{}, refuse("", "%s cannot be read. Unpack it, or save the time series as .tsv, .csv, .xlsx, .mat or .npy.", unreadFormats[end])
	case begins("\x1f\x8b"):
		return content{}, refuse("", "It is compressed twice. Unpack it once.")
	case begins("\xd0\xcf\x11\xe0"):
		return content{}, refuse("", "Workbooks with a password, or in Excel’s old format, cannot be read. Save it as a plain .xlsx or .csv.")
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
		return content{}, refuse("", "A text file may have at most %d MB. Save it as .npy.", maxTextBytes>>20)
	}
	data, err := file.head(file.size)
	if err != nil {
		return content{}, unreadable(err)
	}
	if path.Base(name) == TruthFile {
		return readTruth(data)
	}
	if bytes.HasPrefix(data, []byte("# Created by Octave")) {
		return content{}, refuse("", "Octave’s text format cannot be read. Save it with save -v7.")
	}
	table, err := delimited.Parse(data, ref.Choices.Encoding)
	if err != nil {
		return content{}, refuse("", "It is neither text nor any other format that is read. Save the time series as .tsv or .csv in UTF-8, or as .xlsx, .mat or .npy.")
	}
	return readText(table, name, ref.Choices)
}
