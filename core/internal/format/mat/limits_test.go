package mat

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// A meter counts the reads of some data, which zeros follow without end.
type meter struct {
	data  []byte
	calls int
	err   error
}

func (m *meter) ReadAt(p []byte, at int64) (int, error) {
	if m.err != nil {
		return 0, m.err
	}
	m.calls++
	clear(p)
	copy(p, m.data[min(int(at), len(m.data)):])
	return len(p), nil
}

func TestDepthLimit(t *testing.T) {
	matrix := little.scalar("", 7)
	for depth := 1; depth <= MaxDepth+1; depth++ {
		matrix = little.matrix(mxCell, "x", []int{1, 1}, matrix)
		got := show(mustOpen(t, little.file(matrix)).Variables...)
		if strings.Contains(got, "[7]") != (depth <= MaxDepth) || strings.Contains(got, string(errDeep)) != (depth > MaxDepth) {
			t.Fatalf("depth %d: got %s", depth, got)
		}
	}
}

func TestSizeLimits(t *testing.T) {
	w := little
	// claim returns a variable of n bytes, less those bytes.
	claim := func(n int) []byte {
		matrix := w.matrix(mxDouble, "x", []int{n, 1}, w.bytes([]uint32{miUint8, uint32(n)}))
		w.order.PutUint32(matrix[4:], uint32(len(matrix)-tagSize+n))
		return matrix
	}
	packed := w.compress(claim(MaxInflated))
	w.order.PutUint32(packed[4:], uint32(len(packed)-tagSize+2<<20))
	for _, c := range []struct {
		variable []byte
		zeros    int
		want     UnsupportedError
	}{
		{claim(MaxElements), MaxElements, ""},
		{claim(MaxElements + 8), MaxElements + 8, errManyElements},
		{packed, 2 << 20, errInflated},
		{w.matrix(mxStruct, "x", []int{MaxValues + 1, 1}, w.element(miInt32, int32(1)), w.element(miInt8, []byte{})), 0, errManyValues},
	} {
		m := &meter{data: w.file(c.variable)}
		f, err := Open(m, int64(len(m.data)+c.zeros))
		if err != nil || f.Variables[0].What != string(c.want) || m.calls > 1 {
			t.Errorf("want %q in one read, got %v, %v in %d", c.want, f, err, m.calls)
		}
	}
}

func TestSharedCellsCountEachTime(t *testing.T) {
	f := mustOpen(t, load(t, "testdata/doubling.mat"))
	var count func(v *Value) int
	count = func(v *Value) int {
		n := len(v.Items)
		for _, item := range v.Items {
			n += count(item)
		}
		return n
	}
	if n := count(f.Variables[0]); n > MaxValues || f.Variables[0].Items[1].What != string(errManyValues) || show(f.Variables[1]) != "usable[1 1][0]" {
		t.Errorf("got %d values, then %s", n, show(f.Variables[1]))
	}
}

// A tally counts the bytes that pass through a reader.
type tally struct {
	io.ReaderAt
	bytes int
}

func (t *tally) ReadAt(p []byte, at int64) (int, error) {
	t.bytes += len(p)
	return t.ReaderAt.ReadAt(p, at)
}

func TestCompressedCellsTakeFewPasses(t *testing.T) {
	const subjects, frames = 1000, 50
	w, random := little, rand.New(rand.NewPCG(1, 1))
	var items []byte
	want := make([][]float64, subjects)
	for i := range want {
		for range frames {
			want[i] = append(want[i], random.Float64())
		}
		items = append(items, w.matrix(mxDouble, "", []int{frames, 1}, w.element(miDouble, want[i]))...)
	}
	data := w.file(w.compress(w.matrix(mxCell, "a", []int{subjects, 1}, items)), w.compress(w.matrix(mxCell, "b", []int{subjects, 1}, items)))
	for _, backwards := range []bool{false, true} {
		f := mustOpen(t, data)
		source := &tally{ReaderAt: f.source}
		f.source = source
		for i := range subjects {
			if backwards {
				i = subjects - 1 - i
			}
			for _, v := range f.Variables {
				if got, err := v.Items[i].Floats(); err != nil || !slices.Equal(got, want[i]) {
					t.Fatal(i, got, err)
				}
			}
		}
		if passes := source.bytes / len(data); passes > maxPasses+2 || !backwards && (passes > 1 || f.heldBytes > 0) {
			t.Errorf("backwards %v: %d passes, and %d bytes held", backwards, passes, f.heldBytes)
		}
	}
}

func TestCacheAgreesWithItsSource(t *testing.T) {
	data, random := make([]byte, (maxBlocks+3)*blockSize+17), rand.NewChaCha8([32]byte{})
	_, _ = random.Read(data) // it cannot fail
	c, draw := &cache{source: bytes.NewReader(data), size: int64(len(data))}, rand.New(random)
	for range 1000 {
		at, p := draw.IntN(len(data)+10), make([]byte, 1+draw.IntN(blockSize*3/2))
		n, err := c.ReadAt(p, int64(at))
		if want := data[min(at, len(data)):min(at+len(p), len(data))]; !bytes.Equal(p[:n], want) || (err != nil) != (n < len(p)) {
			t.Fatalf("%d bytes at %d: got %d, %v", len(p), at, n, err)
		}
	}
}

func TestAFailingSourceIsNotDamage(t *testing.T) {
	m := &meter{data: little.file(little.matrix(mxDouble, "x", []int{blockSize, 1}, little.element(miDouble, make([]float64, blockSize))))}
	f, err := Open(m, int64(len(m.data)))
	if err != nil {
		t.Fatal(err)
	}
	m.err = errors.New("the disk is gone")
	if values, err := f.Variables[0].Floats(); values != nil || !errors.Is(err, m.err) {
		t.Errorf("got %d values, %v", len(values), err)
	}
}
