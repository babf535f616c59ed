// Package testkit holds what the tests of several packages share.
package testkit

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// Root returns the path of a file below the project's root.
func Root(t testing.TB, name string) string {
	t.Helper()
	dir, err := os.Getwd()
	for err == nil && dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return filepath.Join(dir, name)
		}
		dir = filepath.Dir(dir)
	}
	t.Fatalf("the project's root was not found: %v", err)
	return ""
}

// Data returns the path of a file of the public test data, which is not part of
// the project. Without that data it skips the test, or in CI fails it.
func Data(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("BRAINSTATES_DATA")
	if dir == "" {
		dir = "../shared/data"
	}
	if !filepath.IsAbs(dir) {
		dir = Root(t, dir)
	}
	if _, err := os.Stat(dir); err != nil && os.Getenv("CI") == "true" {
		t.Fatalf("no test data: %v", err)
	} else if err != nil {
		t.Skipf("no test data in %s: set BRAINSTATES_DATA to run this test", dir)
	}
	return filepath.Join(dir, name)
}

// Column returns a column of a TSV file by its name, with NaN for what is no number.
func Column(t testing.TB, file, name string) []float64 {
	t.Helper()
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return ColumnOf(t, string(data), name)
}

// ColumnOf is [Column] for the text of a table.
func ColumnOf(t testing.TB, table, name string) (values []float64) {
	t.Helper()
	lines := strings.Split(strings.TrimSpace(table), "\n")
	for c, heading := range strings.Split(lines[0], "\t") {
		if heading != name {
			continue
		}
		for _, line := range lines[1:] {
			v, err := strconv.ParseFloat(strings.Split(line, "\t")[c], 64)
			if err != nil {
				v = math.NaN()
			}
			values = append(values, v)
		}
		return values
	}
	t.Fatalf("there is no column %q in %s", name, lines[0])
	return nil
}

// Compare returns the correlation of two curves and the ratio of their means. They
// must be defined on the same frames.
func Compare(t testing.TB, got, want []float64) (correlation, level float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("the curve has %d frames, want %d", len(got), len(want))
	}
	var a, b []float64
	for i := range got {
		if math.IsNaN(got[i]) != math.IsNaN(want[i]) {
			t.Fatalf("frame %d is %v, want %v", i+1, got[i], want[i])
		}
		if !math.IsNaN(got[i]) {
			a, b = append(a, got[i]), append(b, want[i])
		}
	}
	return stat.Correlation(a, b, nil), stat.Mean(a, nil) / stat.Mean(b, nil)
}

// Npy returns a NumPy file of that shape, whose values are row after row.
func Npy(values []float64, shape ...int) string {
	header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%s,), }\n", strings.ReplaceAll(strings.Trim(fmt.Sprint(shape), "[]"), " ", ", "))
	data := append(binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header))), header...)
	data, _ = binary.Append(data, binary.LittleEndian, values) // it takes any slice of numbers
	return string(data)
}

// Seed returns that of the property tests, which RAPID_SEED sets.
func Seed() uint64 {
	seed, _ := strconv.ParseUint(os.Getenv("RAPID_SEED"), 10, 64) // 0 will do
	return seed
}
