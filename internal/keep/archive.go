package keep

import (
	"archive/zip"
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"path"
	"strconv"
	"strings"

	"brainstates/internal/filemap"
)

// Ending is that of a study file's name.
const Ending = ".brainstates"

// IsFile reports whether a name is that of a study file.
func IsFile(name string) bool { return strings.EqualFold(path.Ext(name), Ending) }

// A study file is written without compression. One that was packed again may unpack to mostPacking
// times its size, or to freeBytes if that is more.
const mostPacking, freeBytes = 20, 32 << 20

// Limits on a manifest. Each file takes four of its values.
const mostManifestBytes, mostManifestValues = 128 << 20, 2_000_000

func tooLarge(why string, values ...any) error {
	return fmt.Errorf("It is too large to open: %s. Export it again from brainstates, or unpack it like a zip and add its folder \"files\".", fmt.Sprintf(why, values...))
}

// checkPacking refuses sizes that add up to more than a file of that size may unpack to.
func checkPacking(fileSize int64, sizes []uint64) error {
	left := uint64(max(freeBytes, mostPacking*fileSize))
	for _, size := range sizes {
		if size > left {
			return tooLarge("it unpacks to over %d times its size", mostPacking)
		}
		left -= size
	}
	return nil
}

func (e entry) member() string {
	if e.Path == "" {
		return resultName
	}
	return "files/" + e.Path
}

// Export writes the study as one file, which is a zip.
func (s Study) Export(w io.Writer, memory Memory) error {
	archive, buffer := zip.NewWriter(w), make([]byte, chunkSize)
	add := func(name string, r io.Reader) (uint32, error) {
		sum := crc32.NewIEEE()
		member, err := archive.CreateHeader(&zip.FileHeader{Name: name, ModifiedDate: 1<<5 | 1}) //nolint:staticcheck // Modified would add a time zone
		if err == nil {
			_, err = io.CopyBuffer(io.MultiWriter(member, sum), r, buffer)
		}
		if err != nil {
			return 0, fmt.Errorf("%s: %w", path.Base(name), err)
		}
		return sum.Sum32(), nil
	}
	m, err := s.describe(nil, memory, func(e entry, r io.Reader) (uint32, error) { return add(e.member(), r) })
	if err != nil {
		return err
	}
	packs := 0
	if err := s.Tasks.eachPack(func(data []byte) error {
		packs++
		_, err := add("tasks/"+strconv.Itoa(packs), bytes.NewReader(data))
		return err
	}); err != nil {
		return err
	}
	data, err := json.MarshalIndent(m, "", " ")
	if err == nil {
		_, err = add(manifestName, bytes.NewReader(data))
	}
	return errors.Join(err, archive.Close())
}

// Import undoes [Study.Export]. Its errors follow the file's name.
func Import(ctx context.Context, file filemap.Content, host Host, progress func(done, total int)) (Study, error) {
	archive, err := zip.NewReader(file, file.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no member is ever written to a disk
		return Study{}, fmt.Errorf("It is no whole study file (%w). Copy or export it again.", err)
	}
	members, reader := map[string]*zip.File{}, bufio.NewReaderSize(nil, chunkSize)
	var sizes []uint64
	for _, member := range archive.File {
		members[member.Name], sizes = member, append(sizes, member.UncompressedSize64)
	}
	if err := checkPacking(file.Size(), sizes); err != nil {
		return Study{}, err
	}
	if m := members[manifestName]; m != nil && m.UncompressedSize64 > mostManifestBytes {
		return Study{}, tooLarge("its list of files has over %d MB", mostManifestBytes>>20)
	}
	// A member's reader fails if it goes past its stated size.
	copyTo := func(w io.Writer, name string) error {
		if members[name] == nil {
			return errors.New("it is missing")
		}
		r, err := members[name].Open()
		if err != nil {
			return err
		}
		reader.Reset(r)
		_, err = reader.WriteTo(w)
		return errors.Join(err, r.Close())
	}
	var data bytes.Buffer
	if err := copyTo(&data, manifestName); err != nil {
		return Study{}, damaged(manifestName, err)
	}
	m, err := parseManifest(data.Bytes())
	if err != nil {
		return Study{}, err
	}
	listed := map[string]bool{}
	for _, e := range m.Files {
		if listed[e.Path] || e.Path == "" {
			return Study{}, damaged(manifestName, fmt.Errorf("it names the file %q twice, or without a path", e.Path))
		}
		listed[e.Path] = true
	}
	s, err := m.load(ctx, host, progress, func(w io.Writer, e entry) error { return copyTo(w, e.member()) })
	if err != nil || m.Tasks != s.Tasks.set {
		return s, err
	}
	s.Tasks = NewTasks(host.Build()) // a name from outside is not used for files
	for _, member := range archive.File {
		var data bytes.Buffer
		if strings.HasPrefix(member.Name, "tasks/") && copyTo(&data, member.Name) == nil {
			for k, output := range unpack(data.Bytes()) {
				s.Tasks.Put(k, output)
			}
		}
	}
	return s, nil
}
