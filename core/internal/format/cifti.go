package format

import (
	"regexp"
	"strings"

	"brainstates/core/internal/format/cifti"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
)

func readCifti(file input) (Content, *notice.Remark) {
	read, err := cifti.Read(file, file.Size)
	if err != nil {
		return Content{}, Explain[cifti.FormatError, cifti.UnsupportedError](
			err,
			"Make a parcellated series with wb_command -cifti-parcellate, or save the time series as .tsv.",
		)
	}
	return Content{
		Series: &timeseries.Series{Frames: read.Frames, Nodes: read.Nodes, Names: read.Names, Values: read.Values, TR: read.TR, Start: read.Start, Reading: "CIFTI parcellated series"},
	}, nil
}

var ciftiEnding = regexp.MustCompile(`\.(p|d|pd|dp)(tseries|scalar|label|conn|connseries|connscalar)\.nii$`)

// IsImage reports whether a file is named as a NIfTI volume, or as a run of them.
func IsImage(name string) bool {
	name = strings.TrimSuffix(strings.ToLower(name), ".gz")
	if isTimeCourses(name) {
		return false
	}
	return storage.Ending(name) == ".hdr" || (storage.Ending(name) == ".nii" && !ciftiEnding.MatchString(name))
}

// IsPairedValues reports whether a file is named as the .img of a pair, for which its .hdr stands.
func IsPairedValues(name string) bool {
	return storage.Ending(strings.TrimSuffix(name, ".gz")) == ".img"
}

func isCifti(_ string, head []byte) bool { return cifti.Sniff(head) }

func isOtherCifti(name string) bool {
	return storage.Ending(name) == ".nii" && ciftiEnding.MatchString(name) && !strings.HasSuffix(name, ".ptseries.nii")
}
