package mat

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"brainstates/internal/testkit"
)

// described is what SciPy or h5py found in a value.
type described struct {
	Type   string
	Shape  []int
	Empty  bool
	First  []float64
	Sum    *float64
	Text   []string
	Items  []described // the first few
	Fields map[string]described
}

// expectation describes all the variables of a file, or one time series in it.
type expectation struct {
	Version   float64
	Variables json.RawMessage

	Variable            string
	Frames, Nodes, Runs int
	First, XYZ          []float64
	Names               []string
	Last                float64 `json:"last_value"`
	Corr12              *float64
	SecondRun           *float64 `json:"corr12_run2"`
	LastRun             *float64 `json:"corr12_last_run"`
}

func decode[T any](t *testing.T, data []byte) (value T) {
	if err := json.Unmarshal(data, &value); err != nil {
		t.Fatal(err)
	}
	return value
}

func TestManifest(t *testing.T) {
	type entry struct {
		Path   string
		Expect json.RawMessage
	}
	files := 0
	for _, e := range decode[[]entry](t, load(t, testkit.Data(t, "formats/manifest.json"))) {
		if !strings.HasPrefix(e.Path, "mat/") {
			continue
		}
		files++
		t.Run(e.Path, func(t *testing.T) {
			f, want := mustOpen(t, load(t, testkit.Data(t, "formats/"+e.Path))), decode[expectation](t, e.Expect)
			if want.Variable != "" {
				checkSeries(t, f, want)
				return
			}
			if f.Version != fmt.Sprint(want.Version) {
				t.Errorf("got version %s", f.Version)
			}
			variables := decode[map[string]described](t, want.Variables)
			checkNames(t, f.Variables, slices.Collect(maps.Keys(variables)))
			for _, v := range f.Variables {
				check(t, v, variables[v.Name])
			}
		})
	}
	if files < 29 {
		t.Errorf("found %d files", files)
	}
}

func checkNames(t *testing.T, values []*Value, want []string) {
	var got []string
	for _, v := range values {
		got = append(got, v.Name)
	}
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) {
		t.Fatalf("got %q, want %q", got, want)
	}
}

// find follows a path such as xY.u through the first elements of structs.
func find(t *testing.T, values []*Value, path string) *Value {
	name, rest, more := strings.Cut(path, ".")
	i := slices.IndexFunc(values, func(v *Value) bool { return v.Name == name })
	if i < 0 {
		t.Fatalf("%s is missing", name)
	}
	if more {
		return find(t, values[i].Items[0].Fields, rest)
	}
	return values[i]
}

func check(t *testing.T, v *Value, want described) {
	kind := map[string]Kind{"cell": Cell, "struct": Struct, "char": Char, "complex128": Other}[want.Type]
	if v.Kind != kind || want.Shape != nil && !slices.Equal(v.Shape, want.Shape) || want.Empty && product(v.Shape...) != 0 {
		t.Fatalf("got %+v, want %+v", v, want)
	}
	switch kind {
	case Numeric:
		got, err := v.Floats()
		if err != nil || !slices.Equal(got[:len(want.First)], want.First) || want.Sum != nil && !(math.Abs(floats.Sum(got)-*want.Sum) < 1e-9) {
			t.Errorf("%s: got %v, %v, want %+v", v.Name, got, err, want)
		}
	case Char:
		if got, err := v.Text(); err != nil || !want.Empty && !slices.Equal(got, want.Text) {
			t.Errorf("%s: got %q, %v, want %q", v.Name, got, err, want.Text)
		}
	case Cell:
		for i, item := range want.Items {
			check(t, v.Items[i], item)
		}
	case Struct:
		checkNames(t, v.Items[0].Fields, slices.Collect(maps.Keys(want.Fields)))
		for name, field := range want.Fields {
			if field.Type != "struct-array field" {
				field.Items = []described{field}
			} else if !slices.Equal(v.Shape, field.Shape) {
				t.Fatalf("%s: got the shape %v", v.Name, v.Shape)
			}
			for i, item := range field.Items {
				check(t, find(t, v.Items[i].Fields, name), item)
			}
		}
	}
}

func checkSeries(t *testing.T, f *File, want expectation) {
	if want.Variables != nil {
		checkNames(t, f.Variables, decode[[]string](t, want.Variables))
	}
	if want.XYZ != nil {
		check(t, find(t, f.Variables, "xY.xyz"), described{First: want.XYZ})
		check(t, find(t, f.Variables, "xY.name"), described{Type: "char", Text: want.Names})
	}
	v, shape := find(t, f.Variables, want.Variable), []int{want.Frames, want.Nodes}
	if want.Runs > 1 {
		shape = slices.Insert(shape, 0, want.Runs)
	}
	values, err := v.Floats()
	if err != nil || !slices.Equal(v.Shape, shape) {
		t.Fatal(v.Shape, err)
	}
	node := func(run, n int) (series []float64) {
		for frame := range want.Frames {
			series = append(series, values[(n*want.Frames+frame)*want.Runs+run])
		}
		return series
	}
	if first, last := node(0, 0)[:len(want.First)], node(0, want.Nodes-1)[want.Frames-1]; !slices.Equal(first, want.First) || last != want.Last {
		t.Errorf("got %v to %v, want %v to %v", first, last, want.First, want.Last)
	}
	for i, r := range []*float64{want.Corr12, want.SecondRun, want.LastRun} {
		if r == nil {
			continue
		}
		run := []int{0, 1, want.Runs - 1}[i]
		if got := stat.Correlation(node(run, 0), node(run, 1), nil); !(math.Abs(got-*r) < 1e-9) {
			t.Errorf("run %d: got the correlation %v, want %v", run+1, got, *r)
		}
	}
}
