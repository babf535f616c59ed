package format

import (
	"archive/zip"
	"slices"
	"strings"

	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/notice"
)

// readZip reads a workbook or a NumPy archive, or else lists the members.
func readZip(file input) (Content, *notice.Remark) {
	archive, problem := storage.OpenZip(file.Blob)
	if problem != nil {
		return Content{}, problem
	}
	has := func(member string) bool {
		return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Name == member })
	}
	switch {
	case has("xl/workbook.bin"):
		return Content{}, notice.BinaryWorkbook()
	case has("xl/workbook.xml"), storage.Ending(file.name) == ".xlsx":
		return readWorkbook(archive, file.name, file.choices)
	case storage.Ending(file.name) == ".npz":
		return Content{Arrays: numpyArchive(archive)}, nil
	case file.packed:
		return Content{}, notice.NestedArchive()
	}
	members, total := []string{}, 0.0
	for _, f := range archive.File {
		member := storage.MemberPath(f)
		if f.FileInfo().IsDir() || strings.HasSuffix(f.Name, `\`) || strings.Contains("/"+member, "/.") || strings.HasPrefix(member, "__MACOSX/") {
			continue
		}
		members = append(members, member)
		if skipByName(member) == nil || IsImage(member) || IsPairedValues(member) {
			total += float64(f.CompressedSize64)
		}
	}
	slices.Sort(members)
	switch {
	case len(members) == 0:
		return Content{}, notice.EmptyArchive()
	case total > float64(file.Size), len(slices.Compact(slices.Clone(members))) < len(members):
		return Content{}, storage.Damaged("its files overlap or share a name")
	}
	return Content{Members: members}, nil
}

// IsArchive reports whether a file is named as a zip archive of other files.
func IsArchive(name string) bool { return storage.Ending(name) == ".zip" }
