package source

import (
	"archive/zip"
	"errors"
	"io"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"brainstates/core/internal/notice"

	"golang.org/x/text/encoding/charmap"
)

func openZip(file blob) (*zip.Reader, *Problem) {
	archive, err := zip.NewReader(file, file.size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is ever written to those paths
		return nil, damaged(err)
	}
	if len(archive.File) > maxMembers {
		return nil, notice.TooManyMembers(len(archive.File), maxMembers)
	}
	return archive, nil
}

// memberPath returns a member's name as a clean relative path.
func memberPath(f *zip.File) string {
	name := f.Name
	if !utf8.ValidString(name) {
		name, _ = charmap.CodePage437.NewDecoder().String(name) // every byte has a letter there
	}
	return strings.TrimPrefix(path.Clean("/"+strings.ReplaceAll(name, `\`, "/")), "/")
}

// readZip reads a workbook or a NumPy archive, or else lists the members.
func readZip(file blob, name string, ref Ref) (content, *Problem) {
	archive, problem := openZip(file)
	if problem != nil {
		return content{}, problem
	}
	has := func(member string) bool {
		return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Name == member })
	}
	switch {
	case has("xl/workbook.bin"):
		return content{}, notice.BinaryWorkbook()
	case has("xl/workbook.xml"), ending(name) == ".xlsx":
		return readWorkbook(archive, name, ref.Choices)
	case ending(name) == ".npz":
		return content{arrays: numpyArchive(archive)}, nil
	case strings.Contains(ref.Files[0], InArchive), ending(ref.Files[0]) == ".gz":
		return content{}, notice.NestedArchive()
	}
	members, total := []string{}, 0.0
	for _, f := range archive.File {
		member := memberPath(f)
		if f.FileInfo().IsDir() || strings.Contains("/"+member, "/.") || strings.HasPrefix(member, "__MACOSX/") {
			continue
		}
		if members = append(members, member); skipByName(member) == nil || IsImage(member) {
			total += float64(f.CompressedSize64)
		}
	}
	slices.Sort(members)
	switch {
	case len(members) == 0:
		return content{}, notice.EmptyArchive()
	case total > float64(file.size), len(slices.Compact(slices.Clone(members))) < len(members):
		return content{}, damaged("its files overlap or share a name")
	}
	return content{members: members}, nil
}

func openMember(f *zip.File) (io.Reader, *Problem) {
	switch {
	case f.Flags&1 != 0:
		return nil, notice.Encrypted()
	case f.Method != zip.Store && f.Method != zip.Deflate:
		return nil, notice.UnknownPacking(int(f.Method))
	case f.UncompressedSize64/mostDeflated > f.CompressedSize64 || f.UncompressedSize64 > 1<<50:
		return nil, damaged("its stated size is impossible")
	}
	stream, err := f.Open()
	if err != nil {
		return nil, damaged(err)
	}
	return stream, nil
}

func unzip(f *zip.File) (blob, *Problem) {
	if f.UncompressedSize64 > maxUnpacked {
		return blob{}, tooLarge()
	}
	stream, problem := openMember(f)
	if problem != nil {
		return blob{}, problem
	}
	// Reading to the end checks the size and the checksum.
	data, err := io.ReadAll(stream)
	if err != nil {
		return blob{}, damaged(err)
	}
	return inMemory(data), nil
}
