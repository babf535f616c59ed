package storage

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// Limits on packed files.
const (
	maxMembers  = 1_000_000 // of an archive
	maxUnpacked = 600 << 20 // bytes of one compressed file
)

// InArchive stands between the path of a zip file and that of a member. No other path has it.
const InArchive = "//"

// PairedValues returns the name of the .img that goes with a .hdr.
func PairedValues(header string) (values string, isHeader bool) {
	for _, endings := range pairEndings {
		if stem, found := strings.CutSuffix(header, endings[0]); found {
			return stem + endings[1], true
		}
	}
	return "", false
}

// StandingFor returns the .hdr that goes with an .img, and any other name as it is.
func StandingFor(name string) string {
	for _, endings := range pairEndings {
		if stem, found := strings.CutSuffix(name, endings[1]); found {
			return stem + endings[0]
		}
	}
	return name
}

var pairEndings = [][2]string{{".hdr", ".img"}, {".HDR", ".IMG"}, {".hdr.gz", ".img.gz"}}

// Outer returns the files that hold these, which may be members of archives or the headers of pairs.
func Outer(files []string) (outer []string) {
	for _, name := range files {
		name, _, _ = strings.Cut(name, InArchive)
		outer = append(outer, name)
		if values, isHeader := PairedValues(name); isHeader {
			outer = append(outer, values)
		}
	}
	return slices.Compact(outer)
}

// Blob is the bytes of a file.
type Blob struct {
	io.ReaderAt
	Size int64
}

func inMemory(data []byte) Blob { return Blob{bytes.NewReader(data), int64(len(data))} }

// Head returns up to that many of the first bytes.
func (b Blob) Head(most int64) ([]byte, error) {
	data := make([]byte, min(b.Size, most))
	_, err := io.ReadFull(io.NewSectionReader(b, 0, b.Size), data)
	return data, err
}

func (b Blob) Checksum() (string, error) {
	hash := sha256.New()
	_, err := io.CopyBuffer(hash, io.NewSectionReader(b, 0, b.Size), make([]byte, min(b.Size+1, BlockSize)))
	return hex.EncodeToString(hash.Sum(nil)), err
}

// BlockSize is the least that is read at once, since each read is slow in a browser.
const BlockSize = 256 << 10

// onDemand reads a file without holding it open, so that a worker can keep it from task to task.
type onDemand struct {
	env   *sched.Env
	name  string
	size  int64
	from  int64
	block []byte
}

func (f *onDemand) ReadAt(into []byte, offset int64) (n int, err error) {
	if offset < 0 || offset >= f.size {
		return 0, io.EOF
	}
	if len(into) >= BlockSize {
		return f.read(into, offset)
	}
	if end := min(offset+int64(len(into)), f.size); offset < f.from || end > f.from+int64(len(f.block)) {
		f.from = max(min(offset, f.size-BlockSize), 0)
		f.block = make([]byte, min(BlockSize, f.size))
		if n, err := f.read(f.block, f.from); n < len(f.block) {
			f.block = nil
			return 0, err
		}
	}
	n = copy(into, f.block[offset-f.from:])
	if n < len(into) {
		return n, io.EOF
	}
	return n, nil
}

func (f *onDemand) read(into []byte, offset int64) (_ int, err error) {
	defer func() { err = withoutPath(err) }()
	file, err := f.env.FS.Open(f.name)
	if err != nil {
		return 0, err
	}
	defer func() { _ = file.Close() }() // it was only read
	if at, ok := file.(io.ReaderAt); ok {
		return at.ReadAt(into, offset)
	}
	if _, err := io.CopyN(io.Discard, file, offset); err != nil {
		return 0, err
	}
	return io.ReadFull(file, into)
}

// Open returns a file or a member of an archive. The stamp tells that archive from any other.
func Open(env *sched.Env, name, stamp string) (Blob, *notice.Remark) {
	file, member, problem := Locate(env, name, stamp)
	if member != nil {
		return Unzip(member)
	}
	return file, problem
}

// Locate is like open, and leaves a member packed.
func Locate(env *sched.Env, name, stamp string) (Blob, *zip.File, *notice.Remark) {
	outer, member, inside := strings.Cut(name, InArchive)
	info, err := fs.Stat(env.FS, outer)
	if err != nil {
		return Blob{}, nil, Unreadable(err)
	}
	file := Blob{&onDemand{env: env, name: outer, size: info.Size()}, info.Size()}
	if !inside {
		return file, nil, nil
	}
	members, err := sched.Keep(env, "archive", sched.Key("archive").Text("path", outer).Text("stamp", stamp), func() (map[string]*zip.File, error) {
		archive, problem := OpenZip(file)
		if problem != nil {
			return nil, problem
		}
		members := map[string]*zip.File{}
		for _, f := range archive.File {
			members[MemberPath(f)] = f
		}
		return members, nil
	})
	if err != nil || members[member] == nil {
		return Blob{}, nil, notice.ArchiveChanged()
	}
	return Blob{}, members[member], nil
}

// OpenOnce is like [Open] outside any task.
func OpenOnce(fsys fs.FS, name string) (Blob, *notice.Remark) {
	return Open(sched.NewEnv(fsys), name, "")
}

// Stream returns the bytes from the first on, until the context ends.
func (b Blob) Stream(ctx context.Context) io.Reader {
	return bufio.NewReaderSize(Stoppable{io.NewSectionReader(b, 0, b.Size), ctx.Err}, BlockSize)
}

// Stoppable is a reader that fails once Stopped does.
type Stoppable struct {
	io.Reader
	Stopped func() error
}

func (s Stoppable) Read(into []byte) (int, error) {
	if err := s.Stopped(); err != nil {
		return 0, err
	}
	return s.Reader.Read(into[:min(len(into), BlockSize)])
}

// withoutPath returns the cause of a file system's error, since notices are exported.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return withoutPath(pathErr.Err)
	}
	return err
}

func Unreadable(err error) *notice.Remark {
	return notice.Unreadable(withoutPath(err).Error())
}

func Damaged(why any) *notice.Remark { return notice.Damaged(fmt.Sprint(why)) }

func tooLarge() *notice.Remark {
	return notice.UnpacksTooLarge(maxUnpacked >> 20)
}

// MostDeflated is how many bytes one of a deflated stream can stand for.
const MostDeflated = 1040

func Gunzip(file Blob) (Blob, *notice.Remark) {
	unpack := func(into io.Writer) *notice.Remark {
		stream, err := gzip.NewReader(io.NewSectionReader(file, 0, file.Size))
		if err != nil {
			return Damaged(err)
		}
		if n, err := io.Copy(into, io.LimitReader(stream, maxUnpacked+1)); err != nil {
			return Damaged(err)
		} else if n > maxUnpacked {
			return tooLarge()
		}
		return nil
	}
	// The size that it states may be false, so one that could be too large is measured first.
	if file.Size*MostDeflated > maxUnpacked {
		if problem := unpack(io.Discard); problem != nil {
			return Blob{}, problem
		}
	}
	var data bytes.Buffer
	var stated [4]byte
	_, _ = file.ReadAt(stated[:], file.Size-4) // it is only a hint
	data.Grow(int(min(int64(binary.LittleEndian.Uint32(stated[:])), file.Size*20, maxUnpacked)) + bytes.MinRead)
	problem := unpack(&data)
	return inMemory(data.Bytes()), problem
}

func Ending(name string) string { return strings.ToLower(path.Ext(name)) }
