package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

type taskKey = [sha256.Size]byte

// cache is a pool's store in a folder that many processes share without locks.
//
// The outputs whose keys begin alike, such as those of one run, are records that are
// appended to one file. A record is found by its key and trusted by its checksum, so what
// a kill, a full disk or two writers on NFS leave half written is merely computed again.
type cache struct {
	dir    string      // of this build
	failed func(error) // is told of the first write that fails

	mu     sync.Mutex
	held   map[taskKey]bool // whether the folder has each output that was asked for
	tally  tally
	broken bool
}

// tally counts the tasks that were asked for, and those of them that were found.
type tally struct{ asked, found int }

// buildPrefix begins the name of each build's folder.
const buildPrefix = "build-"

// The outputs derive from the subjects' data, so only their owner may read them.
const privateFolder, privateFile = 0o700, 0o600

func newCache(root string, failed func(error)) (*cache, error) {
	build, err := buildName()
	if err != nil {
		return nil, badInput("--cache cannot be used, as the program cannot read its own file to tell its build (%v). Make that readable, or leave --cache out.", err)
	}
	return &cache{dir: filepath.Join(root, build), failed: failed, held: map[taskKey]bool{}}, nil
}

// buildName tells this program on this kind of processor from any that could give other bits.
var buildName = sync.OnceValues(func() (string, error) {
	// Linux's link still leads to this program once another has been installed over it.
	program, err := os.Open("/proc/self/exe")
	if err != nil {
		var name string
		if name, err = os.Executable(); err == nil {
			program, err = os.Open(name)
		}
	}
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	_, err = io.Copy(hash, program)
	// Go picks some mathematical routines by the processor, such as Exp with a fused multiply-add.
	for i := range 1000 {
		x := float64(i+1) / 97
		_, _ = fmt.Fprintln(hash, math.Exp(-x), math.Log(x), math.Pow(x, 0.3), math.Sin(x)) // a hash never fails
	}
	return buildPrefix + hex.EncodeToString(hash.Sum(nil)[:12]), errors.Join(err, program.Close())
})

// checkCache keeps the cache out of the input, and out of results that are to be shared.
func checkCache(dir string, paths []string, out string, numbered bool) error {
	if dir == "" {
		return nil
	}
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return badInput("%s: It is a file, and the cache is a folder. Choose another name.", dir)
	}
	for _, path := range paths {
		// Hidden folders are not read.
		if relative, inside := below(path, dir); inside && (relative == "." || !strings.Contains("/"+relative, "/.")) {
			return badInput("%s: The cache would lie among the input, and be read as part of it. Choose a place outside %s.", dir, path)
		}
	}
	if _, inside := below(out, dir); inside && numbered && out != "" {
		return badInput("%s: The cache would lie among numbered results, and it holds the nodes' names. Choose a place outside %s.", dir, out)
	}
	return nil
}

func (c *cache) fileOf(key taskKey) string {
	return filepath.Join(c.dir, hex.EncodeToString(key[:1]), hex.EncodeToString(key[1:8]))
}

// Get implements pool.Store.
func (c *cache) Get(key taskKey) ([]byte, bool) {
	data, _ := os.ReadFile(c.fileOf(key)) // what cannot be read is computed again
	output, found := findRecord(data, key)
	c.mu.Lock()
	defer c.mu.Unlock()
	if _, asked := c.held[key]; !asked {
		c.tally.asked++
		if found {
			c.tally.found++
		}
	}
	c.held[key] = found
	return output, found
}

// Put implements pool.Store.
func (c *cache) Put(key taskKey, output []byte) <-chan struct{} {
	c.mu.Lock()
	needless := c.held[key] || c.broken
	c.held[key] = true
	c.mu.Unlock()
	if !needless {
		c.append(c.fileOf(key), record(key, output))
	}
	return nil
}

func (c *cache) count() tally {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.tally
}

// append adds to a file in one write. After one failure nothing more is tried.
func (c *cache) append(name string, data []byte) {
	const flags = os.O_WRONLY | os.O_CREATE | os.O_APPEND
	file, err := os.OpenFile(name, flags, privateFile)
	if errors.Is(err, fs.ErrNotExist) {
		if err = os.MkdirAll(filepath.Dir(name), privateFolder); err == nil {
			file, err = os.OpenFile(name, flags, privateFile)
		}
	}
	if err == nil {
		_, err = file.Write(data)
		if closeErr := file.Close(); err == nil { // NFS tells of a full disk only now
			err = closeErr
		}
	}
	if err == nil {
		return
	}
	c.mu.Lock()
	first := !c.broken
	c.broken = true
	c.mu.Unlock()
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if first {
		c.failed(err)
	}
}

// record is the key, the output's length, the output, and a checksum of those.
func record(key taskKey, output []byte) []byte {
	data := append(binary.LittleEndian.AppendUint64(key[:], uint64(len(output))), output...)
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data))
}

// findRecord returns the output of the first whole record with that key.
func findRecord(data []byte, key taskKey) (output []byte, found bool) {
	const head, tail = len(key) + 8, 4
	for {
		at := bytes.Index(data, key[:])
		if at < 0 || len(data)-at < head+tail {
			return nil, false
		}
		data = data[at:]
		if length := binary.LittleEndian.Uint64(data[len(key):]); length <= uint64(len(data)-head-tail) {
			if end := head + int(length); crc32.ChecksumIEEE(data[:end]) == binary.LittleEndian.Uint32(data[end:]) {
				return bytes.Clone(data[head:end]), true
			}
		}
		data = data[1:]
	}
}
