package npy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func readStrings(data []byte) ([]string, error) {
	return Strings(bytes.NewReader(data), int64(len(data)))
}

func TestPublicNames(t *testing.T) {
	names, err := readStrings(public(t, "numpy/derived_float32.npz", "labels"))
	if err != nil || len(names) != 28 || !slices.Equal(names[:3], []string{"LCau", "LPut", "LThal"}) {
		t.Error(names, err)
	}
}

func TestStringsRoundTrip(t *testing.T) {
	name := rapid.StringN(0, 6, 12).Filter(func(s string) bool { return !strings.HasSuffix(s, "\x00") })
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.SliceOfN(name, 0, 8).Draw(t, "names")
		descr := rapid.SampledFrom([]string{"<U6", ">U6", "|S24"}).Draw(t, "type")
		shape := rapid.SampledFrom([][]int{{len(want)}, {len(want), 1}, {1, len(want)}}).Draw(t, "shape")
		data := make([]byte, 24*len(want))
		for i, s := range want {
			if descr == "|S24" {
				copy(data[24*i:], s)
				continue
			}
			order := map[byte]binary.ByteOrder{'<': binary.LittleEndian, '>': binary.BigEndian}[descr[0]]
			for j, r := range []rune(s) {
				order.PutUint32(data[24*i+4*j:], uint32(r))
			}
		}
		file := write(descr, rapid.Bool().Draw(t, "fortran"), shape, data)
		if got, err := readStrings(file); err != nil || !slices.Equal(got, want) {
			t.Fatalf("got %q, %v", got, err)
		}
		_, err := readStrings(file[:rapid.IntRange(0, len(file)-1).Draw(t, "cut")])
		if _, ok := errors.AsType[FormatError](err); !ok {
			t.Fatalf("a part of the file gave %#v", err)
		}
	})
}

func TestOddStrings(t *testing.T) {
	for _, c := range []struct {
		descr      string
		shape      []int
		data, says string
	}{
		{"|S3", []int{1}, "\xeele", `["île"]`},
		{"<U0", []int{2}, "", `["" ""]`},
		{"<U0", []int{2_000_000_000}, "", "UnsupportedError a list of text with over"},
		{"|S1", []int{2, 2}, "abcd", "UnsupportedError text that is not one row"},
		{"|S1", nil, "a", "UnsupportedError text that is not one row"},
		{"|u1", []int{1}, "a", "UnsupportedError an array that is not text"},
		{"|O", []int{1}, "a", "UnsupportedError an array of Python objects"},
		{"<U", []int{1}, "", "FormatError its header does not give"},
		{"<U1", []int{1}, "abcd", "FormatError its text is not Unicode"},
	} {
		list, err := readStrings(write(c.descr, false, c.shape, []byte(c.data)))
		if got := fmt.Sprintf("%q %T %v", list, err, err); !strings.Contains(got, c.says) {
			t.Errorf("got %s, want %s", got, c.says)
		}
	}
}

func FuzzStringsAndValues(f *testing.F) {
	f.Add(write("<U1", false, []int{2}, []byte("a\x00\x00\x00b\x00\x00\x00")))
	f.Add(write("|S2", true, []int{1, 2}, []byte("abc\x00")))
	f.Add(write("|u1", true, []int{2, 1, 3}, []byte("abcdef")))
	f.Add(write("<f4", false, nil, []byte("abcd")))
	f.Fuzz(func(t *testing.T, data []byte) {
		list, textErr := readStrings(data)
		_, values, err := allValues(data)
		if len(strings.Join(list, "")) > 2*len(data) || len(values) > len(data) || textErr == nil && err == nil {
			t.Errorf("%d strings and %d values from %d bytes", len(list), len(values), len(data))
		}
	})
}
