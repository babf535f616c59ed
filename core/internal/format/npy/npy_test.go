package npy

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func samples(t testing.TB) map[string][]byte {
	names, _ := filepath.Glob("testdata/*.npy")
	files := map[string][]byte{}
	for _, name := range names {
		files[filepath.Base(name)], _ = os.ReadFile(name)
	}
	if len(files) != 6 {
		t.Fatalf("found %d samples", len(files))
	}
	return files
}

func TestReadsWhatNumPyWrote(t *testing.T) {
	for name, data := range samples(t) {
		array, err := Open(bytes.NewReader(data), int64(len(data)))
		if err != nil {
			t.Fatal(name, err)
		}
		first := -5
		if name[0] == 'u' {
			first = 0
		}
		for plane := range len(array.Shape) - 1 {
			values, err := array.Plane(plane)
			if err != nil || len(values) != 12 {
				t.Fatal(name, values, err)
			}
			for i, v := range values {
				if v != float64(first+12*plane+i) {
					t.Fatalf("%s, plane %d: got %v", name, plane, values)
				}
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	good := string(samples(t)["f8.npy"])
	for _, c := range []struct {
		data, says  string
		unsupported bool
	}{
		{good[:len(good)-1], "promises 192 bytes", false},
		{good + good, "promises 192 bytes", false},
		{good[:40], "cut short", false},
		{"hello, this is text", "does not begin", false},
		{strings.Replace(good, "(2, 3, 4), }"+strings.Repeat(" ", 26), "(2000000000, 2000000000, 2000000000),}", 1), "promises", false},
		{strings.Replace(good, "(2, 3", "(-2,3", 1), "shape", false},
		{strings.Replace(good, "'<f8'", "'|O' ", 1), "Python objects", true},
		{strings.Replace(good, "'<f8'", "'<c8'", 1), "<c8", true},
		{strings.Replace(good, "\x01\x00", "\x04\x00", 1), "version 4", true},
	} {
		_, err := Open(strings.NewReader(c.data), int64(len(c.data)))
		if _, unsupported := errors.AsType[UnsupportedError](err); err == nil || !strings.Contains(err.Error(), c.says) || unsupported != c.unsupported {
			t.Errorf("got %#v, want %q", err, c.says)
		}
	}
}

func FuzzOpen(f *testing.F) {
	for _, data := range samples(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if array, err := Open(bytes.NewReader(data), int64(len(data))); err == nil {
			if values, _ := array.Plane(0); len(values) > len(data) {
				t.Errorf("%d values from %d bytes", len(values), len(data))
			}
		}
	})
}
