package mat

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

type fataler interface{ Fatalf(string, ...any) }

func open(data []byte) (*File, error) { return Open(bytes.NewReader(data), int64(len(data))) }

func mustOpen(t fataler, data []byte) *File {
	f, err := open(data)
	if err != nil {
		t.Fatalf("Open: %v", err)
	}
	return f
}

func load(t fataler, path string) []byte {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return data
}

func samples(t fataler) (files [][]byte) {
	names, _ := filepath.Glob("testdata/*.mat")
	for _, name := range names {
		if !strings.Contains(name, "doubling") { // its million values are slow to walk
			files = append(files, load(t, name))
		}
	}
	if len(files) != 8 {
		t.Fatalf("found %d samples", len(files))
	}
	return files
}

// show spells out values, with all that they hold.
func show(values ...*Value) string {
	var parts []string
	for _, v := range values {
		text := fmt.Sprint(v.Name, v.Shape)
		switch v.Kind {
		case Numeric, Logical:
			numbers, err := v.Floats()
			text += map[Kind]string{Logical: "?"}[v.Kind] + strings.TrimSuffix(fmt.Sprint(numbers, err), " <nil>")
		case Char:
			rows, err := v.Text()
			text += strings.TrimSuffix(fmt.Sprintf("%q %v", rows, err), " <nil>")
		case Cell:
			text += "{" + show(v.Items...) + "}"
		case Struct:
			for _, element := range v.Items {
				text += "(" + show(element.Fields...) + ")"
			}
		case Other:
			text += "<" + v.What + ">"
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, " ")
}

func TestReadsWhatOthersWrote(t *testing.T) {
	const (
		cells   = `cells[2 2]{[1 2][0 1] [1 2]["é脳"] [0 3][] [1 1][0]} `
		complex = `complex[1 1]<complex numbers> `
		flags   = `flags[1 2]?[1 0] `
		people  = `people[1 2](name[1 1]["a"] age[1 1][0])(name[1 1]["b"] age[2 1][0 1]) `
		small   = `small[2 3][0 1 2 3 4 5]`
		rows    = `rows[2 3]["née" "ab "] `
		short   = `short[1 4]{[2 2]["ab" "cd"] [1 3]["abc"] [3 1]["a" "b" "c"] [1 1][0]} `
		scipy   = "5: " + cells + complex + flags + people + small + " " + rows + `sparse[2 2]<a sparse matrix>`
	)
	cube := make([]int, 105)
	for i := range cube {
		cube[i] = i
	}
	for name, want := range map[string]string{
		"scipy4":      "4: " + complex + rows + `sparse[1 1]<a sparse matrix> ` + small,
		"scipy5":      scipy,
		"scipy7":      scipy,
		"octave6":     "5: " + cells + flags + people + short + small,
		"octave7":     "5: " + cells + flags + people + short + small,
		"hdf5storage": "7.3: " + strings.Replace(cells, "[0 3]", "[3 0]", 1) + complex + flags + people + small, // it reverses an empty shape
		"chunked": fmt.Sprintf(`7.3: cube[7 5 3]%v huge[8192 8193]<%v> lone[1 1](only[1 1]{[1 2][0 1]}) rows[2 2]["🧠" "a "] `, cube, errManyElements) +
			`sparse[1 1]<a sparse matrix> table[1 1]<a MATLAB table or other object (class table)>`,
	} {
		data := load(t, "testdata/"+name+".mat")
		f, err := open(data)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := f.Version + ": " + show(f.Variables...); got != want || Sniff(data) != (f.Version != "4") {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	w := little
	packed := w.file(w.compress(w.scalar("x", 1)))
	packed[len(packed)-1]++
	for _, c := range []struct {
		data []byte
		want error
	}{
		{nil, errShort},
		{[]byte("1.0 2.0 3.0\n4.0 5.0 6.0\n"), FormatError("it does not begin as a MAT-file does")},
		{[]byte("# Created by Octave 9.2.0"), UnsupportedError("data in Octave's text format")},
		{load(t, "testdata/chunked.mat")[512:], UnsupportedError("HDF5 data without MATLAB's header")},
		{w.bytes([]int32{2000, 1, 1, 0, 2}), UnsupportedError("numbers in the format of a VAX or a Cray")},
		{load(t, "testdata/circle.mat"), FormatError("a cell or struct contains itself")},
		{packed, FormatError("a compressed variable is corrupt")},
		{w.file(w.matrix(mxDouble, "x", []int{2, 1}, w.element(miDouble, 1.0))), errCount},
		{w.file(w.matrix(mxCell, "x", []int{1 << 19, 1}, w.scalar("", 1))), errCount},
		{w.file(w.matrix(mxCell, "x", []int{1, 1}, w.scalar("", 1), w.scalar("", 2))), errCount},
		{w.file(w.matrix(mxDouble, "x", []int{-1, 0}, w.element(miDouble, []byte{}))), errElement},
	} {
		if _, err := open(c.data); err != c.want { //nolint:errorlint // callers print the error as it is
			t.Errorf("got %#v, want %#v", err, c.want)
		}
	}
}

// readAll checks that a file gives either whole arrays or this package's errors.
func readAll(t fataler, data []byte) {
	ok := func(err error) bool {
		_, malformed := errors.AsType[FormatError](err)
		if _, unsupported := errors.AsType[UnsupportedError](err); err != nil && !malformed && !unsupported {
			t.Fatalf("got %#v", err)
		}
		return err == nil
	}
	f, err := open(data)
	if !ok(err) {
		return
	}
	for queue := f.Variables; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		got, want := 0, product(v.Shape...)
		if len(v.Shape) < 2 || (v.Kind == Other) != (v.What != "") {
			t.Fatalf("got %+v", v)
		}
		switch v.Kind {
		case Numeric, Logical:
			numbers, err := v.Floats()
			if got = len(numbers); !ok(err) {
				continue
			}
		case Char:
			rows, err := v.Text()
			if got, want = len(rows), product(v.Shape[0], product(v.Shape[2:]...)); !ok(err) {
				continue
			}
		case Cell:
			got, queue = len(v.Items), append(queue, v.Items...)
		case Struct:
			for _, element := range v.Items {
				got, queue = got+1, append(queue, element.Fields...)
			}
		case Other:
			continue
		}
		if got != want {
			t.Fatalf("%d values in %+v", got, v)
		}
	}
}

func TestMutationsGiveErrorsOrWholeArrays(t *testing.T) {
	files := samples(t)
	rapid.Check(t, func(t *rapid.T) {
		for _, file := range files {
			data := bytes.Clone(file)
			for range 3 {
				data[rapid.IntRange(0, len(data)-1).Draw(t, "at")] = rapid.Byte().Draw(t, "byte")
				readAll(t, data)
			}
		}
	})
}

// A file cut between two variables is a valid file of fewer variables.
func TestTruncationNeverChangesAVariable(t *testing.T) {
	for _, name := range []string{"scipy4", "scipy5", "scipy7", "octave6", "chunked"} {
		data := load(t, "testdata/"+name+".mat")
		whole := mustOpen(t, data).Variables
		for size := range min(len(data), 3000) {
			f, err := open(data[:size])
			if _, malformed := errors.AsType[FormatError](err); !malformed && (err != nil || show(f.Variables...) != show(whole[:len(f.Variables)]...)) {
				t.Fatalf("%s cut to %d bytes: got %v, %v", name, size, f, err)
			}
		}
	}
}

func FuzzOpen(f *testing.F) {
	for _, data := range samples(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) { readAll(t, data) })
}
