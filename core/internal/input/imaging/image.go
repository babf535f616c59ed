package imaging

import (
	"bufio"
	"compress/flate"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"

	"brainstates/core/internal/format"
	"brainstates/core/internal/format/nifti"
	"brainstates/core/internal/input/region"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// inflater is a file's Sys value that can unpack gzip faster than Go can, as a browser's file does.
type inflater interface{ Inflated() io.Reader }

// storedBytes returns the bytes of a file or of a member of an archive, without holding them.
func storedBytes(name, stamp string, env *sched.Env) (_ io.Reader, size int64, _ *notice.Remark) {
	file, member, problem := storage.Locate(env, name, stamp)
	if problem != nil {
		return nil, 0, problem
	} else if member == nil {
		return io.NewSectionReader(file, 0, file.Size), file.Size, nil
	}
	stream, problem := storage.OpenMember(member)
	return stream, int64(member.UncompressedSize64), problem
}

// unpacked returns the bytes of an image, and the most that there can be.
func unpacked(name, stamp string, env *sched.Env) (_ io.Reader, most int64, packed bool, _ *notice.Remark) {
	stored, size, problem := storedBytes(name, stamp, env)
	if problem != nil {
		return nil, 0, false, problem
	} else if size == 0 {
		return nil, 0, false, notice.EmptyImage()
	}
	buffered := bufio.NewReaderSize(stored, storage.BlockSize)
	if magic, _ := buffered.Peek(2); string(magic) != "\x1f\x8b" { // reading on gives any error again
		return buffered, size, false, nil
	}
	stream, err := gzip.NewReader(buffered)
	if err != nil {
		return nil, 0, false, storage.Damaged(err)
	}
	return stream, size * storage.MostDeflated, true, nil
}

// hurried reads from a fast stream, and from a sure one of the same bytes if that fails. A browser's
// refuses a gzip file of several parts, and does not say what is wrong with a damaged one.
type hurried struct {
	fast, sure io.Reader
	done       int64
}

func (h *hurried) Read(into []byte) (int, error) {
	if h.fast != nil {
		n, err := h.fast.Read(into)
		h.done += int64(n)
		if err == nil || errors.Is(err, io.EOF) {
			return n, err
		}
		h.fast = nil
		if _, err := io.CopyN(io.Discard, h.sure, h.done); err != nil || n > 0 {
			return n, err
		}
	}
	return h.sure.Read(into)
}

// openImage starts on an image. whole says that all of it will be read.
func openImage(r source.Ref, env *sched.Env, whole bool) (*nifti.Stream, *notice.Remark) {
	from, most, packed, problem := unpacked(r.Files[0], r.Stamp, env)
	if problem != nil {
		return nil, problem
	}
	if name, isHeader := storage.PairedValues(r.Files[0]); isHeader {
		values, size, _, problem := unpacked(name, r.Stamp, env)
		if problem != nil {
			return nil, problem
		}
		joined, err := nifti.Join(from, values)
		if err != nil {
			return nil, imageProblem(err)
		}
		from, most, packed = joined, most+size+4, false
	}
	if info, err := fs.Stat(env.FS, r.Files[0]); err == nil && packed && whole {
		if file, can := info.Sys().(inflater); can {
			from = &hurried{fast: file.Inflated(), sure: from}
		}
	}
	stream, err := nifti.NewStream(from, most)
	return stream, imageProblem(err)
}

func imageProblem(err error) *notice.Remark {
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	if problem, ok := errors.AsType[*notice.Remark](err); ok || err == nil {
		return problem
	} else if corrupt || errors.Is(err, gzip.ErrChecksum) || errors.Is(err, gzip.ErrHeader) {
		return storage.Damaged(err)
	}
	return format.Explain[nifti.FormatError, nifti.UnsupportedError](err, "Save it as one .nii or .nii.gz file of real numbers.")
}

// gridOf returns where an image's voxels lie, by its sform or else its qform.
func gridOf(s *nifti.Stream) (_ region.Grid, by string, remarks []*notice.Remark, _ *notice.Remark) {
	sform, hasSform := s.Sform()
	qform, hasQform := s.Qform()
	affine, by := region.Affine(sform), "sform"
	switch {
	case !hasSform && !hasQform:
		return region.Grid{}, "", nil, notice.NoAffine()
	case !hasSform:
		affine, by = qform, "qform"
	case hasQform && affine.Determinant()*(*region.Affine)(&qform).Determinant() < 0:
		remarks = append(remarks, notice.AffinesDisagree())
	}
	grid, sound := region.NewGrid(s.Grid, affine)
	if !sound {
		return grid, "", nil, storage.Damaged("its " + by + " gives its voxels no size")
	}
	return grid, by, remarks, nil
}

// Header is the output of Probe.
type Header struct {
	Volumes int
	// Matrix says that it has only two dimensions.
	Matrix  bool           `json:",omitempty"`
	Problem *notice.Remark `json:",omitempty"`
	// The rest places its voxels in space and time. Unplaced says why they have no place.
	Shape    [3]int
	Affine   region.Affine
	Space    int // NIfTI's code
	TR       float64
	Remarks  []*notice.Remark `json:",omitempty"`
	Unplaced *notice.Remark   `json:",omitempty"`
}

// Probe is the task that reads an image's header.
var Probe = sched.Define("image header", func(_ context.Context, env *sched.Env, in source.Request) (Header, error) {
	s, problem := openImage(in.Ref, env, false)
	if problem != nil {
		return Header{Problem: problem}, nil
	}
	header := Header{Volumes: s.Volumes, Matrix: len(s.Shape) == 2, Shape: s.Grid, Space: s.Space(), TR: s.TR()}
	grid, _, remarks, unplaced := gridOf(s)
	if header.Remarks, header.Unplaced = remarks, unplaced; unplaced == nil {
		header.Affine = grid.ToSpace
	}
	return header, nil
})

// checksum returns the SHA-256 of an atlas's or a map's file, or nothing if it cannot be read.
func checksum(r source.Ref, ctx context.Context, env *sched.Env) string {
	hash, names := sha256.New(), r.Files[:1:1]
	if values, isHeader := storage.PairedValues(names[0]); isHeader {
		names = append(names, values)
	}
	for _, name := range names {
		stored, _, problem := storedBytes(name, r.Stamp, env)
		if problem != nil {
			return ""
		}
		if _, err := io.CopyBuffer(hash, storage.Stoppable{Reader: stored, Stopped: ctx.Err}, make([]byte, storage.BlockSize)); err != nil {
			return ""
		}
	}
	return hex.EncodeToString(hash.Sum(nil))
}
