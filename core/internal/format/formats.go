package format

import (
	"bytes"
	"slices"
	"strings"

	"brainstates/core/internal/format/npy"
	"brainstates/core/internal/notice"
)

// format is a kind of file. A file has it if any of the first four fields says so.
type format struct {
	endings []string // in lower case
	named   func(name string) bool
	magic   string
	sniff   func(name string, head []byte) bool

	// Either it has a reader, or it is passed over unopened, with the remark of skip.
	read reader
	skip func() *notice.Remark
}

type reader func(input) (Content, *notice.Remark)

// formats lists all that are known. The first that fits a file is taken, and any other file is read as text.
var formats []format

// The table is filled here, since the reader of archives consults it.
func init() {
	formats = []format{
		{endings: strings.Fields(".bak .tmp .swp .asv .lnk .pyc ~ zone.identifier"), named: isLitter, skip: notice.Litter},
		{endings: []string{".dtseries.nii"}, skip: notice.DenseCifti},
		{named: IsImage, skip: notice.ImageBesideSeries},
		{named: isOtherCifti, skip: notice.OtherCifti},
		{named: IsPairedValues, skip: notice.ImageBesideSeries},
		{endings: strings.Fields(".brik .head .mgz"), skip: notice.OtherImageFormat},
		{endings: strings.Fields(".md .rst .html .pdf .svg .png .jpg .jpeg .gif .log .docx .pptx .bib .tex"), skip: notice.NoTimeSeries},
		{endings: strings.Fields(".py .m .r .sh .ipynb .yaml .yml .toml .edge .fsf .bval .bvec .gii .x5"), named: isTransform, skip: notice.NoTimeSeries},
		{endings: strings.Fields(".netcc .niml.dset .con .fts .grp .grid .aff12.1d .xmat.1d .lta .tfm"), skip: notice.NoTimeSeries},
		{magic: "/annex/objects/", sniff: isPointer, read: refuse(notice.ContentNotFetched)},
		{magic: "#Insight Transform", sniff: isDesign, read: refuse(notice.NoTimeSeries)},

		notRead("Old Excel workbooks (.xls)", ".xls"),
		notRead("OpenDocument spreadsheets", ".ods"),
		notRead("Numbers spreadsheets", ".numbers"),
		notRead("Tar archives", ".tar", ".tgz"),
		notRead("7-Zip archives", ".7z"),
		notRead("RAR archives", ".rar"),
		notRead("Files packed with bzip2", ".bz2"),
		notRead("Files packed with xz", ".xz"),
		notRead("Plain HDF5 files", ".h5", ".hdf5"),
		notRead("Python pickles", ".pkl", ".pickle"),
		notRead("R data files", ".rds", ".rdata"),
		notRead("Parquet files", ".parquet"),
		notRead("SPSS files", ".sav"),
		{magic: gzipMagic, read: refuse(notice.CompressedTwice)},
		{magic: "\xd0\xcf\x11\xe0", read: refuse(notice.OldWorkbook)},

		{endings: []string{".zip", ".npz", ".xlsx"}, magic: "PK\x03\x04", read: readZip},
		{endings: []string{".npy"}, magic: npy.Magic, read: readNumpy},
		{sniff: isMatlab, read: readMatlab},
		{named: isTimeCourses, read: readTimeCourses},
		{endings: []string{".nii"}, sniff: isCifti, read: readCifti},
		{named: isTruth, read: readTruthFile},
		{endings: []string{".json"}, read: readSidecar},
		{endings: []string{".xml"}, read: readAtlasXML},
		{magic: "# Created by Octave", read: refuse(notice.OctaveText)},
	}
}

// notRead returns a format that may well hold time series, and has no reader.
func notRead(what notice.Phrase, endings ...string) format {
	return format{endings: endings, read: refuse(func() *notice.Remark { return notice.UnreadFormat(what) })}
}

func refuse(why func() *notice.Remark) reader {
	return func(input) (Content, *notice.Remark) { return Content{}, why() }
}

func (f format) isNamed(name string) bool {
	lower := strings.ToLower(name)
	hasEnding := slices.ContainsFunc(f.endings, func(end string) bool { return strings.HasSuffix(lower, end) })
	return hasEnding || (f.named != nil && f.named(name))
}

func (f format) begins(name string, head []byte) bool {
	return (f.magic != "" && bytes.HasPrefix(head, []byte(f.magic))) || (f.sniff != nil && f.sniff(name, head))
}

// skipByName passes over the files that need not be opened.
func skipByName(name string) *notice.Remark {
	name = strings.ToLower(strings.TrimSuffix(name, ".gz"))
	for _, f := range formats {
		if f.skip != nil && f.isNamed(name) {
			return f.skip()
		}
	}
	return nil
}

// MayHoldSeries reports whether a file's name leaves it open that it holds time series.
func MayHoldSeries(name string) bool { return skipByName(name) == nil }

func readerOf(name string, head []byte) reader {
	for _, f := range formats {
		if f.read != nil && (f.isNamed(name) || f.begins(name, head)) {
			return f.read
		}
	}
	return readTextFile
}
