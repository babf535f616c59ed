package sched

import (
	"crypto/sha256"
	"sync"
)

// memoLimit bounds the bytes of finished work that a pool keeps.
const memoLimit = 64 << 20

// Store keeps the outputs of finished tasks beyond a pool's life. A key determines its
// output within one build, so a store must not serve another. Its methods are called
// from many goroutines. Outputs that are used together, such as those of one run's scan,
// have keys with the same first 8 bytes, and may share a file.
type Store interface {
	Get(key [sha256.Size]byte) (output []byte, found bool)
	// Put is told of an output each time that it is used, and must not change it. The task
	// counts as finished once the channel is closed, or at once if that is nil.
	Put(key [sha256.Size]byte, output []byte) <-chan struct{}
}

// memory is the outputs of a pool's reusable tasks.
type memory struct {
	mu    sync.Mutex
	memo  map[[sha256.Size]byte][]byte
	size  int
	store Store
}

// SetStore gives the pool a store for the work that begins from now on, or with nil none.
func (p *Pool) SetStore(s Store) {
	p.memory.mu.Lock()
	defer p.memory.mu.Unlock()
	p.memory.store = s
}

func (m *memory) currentStore() Store {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.store
}

func (m *memory) recall(key [sha256.Size]byte, store Store) (output []byte, found bool) {
	m.mu.Lock()
	output, found = m.memo[key]
	m.mu.Unlock()
	if !found && store != nil {
		return store.Get(key)
	}
	return output, found
}

// remember returns what [Store.Put] does.
func (m *memory) remember(key [sha256.Size]byte, output []byte, store Store) <-chan struct{} {
	m.mu.Lock()
	if _, known := m.memo[key]; !known {
		if m.memo == nil || m.size+len(output) > memoLimit {
			m.memo, m.size = map[[sha256.Size]byte][]byte{}, 0
		}
		m.memo[key], m.size = output, m.size+len(output)
	}
	m.mu.Unlock()
	if store == nil {
		return nil
	}
	return store.Put(key, output)
}
