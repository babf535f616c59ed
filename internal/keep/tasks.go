package keep

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io/fs"
	"sync"
	"time"

	"brainstates/internal/filemap"
)

type key = [32]byte

// taskSet names a study's finished tasks, which hold for one build only.
type taskSet struct {
	Build string `json:"build"`
	ID    string `json:"id"`
}

const (
	// mostWaiting bounds the bytes of the tasks that are not stored.
	mostWaiting = 64 << 20
	// packEvery is the pause in which finished tasks gather for one write.
	packEvery = 100 * time.Millisecond
)

// Tasks is a study's finished tasks, and a pool's store. It holds them in memory until
// the study is kept, and from then on writes them in packs, each of which is a new file.
type Tasks struct {
	set taskSet

	writing sync.Mutex // is taken before mu

	mu          sync.Mutex
	waiting     map[key][]byte
	waitingSize int
	packOf      map[key]string
	packs       []string
	lastRead    map[key][]byte
	fsys        fs.FS         // nil while it is not kept
	failed      func(error)   // is told of a write that failed
	stalled     bool          // since that write
	next        chan struct{} // is closed after the next write, if one is due
	flushing    bool
}

// NewTasks returns none.
func NewTasks(build string) *Tasks {
	return &Tasks{set: taskSet{build, filemap.NewID()}, waiting: map[key][]byte{}, packOf: map[key]string{}}
}

// Stored returns how many are safe.
func (t *Tasks) Stored() int {
	t.mu.Lock()
	defer t.mu.Unlock()
	return len(t.packOf)
}

// Get implements pool.Store. A task that cannot be read is computed again.
func (t *Tasks) Get(k key) ([]byte, bool) {
	t.mu.Lock()
	output, pack, fsys := t.waiting[k], t.packOf[k], t.fsys
	if output == nil {
		output = t.lastRead[k]
	}
	t.mu.Unlock()
	if output != nil || pack == "" || fsys == nil {
		return output, output != nil
	}
	data, _ := fs.ReadFile(fsys, pack)
	outputs := unpack(data)
	t.mu.Lock()
	defer t.mu.Unlock()
	t.lastRead = outputs
	if outputs[k] == nil {
		delete(t.packOf, k)
	}
	return outputs[k], outputs[k] != nil
}

// Put implements pool.Store.
func (t *Tasks) Put(k key, output []byte) <-chan struct{} {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.packOf[k] != "" {
		return nil
	}
	writes := t.fsys != nil && !t.stalled
	if t.waiting[k] == nil && (writes || t.waitingSize+len(output) <= mostWaiting) {
		t.waiting[k], t.waitingSize = output, t.waitingSize+len(output)
	}
	if !writes {
		return nil
	}
	if t.next == nil {
		t.next = make(chan struct{})
	}
	if !t.flushing {
		t.flushing = true
		go t.flushWhileDue()
	}
	return t.next
}

func (t *Tasks) flushWhileDue() {
	for {
		t.mu.Lock()
		written, failed := t.next, t.failed
		t.next, t.flushing = nil, written != nil
		t.mu.Unlock()
		if written == nil {
			return
		}
		if err := t.flush(); err != nil {
			failed(err)
		}
		close(written)
		time.Sleep(packEvery)
	}
}

// flush writes the tasks that wait. Those that it fails to write go on waiting.
func (t *Tasks) flush() error {
	t.writing.Lock()
	defer t.writing.Unlock()
	t.mu.Lock()
	fsys, batches := t.fsys, t.batches()
	if fsys == nil || t.stalled {
		batches = nil
	}
	t.mu.Unlock()
	for _, batch := range batches {
		name := t.set.prefix() + filemap.NewID()
		err := writeFile(fsys, name, pack(batch))
		t.mu.Lock()
		t.stalled = err != nil
		if err == nil {
			t.index(name, batch)
		}
		t.mu.Unlock()
		if err != nil {
			return err
		}
	}
	return nil
}

func (s taskSet) prefix() string { return "tasks-" + s.ID + "-" }

// batches cuts the tasks that wait into packs. mu is held.
func (t *Tasks) batches() (all []map[key][]byte) {
	size := chunkSize
	for k, output := range t.waiting {
		if size >= chunkSize {
			all, size = append(all, map[key][]byte{}), 0
		}
		all[len(all)-1][k], size = output, size+len(output)
	}
	return all
}

// index records a stored pack. mu is held.
func (t *Tasks) index(name string, outputs map[key][]byte) {
	t.packs = append(t.packs, name)
	for k := range outputs {
		t.packOf[k], t.waitingSize = name, t.waitingSize-len(t.waiting[k])
		delete(t.waiting, k)
	}
}

// attach has the tasks written to fsys from now on.
func (t *Tasks) attach(fsys fs.FS, failed func(error)) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.fsys, t.failed, t.stalled = fsys, failed, false
}

// detach ends the writing, and forgets what was written.
func (t *Tasks) detach() {
	t.writing.Lock()
	defer t.writing.Unlock()
	t.mu.Lock()
	defer t.mu.Unlock()
	t.fsys, t.packs = nil, nil
	clear(t.packOf)
}

// eachPack hands over all tasks, stored or not.
func (t *Tasks) eachPack(take func([]byte) error) error {
	t.mu.Lock()
	fsys, stored, batches := t.fsys, t.packs, t.batches()
	t.mu.Unlock()
	for _, name := range stored {
		data, _ := fs.ReadFile(fsys, name) // a lost pack is computed again
		if err := take(data); err != nil {
			return err
		}
	}
	var err error
	for _, batch := range batches {
		err = errors.Join(err, take(pack(batch)))
	}
	return err
}

// pack writes each task's key, length and output, and then a checksum of it all.
func pack(outputs map[key][]byte) (data []byte) {
	for k, output := range outputs {
		data = append(binary.LittleEndian.AppendUint32(append(data, k[:]...), uint32(len(output))), output...)
	}
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data))
}

// unpack returns nothing of a pack that is not whole.
func unpack(data []byte) map[key][]byte {
	const head = len(key{}) + 4
	end := len(data) - 4
	if end < 0 || crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return nil
	}
	outputs := map[key][]byte{}
	for rest := bytes.NewBuffer(data[:end]); rest.Len() >= head; {
		k, length := key(rest.Next(len(key{}))), int(binary.LittleEndian.Uint32(rest.Next(4)))
		if length > rest.Len() {
			return nil
		}
		outputs[k] = rest.Next(length)
	}
	return outputs
}
