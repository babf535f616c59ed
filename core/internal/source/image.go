package source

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
	"regexp"
	"strings"

	"brainstates/core/internal/format/nifti"
	"brainstates/core/internal/input/region"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

var ciftiEnding = regexp.MustCompile(`\.(p|d|pd|dp)(tseries|scalar|label|conn|connseries|connscalar)\.nii$`)

// IsImage reports whether a file is named as a NIfTI volume, or as a run of them.
func IsImage(name string) bool {
	name = strings.TrimSuffix(strings.ToLower(name), ".gz")
	return ending(name) == ".nii" && !ciftiEnding.MatchString(name)
}

// inflater is a file's Sys value that can unpack gzip faster than Go can, as a browser's file does.
type inflater interface{ Inflated() io.Reader }

// stored returns the bytes of a file or of a member of an archive, without holding them.
func (r Ref) stored(env *sched.Env) (_ io.Reader, size int64, _ *Problem) {
	file, member, problem := locate(env, r.Files[0], r.Stamp)
	if problem != nil {
		return nil, 0, problem
	} else if member == nil {
		return io.NewSectionReader(file, 0, file.size), file.size, nil
	}
	stream, problem := openMember(member)
	return stream, int64(member.UncompressedSize64), problem
}

// unpacked returns the bytes of an image, and the most that there can be.
func (r Ref) unpacked(env *sched.Env) (_ io.Reader, most int64, packed bool, _ *Problem) {
	stored, size, problem := r.stored(env)
	if problem != nil {
		return nil, 0, false, problem
	} else if size == 0 {
		return nil, 0, false, notice.EmptyImage()
	}
	buffered := bufio.NewReaderSize(stored, blockSize)
	if magic, _ := buffered.Peek(2); string(magic) != "\x1f\x8b" { // reading on gives any error again
		return buffered, size, false, nil
	}
	stream, err := gzip.NewReader(buffered)
	if err != nil {
		return nil, 0, false, damaged(err)
	}
	return stream, size * mostDeflated, true, nil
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
		if h.done += int64(n); err == nil || errors.Is(err, io.EOF) {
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
func (r Ref) openImage(env *sched.Env, whole bool) (*nifti.Stream, *Problem) {
	from, most, packed, problem := r.unpacked(env)
	if problem != nil {
		return nil, problem
	}
	if info, err := fs.Stat(env.FS, r.Files[0]); err == nil && packed && whole {
		if file, can := info.Sys().(inflater); can {
			from = &hurried{fast: file.Inflated(), sure: from}
		}
	}
	stream, err := nifti.NewStream(from, most)
	return stream, imageProblem(err)
}

func imageProblem(err error) *Problem {
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	if problem, ok := errors.AsType[*Problem](err); ok || err == nil {
		return problem
	} else if corrupt || errors.Is(err, gzip.ErrChecksum) || errors.Is(err, gzip.ErrHeader) {
		return damaged(err)
	}
	return explain[nifti.FormatError, nifti.UnsupportedError](err, "Save it as one .nii or .nii.gz file of real numbers.")
}

// gridOf returns where an image's voxels lie, by its sform or else its qform.
func gridOf(s *nifti.Stream) (_ region.Grid, by string, remarks []*notice.Remark, _ *Problem) {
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
		return grid, "", nil, damaged("its " + by + " gives its voxels no size")
	}
	return grid, by, remarks, nil
}

// Header is the output of Probe.
type Header struct {
	Volumes int
	Problem *Problem `json:",omitempty"`
}

// Probe is the task that reads an image's header.
var Probe = sched.Define("image header", func(_ context.Context, env *sched.Env, in Request) (Header, error) {
	s, problem := in.Ref.openImage(env, false)
	if problem != nil {
		return Header{Problem: problem}, nil
	}
	return Header{Volumes: s.Volumes}, nil
})

// checksum returns the SHA-256 of an atlas's or a map's file, or nothing if it cannot be read.
func (r Ref) checksum(ctx context.Context, env *sched.Env) string {
	stored, _, problem := r.stored(env)
	if problem != nil {
		return ""
	}
	hash := sha256.New()
	if _, err := io.CopyBuffer(hash, stoppable{stored, ctx.Err}, make([]byte, blockSize)); err != nil {
		return ""
	}
	return hex.EncodeToString(hash.Sum(nil))
}
