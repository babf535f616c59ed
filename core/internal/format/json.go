package format

import (
	"path"

	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/notice"
)

func isTruth(name string) bool { return path.Base(name) == sidefile.TruthFile }

func readTruthFile(file input) (Content, *notice.Remark) {
	data, err := file.Head(maxTextBytes)
	if err != nil {
		return Content{}, storage.Unreadable(err)
	}
	return ofSide(sidefile.ReadTruth(data))
}

func readSidecar(file input) (Content, *notice.Remark) { return ofSide(sidefile.ReadJSON(file.Blob)) }
