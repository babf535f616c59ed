package keep

import (
	"bytes"

	"brainstates/internal/filemap"
)

// chunkSize is the most that is handled at once. A WASM heap never shrinks, and each
// write to a browser's storage stores its whole file again.
const chunkSize = 1 << 20

// Memory holds bytes where the pool's workers can read them.
type Memory interface {
	// Hold may keep data itself.
	Hold(data []byte) filemap.Content
	// Join puts what was held end to end.
	Join(parts []filemap.Content) filemap.Content
	// Rest gives a browser its thread for a moment, so that the times of a job's
	// work and of the drawing do not add up to one long stall.
	Rest()
}

// Heap is the [Host] of a program that has the memory to spare. Its value is its build.
type Heap string

// Build implements [Host].
func (h Heap) Build() string { return string(h) }

// Rest implements [Memory].
func (Heap) Rest() {}

// Hold implements [Memory].
func (Heap) Hold(data []byte) filemap.Content { return bytes.NewReader(data) }

// Join implements [Memory].
func (Heap) Join(parts []filemap.Content) filemap.Content {
	size := int64(0)
	for _, part := range parts {
		size += part.Size()
	}
	all := make([]byte, size)
	rest := all
	for _, part := range parts {
		n, _ := part.ReadAt(rest[:part.Size()], 0) // it is in memory
		rest = rest[n:]
	}
	return bytes.NewReader(all)
}

// Holder is a writer that hands its bytes to a [Memory] chunk by chunk.
type Holder struct {
	memory Memory
	parts  []filemap.Content
	rest   []byte
}

// NewHolder returns an empty holder.
func NewHolder(memory Memory) *Holder { return &Holder{memory: memory} }

func (h *Holder) Write(p []byte) (int, error) {
	h.rest = append(h.rest, p...)
	if len(h.rest) >= chunkSize {
		h.parts, h.rest = append(h.parts, h.memory.Hold(h.rest)), nil
		h.memory.Rest()
	}
	return len(p), nil
}

// Content returns all that was written.
func (h *Holder) Content() filemap.Content {
	return h.memory.Join(append(h.parts, h.memory.Hold(h.rest)))
}
