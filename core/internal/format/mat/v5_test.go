package mat

import (
	"encoding/binary"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func drawNumbers[T any](t *rapid.T, w writer, kind uint32, count int) (element []byte, shown string) {
	values := rapid.SliceOfN(rapid.Make[T](), count, count).Draw(t, "values")
	floats := make([]float64, count)
	for i, value := range values {
		if single, ok := any(value).(float32); ok {
			floats[i] = float64(single)
		} else if _, err := fmt.Sscan(fmt.Sprint(value), &floats[i]); err != nil {
			t.Fatal(err)
		}
	}
	return w.element(kind, values), fmt.Sprint(floats)
}

var storages = []struct {
	kind uint32
	draw func(*rapid.T, writer, uint32, int) ([]byte, string)
}{
	{miInt8, drawNumbers[int8]}, {miUint8, drawNumbers[uint8]}, {miInt16, drawNumbers[int16]}, {miUint16, drawNumbers[uint16]},
	{miInt32, drawNumbers[int32]}, {miUint32, drawNumbers[uint32]}, {miInt64, drawNumbers[int64]}, {miUint64, drawNumbers[uint64]},
	{miSingle, drawNumbers[float32]}, {miDouble, drawNumbers[float64]},
}

// drawMatrix returns a random array, and what show should print after its name.
func drawMatrix(t *rapid.T, w writer, name string, depth int) (matrix []byte, shown string) {
	shape := rapid.SliceOfN(rapid.SampledFrom([]int{1, 2, 1, 3, 0}), 2, 3).Draw(t, "shape")
	count, class := product(shape...), uint32(mxDouble)
	if depth > 0 {
		class = rapid.SampledFrom([]uint32{mxCell, mxStruct, mxDouble}).Draw(t, "class")
	}
	var content []byte
	member := func(before string) {
		matrix, text := drawMatrix(t, w, "", depth-1)
		content, shown = append(content, matrix...), shown+before+text
	}
	switch class {
	case mxDouble:
		storage := rapid.SampledFrom(storages).Draw(t, "storage")
		content, shown = storage.draw(t, w, storage.kind, count)
	case mxCell:
		for i := range count {
			member(" "[:min(i, 1)])
		}
		shown = "{" + shown + "}"
	case mxStruct:
		content = slices.Concat(w.element(miInt32, int32(3)), w.element(miInt8, []byte("zz\x00a\x00\x00")))
		for range count {
			member("(zz")
			member(" a")
			shown += ")"
		}
	}
	return w.matrix(class, name, shape, content), fmt.Sprint(shape) + shown
}

func TestRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := rapid.SampledFrom([]writer{little, {binary.BigEndian}}).Draw(t, "order")
		matrix, want := drawMatrix(t, w, "x", 2)
		if rapid.Bool().Draw(t, "compressed") {
			matrix = w.compress(matrix)
		}
		if got := show(mustOpen(t, w.file(matrix, w.scalar("after", 7))).Variables...); got != "x"+want+" after[1 1][7]" {
			t.Fatalf("got %s, want x%s", got, want)
		}
	})
}

func TestText(t *testing.T) {
	w := writer{binary.BigEndian}
	for _, c := range []struct {
		shape []int
		kind  uint32
		data  any
		want  string
	}{
		{[]int{1, 3}, miUint8, []byte("n\xe9e"), `["née"]`},
		{[]int{2, 2}, miUTF8, []byte("\xc3a\xa9b"), `["é" "ab"]`},
		{[]int{2, 2}, miUTF8, []byte("éa脳b"), `["é脳" "ab"]`},
		{[]int{1, 2}, miUTF8, []byte("🧠"), `["🧠"]`},
		{[]int{1, 3}, miUint16, []uint16{0xd83e, 0xdde0, 'é'}, `["🧠é"]`},
		{[]int{1, 1}, miUTF32, []rune("🧠"), `["🧠"]`},
		{[]int{2, 2, 2}, miUTF8, []byte("acbdegfh"), `["ab" "cd" "ef" "gh"]`},
		{[]int{1, 0}, miUint16, []byte{}, `[""]`},
		{[]int{0, 0}, miUint16, []byte{}, `[]`},
		{[]int{2, 2}, miUTF8, []byte("abc"), "[] " + string(errText)},
		{[]int{1 << 30, 0}, miUTF8, []byte{}, "[] " + string(errManyRows)},
	} {
		f := mustOpen(t, w.file(w.matrix(mxChar, "x", c.shape, w.element(c.kind, c.data))))
		if got, want := show(f.Variables...), fmt.Sprint("x", c.shape, c.want); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestObjectsAndNamesakes(t *testing.T) {
	w := little
	text := func(s string) []byte { return w.element(miInt8, []byte(s)) }
	table := w.element(miMatrix, slices.Concat(w.element(miUint32, []uint32{mxOpaque, 0}), text("t"), text("MCOS"), text("table"), w.scalar("", 1)))
	f := mustOpen(t, w.file(w.scalar("x", 1), table, w.matrix(mxFunction, "f", []int{1, 1}, w.scalar("", 1)),
		w.matrix(mxCell, "unset", []int{1, 1}, w.element(miMatrix, []byte{})), w.scalar("x", 2), w.scalar("", 3)))
	const want = "x[1 1][2] t[1 1]<a MATLAB table or other object (class table)> f[1 1]<a function handle> unset[1 1]{[0 0][]}"
	if got := show(f.Variables...); got != want {
		t.Errorf("got %s", got)
	}
}
