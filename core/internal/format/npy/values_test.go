package npy

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"brainstates/internal/testkit"
)

func write(descr string, fortran bool, shape []int, data []byte) []byte {
	sizes := ""
	for _, n := range shape {
		sizes += fmt.Sprint(n, ", ")
	}
	order := map[bool]string{true: "True", false: "False"}[fortran]
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n", descr, order, sizes)
	return slices.Concat(binary.LittleEndian.AppendUint16([]byte(Magic+"\x01\x00"), uint16(len(header))), []byte(header), data)
}

func allValues(data []byte) (shape []int, values []float64, err error) {
	array, err := Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, nil, err
	}
	values, err = array.Values()
	return array.Shape, values, err
}

// public returns a file of the public data, or a member of one.
func public(t *testing.T, name, member string) []byte {
	data, err := os.ReadFile(testkit.Data(t, "formats/"+name))
	if err == nil && member != "" {
		var archive *zip.Reader
		if archive, err = zip.NewReader(bytes.NewReader(data), int64(len(data))); err == nil {
			data, err = fs.ReadFile(archive, member+".npy")
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestValuesOfWhatNumPyWrote(t *testing.T) {
	for name, data := range samples(t) {
		_, values, err := allValues(data)
		if err != nil || len(values) < 12 {
			t.Fatal(name, values, err)
		}
		for i, v := range values {
			if v != values[0]+float64(i) {
				t.Fatalf("%s: got %v", name, values)
			}
		}
	}
}

func TestValuesOfAnyShape(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shape, fortran := rapid.SliceOfN(rapid.IntRange(0, 4), 0, 5).Draw(t, "shape"), rapid.Bool().Draw(t, "fortran")
		count := 1
		for _, n := range shape {
			count *= n
		}
		data, want := make([]byte, 2*count), make([]float64, count)
		for i := range want {
			at := i
			if fortran {
				rest := i
				at = 0
				for _, n := range slices.Backward(shape) {
					at, rest = at*n+rest%n, rest/n
				}
			}
			want[i] = float64(i)
			binary.BigEndian.PutUint16(data[2*at:], uint16(i))
		}
		gotShape, got, err := allValues(write(">i2", fortran, shape, data))
		if err != nil || !slices.Equal(gotShape, shape) || !slices.Equal(got, want) {
			t.Fatal(gotShape, got, err)
		}
	})
}

func TestPublicFiles(t *testing.T) {
	type matrix struct {
		Shape       []int
		FirstRow    []float64 `json:"first_row"`
		FirstColumn []float64 `json:"first_column"`
		Sum         float64
	}
	var manifest []struct {
		Path   string
		Expect json.RawMessage
	}
	if err := json.Unmarshal(public(t, "manifest.json", ""), &manifest); err != nil {
		t.Fatal(err)
	}
	checked := 0
	for _, entry := range manifest {
		if !strings.HasPrefix(entry.Path, "numpy/") {
			continue
		}
		var expect struct {
			matrix
			Arrays           map[string]matrix
			Frames, Nodes    int
			First            []float64
			Last             float64 `json:"last_value"`
			Variable, Layout string
		}
		if err := json.Unmarshal(entry.Expect, &expect); err != nil {
			t.Fatal(err)
		}
		if expect.Shape != nil {
			expect.Arrays = map[string]matrix{"": expect.matrix}
		}
		for member, want := range expect.Arrays {
			shape, v, err := allValues(public(t, entry.Path, member))
			if err != nil || !slices.Equal(shape, want.Shape) {
				t.Fatal(entry.Path, member, shape, err)
			}
			if checked++; !slices.Equal(v[:3], want.FirstRow) || !slices.Equal([]float64{v[0], v[shape[1]], v[2*shape[1]]}, want.FirstColumn) ||
				math.Abs(floats.Sum(v)/want.Sum-1) > 1e-9 {
				t.Errorf("%s %s begins %v and sums to %v", entry.Path, member, v[:3], floats.Sum(v))
			}
		}
		if expect.Frames > 0 {
			_, v, err := allValues(public(t, entry.Path, expect.Variable))
			if err != nil || len(v) != expect.Frames*expect.Nodes {
				t.Fatal(entry.Path, len(v), err)
			}
			step := map[string]int{"frames x nodes": expect.Nodes, "nodes x frames": 1}[expect.Layout]
			if checked++; !slices.Equal([]float64{v[0], v[step], v[2*step]}, expect.First) || v[len(v)-1] != expect.Last {
				t.Errorf("%s begins %v", entry.Path, v[:3])
			}
		}
	}
	if checked < 11 {
		t.Errorf("checked only %d arrays", checked)
	}
}
