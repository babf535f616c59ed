package hdf5

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

var sampleNames = []string{"earliest", "v108", "latest", "refused"}

func sample(t testing.TB, name string) []byte {
	data, err := os.ReadFile("testdata/" + name + ".h5")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// member opens a file, and returns an object of its root group with its elements.
func member(data []byte, name string) (*Object, []byte, error) {
	f, err := Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, nil, err
	}
	root, err := f.Object(f.Root)
	if err != nil {
		return nil, nil, err
	}
	i := slices.IndexFunc(root.Links, func(l Link) bool { return l.Name == name })
	if i < 0 {
		return nil, nil, errors.New("no link " + name)
	}
	o, err := f.Object(root.Links[i].Target)
	if err != nil {
		return nil, nil, err
	}
	all := make([]byte, o.Len()*o.Type.Size)
	return o, all, o.Scan(func(index int, elements []byte) { copy(all[index*o.Type.Size:], elements) })
}

func TestReadsWhatH5pyWrote(t *testing.T) {
	for _, c := range []struct {
		files, name string
		shape       []int
		want        Type
	}{
		{"earliest v108", "plain", []int{2, 3}, Type{Signed, 2, true}},
		{"earliest v108", "compact", []int{4}, Type{Unsigned, 1, false}},
		{"earliest v108", "edges", []int{3, 5, 7}, Type{Float, 8, false}},
		{"earliest v108", "tall", []int{131}, Type{Unsigned, 1, false}},
		{"latest", "plain", []int{2, 3}, Type{Float, 8, false}},
	} {
		var want []byte
		for i := range product(1, c.shape) {
			switch c.want.Size {
			case 1:
				want = append(want, byte(i))
			case 2:
				want = binary.BigEndian.AppendUint16(want, uint16(i))
			case 8:
				want = binary.LittleEndian.AppendUint64(want, math.Float64bits(float64(i)))
			}
		}
		for file := range strings.FieldsSeq(c.files) {
			o, got, err := member(sample(t, file), c.name)
			if err != nil || o.Type != c.want || !slices.Equal(o.Shape, c.shape) || !bytes.Equal(got, want) {
				t.Fatalf("%s, %s: got %+v, %v, %v", file, c.name, o, got, err)
			}
			for range 100 {
				if err := o.Scan(func(int, []byte) {}); err != nil {
					t.Fatalf("%s, %s, read again: %v", file, c.name, err)
				}
			}
		}
	}
}

func TestReferencesAttributesAndLinks(t *testing.T) {
	for _, file := range []string{"earliest", "v108"} {
		o, _, err := member(sample(t, file), "references")
		if err != nil {
			t.Fatal(err)
		}
		targets, err := o.References()
		if err != nil || len(targets) != 2 || targets[1] != o.file.Root {
			t.Fatal(file, targets, err)
		}
		plain, _ := o.file.Object(targets[0])
		for name, want := range map[string][]string{"fixed": {"double"}, "varying": {"one", "", "three"}, "absent": nil} {
			if got, err := plain.Strings(name); err != nil || !slices.Equal(got, want) {
				t.Errorf("%s, %s: got %q, %v", file, name, got, err)
			}
		}
		if n, found, err := plain.Uint("number"); n != 258 || !found || err != nil {
			t.Error(file, n, found, err)
		}
		if root, _ := o.file.Object(targets[1]); !slices.Contains(root.Links, Link{"soft", Undefined}) {
			t.Error(file, root.Links)
		}
	}
}

func TestRefusesByName(t *testing.T) {
	for name, file := range map[string]string{
		"LZF": "refused", "never written": "refused", "parts that were never": "refused", "another file": "refused",
		"more than 1 GB": "refused", "dense link": "refused", "dense attribute": "refused", "chunk index": "latest",
	} {
		_, _, err := member(sample(t, file), name)
		if what, _ := errors.AsType[UnsupportedError](err); !strings.Contains(string(what), name) {
			t.Errorf("got %#v, want %q", err, name)
		}
	}
}

