package storage

import (
	"archive/zip"
	"errors"
	"io"
	"path"
	"strings"
	"unicode/utf8"

	"brainstates/core/internal/notice"

	"golang.org/x/text/encoding/charmap"
)

func OpenZip(file Blob) (*zip.Reader, *notice.Remark) {
	archive, err := zip.NewReader(file, file.Size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is ever written to those paths
		return nil, Damaged(err)
	}
	if len(archive.File) > maxMembers {
		return nil, notice.TooManyMembers(len(archive.File), maxMembers)
	}
	return archive, nil
}

// MemberPath returns a member's name as a clean relative path.
func MemberPath(f *zip.File) string {
	name := f.Name
	if !utf8.ValidString(name) {
		name, _ = charmap.CodePage437.NewDecoder().String(name) // every byte has a letter there
	}
	return strings.TrimPrefix(path.Clean("/"+strings.ReplaceAll(name, `\`, "/")), "/")
}

func OpenMember(f *zip.File) (io.Reader, *notice.Remark) {
	switch {
	case f.Flags&1 != 0:
		return nil, notice.Encrypted()
	case f.Method != zip.Store && f.Method != zip.Deflate:
		return nil, notice.UnknownPacking(int(f.Method))
	case f.UncompressedSize64/MostDeflated > f.CompressedSize64 || f.UncompressedSize64 > 1<<50:
		return nil, Damaged("its stated size is impossible")
	}
	stream, err := f.Open()
	if err != nil {
		return nil, Damaged(err)
	}
	return stream, nil
}

func Unzip(f *zip.File) (Blob, *notice.Remark) {
	if f.UncompressedSize64 > maxUnpacked {
		return Blob{}, tooLarge()
	}
	// A result's numbers never pack this well, so it is refused unread.
	const freeJSON, mostPacking = 32 << 20, 50
	if Ending(f.Name) == ".json" && f.UncompressedSize64 > max(freeJSON, mostPacking*f.CompressedSize64) {
		return Blob{}, notice.PackedTooWell(mostPacking)
	}
	stream, problem := OpenMember(f)
	if problem != nil {
		return Blob{}, problem
	}
	// Reading to the end checks the size and the checksum.
	data, err := io.ReadAll(stream)
	if err != nil {
		return Blob{}, Damaged(err)
	}
	return inMemory(data), nil
}
