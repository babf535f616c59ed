package mat

import (
	"bytes"
	"compress/flate"
	"compress/zlib"
	"errors"
	"io"
)

// maxDeflateRatio is the most that deflate can shrink anything: 258 bytes to 2 bits.
const maxDeflateRatio = 1032

// A stream reads forwards through the file, or through one inflated variable.
type stream struct {
	reader io.Reader
	at     int64
}

func (f *File) streamAt(at int64) *stream {
	return &stream{io.NewSectionReader(f.source, at, f.size-at), at}
}

func (s *stream) read(p []byte) error {
	n, err := io.ReadFull(s.reader, p)
	s.at += int64(n)
	return err
}

// skipTo moves to a place, unless that is already behind.
func (s *stream) skipTo(at int64) (err error) {
	if at <= s.at {
		return nil
	}
	if seeker, ok := s.reader.(io.Seeker); ok {
		_, err = seeker.Seek(at-s.at, io.SeekCurrent)
	} else {
		_, err = io.CopyN(io.Discard, s.reader, at-s.at)
	}
	s.at = at
	return err
}

// scan passes the next size bytes to visit, in stretches of whole elements.
func (s *stream) scan(size, width int, visit func(int, []byte)) error {
	buffer := make([]byte, min(size, 1<<20))
	for done := 0; done < size; done += len(buffer) {
		buffer = buffer[:min(len(buffer), size-done)]
		if err := s.read(buffer); err != nil {
			return err
		}
		visit(done/width, buffer)
	}
	return nil
}

// store describes size bytes at a place in a compressed variable, or with no
// such variable in the file itself.
func (f *File) store(in *packed, at int64, size int, e encoding) *stored {
	if size == 0 {
		return nil
	}
	return &stored{f, e, size, func(visit func(int, []byte)) error {
		if in != nil {
			return in.scan(at, size, e.width, visit)
		}
		return f.streamAt(at).scan(size, e.width, visit)
	}}
}

// A packed is a compressed variable, which can only be inflated from its start.
//
// Reading its arrays in order resumes one stream, and holds next to nothing.
// Once reading them out of order has cost maxPasses passes, the variable is kept
// inflated. Either way, the time to read them all is linear.
type packed struct {
	file     *File
	at, size int64 // in the file
	inflated int64 // its size once inflated

	paused *stream
	wasted int64 // bytes inflated only to be passed over
	whole  []byte
}

const (
	maxPasses = 4
	// minPaused is about the size of an inflater, which a smaller variable is not worth.
	minPaused = 64 << 10
)

func (p *packed) open() (*stream, error) {
	inflater, err := zlib.NewReader(io.NewSectionReader(p.file.source, p.at, p.size))
	return &stream{reader: inflater}, err
}

func (p *packed) scan(at int64, size, width int, visit func(int, []byte)) error {
	s, err := p.streamBefore(at)
	if err != nil {
		return err
	}
	if err := s.skipTo(at); err != nil {
		return err
	}
	if err := s.scan(size, width, visit); err != nil {
		return err
	}
	if p.whole == nil && p.inflated >= minPaused && p.inflated-s.at >= tagSize {
		p.paused = s
	}
	return nil
}

// streamBefore returns the cheapest stream that has not passed a place.
func (p *packed) streamBefore(at int64) (s *stream, err error) {
	s, p.paused = p.paused, nil
	if p.whole == nil && p.wasted > maxPasses*p.inflated {
		if err := p.hold(); err != nil {
			return nil, err
		}
	}
	if p.whole != nil {
		return &stream{reader: bytes.NewReader(p.whole)}, nil
	}
	if s == nil || s.at > at {
		s, err = p.open()
	}
	p.wasted += at - s.at
	return s, err
}

func (p *packed) hold() error {
	f := p.file
	if f.heldBytes+p.inflated > MaxInflated {
		for _, other := range f.held {
			other.whole, other.wasted = nil, 0
		}
		f.held, f.heldBytes = nil, 0
	}
	s, err := p.open()
	if err != nil {
		return err
	}
	whole := make([]byte, p.inflated)
	if err := s.read(whole); err != nil {
		return err
	}
	p.whole, f.held, f.heldBytes = whole, append(f.held, p), f.heldBytes+p.inflated
	return nil
}

// inflateError makes a FormatError of an inflater's complaint.
func inflateError(err error) error {
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	if corrupt || errors.Is(err, zlib.ErrChecksum) || errors.Is(err, zlib.ErrHeader) || errors.Is(err, zlib.ErrDictionary) {
		return FormatError("a compressed variable is corrupt")
	}
	return err
}