func TestDamage(t *testing.T) {
	const base = 512
	earliest := sample(t, "earliest")
	tall, _, _ := member(earliest, "tall")
	edges, _, _ := member(earliest, "edges")
	chunks, _ := edges.listChunks()
	links, _ := edges.file.Object(edges.file.Root)
	plain := links.Links[slices.IndexFunc(links.Links, func(l Link) bool { return l.Name == "plain" })].Target
	continuation := base + int(plain) + bytes.Index(earliest[base+plain:], []byte("\x10\x00\x10\x00\x00\x00\x00\x00"))
	for _, c := range []struct {
		file, name, says string
		at               int
		words            []uint64
	}{
		{"earliest", "tall", "circle", base + int(tall.layout.at) + 48, []uint64{uint64(tall.layout.at)}},
		{"earliest", "plain", "circle", continuation + 8, []uint64{uint64(continuation - base), 24}},
		{"earliest", "edges", "checksum", base + int(chunks[3].at) + 4, []uint64{1}},
		{"earliest", "edges", "do not match", base + int(edges.layout.at) + 32, []uint64{1}},
		{"v108", "plain", "checksum", base + 20, []uint64{1}},
		{"v108", "plain", "checksum", bytes.Index(sample(t, "v108"), []byte("OHDR")) + 30, []uint64{1}},
	} {
		data := sample(t, c.file)
		for i, word := range c.words {
			binary.LittleEndian.PutUint64(data[c.at+8*i:], word)
		}
		_, _, err := member(data, c.name)
		if what, _ := errors.AsType[FormatError](err); !strings.Contains(string(what), c.says) {
			t.Errorf("%s, %s: got %#v, want %q", c.file, c.name, err, c.says)
		}
	}
}

func TestOverlappingObjectsRunOut(t *testing.T) {
	// Each of 100 headers claims the same 4096 bytes of empty messages.
	data := sample(t, "latest")
	first, shared := len(data), uint64(len(data)+100*40)
	for range 100 {
		for _, word := range []uint64{1, 24, 0x100010, shared, 4096} {
			data = binary.LittleEndian.AppendUint64(data, word)
		}
	}
	data = append(data, make([]byte, 4096)...)
	f, err := Open(bytes.NewReader(data), int64(len(data)))
	for i := range 100 {
		_, err = f.Object(Address(first + 40*i))
	}
	if err == nil || !strings.Contains(err.Error(), "overlap") {
		t.Errorf("got %v", err)
	}
}

// readAll reads whatever it can reach, and checks that every error is one of the
// package's and that a scan which succeeds gives as many elements as it should.
func readAll(t interface{ Fatalf(string, ...any) }, data []byte) {
	ok := func(err error) bool {
		_, malformed := errors.AsType[FormatError](err)
		if _, unsupported := errors.AsType[UnsupportedError](err); err != nil && !malformed && !unsupported {
			t.Fatalf("got %#v", err)
		}
		return err == nil
	}
	f, err := Open(bytes.NewReader(data), int64(len(data)))
	if !ok(err) {
		return
	}
	seen := map[Address]bool{}
	for queue := []Link{{"/", f.Root}}; len(queue) > 0; queue = queue[1:] {
		o, err := f.Object(queue[0].Target)
		if !ok(err) || seen[queue[0].Target] {
			continue
		}
		seen[queue[0].Target], queue = true, append(queue, o.Links...)
		for _, a := range o.attributes {
			_, err := o.Strings(string(a.name))
			ok(err)
			_, _, err = o.Uint(string(a.name))
			ok(err)
		}
		size := 0
		if !o.Group && ok(o.Scan(func(_ int, elements []byte) { size += len(elements) })) && size != o.Len()*o.Type.Size {
			t.Fatalf("%d bytes for %v of %v", size, o.Shape, o.Type)
		}
	}
}

func TestMutationsGiveErrorsOrWholeArrays(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		data := sample(t, rapid.SampledFrom(sampleNames).Draw(r, "file"))
		for range 20 {
			data[rapid.IntRange(0, len(data)-1).Draw(r, "at")] = rapid.Byte().Draw(r, "byte")
			readAll(r, data)
		}
	})
}

func TestEveryTruncationIsRefused(t *testing.T) {
	for _, name := range sampleNames {
		data := sample(t, name)
		for size := range len(data) {
			_, err := Open(bytes.NewReader(data[:size]), int64(size))
			if _, malformed := errors.AsType[FormatError](err); !malformed {
				t.Fatalf("%s cut to %d bytes: got %v", name, size, err)
			}
		}
	}
}

func FuzzOpen(f *testing.F) {
	for _, name := range sampleNames {
		f.Add(sample(f, name))
	}
	f.Fuzz(func(t *testing.T, data []byte) { readAll(t, data) })
}
