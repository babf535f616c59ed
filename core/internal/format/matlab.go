package format

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"brainstates/core/internal/format/mat"
	"brainstates/core/internal/input/arrayfile"
	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
)

func matlabProblem(err error) *notice.Remark {
	return Explain[mat.FormatError, mat.UnsupportedError](err, "Save the time series as a plain matrix of doubles: save(name, 'ts', '-v7').")
}

func isMatlab(name string, head []byte) bool {
	return mat.Sniff(head) || (storage.Ending(name) == ".mat" && bytes.IndexByte(head, 0) >= 0)
}

func readMatlab(file input) (Content, *notice.Remark) {
	opened, err := mat.Open(file, file.Size)
	if err != nil {
		return Content{}, matlabProblem(err)
	}
	root := &mat.Value{Fields: opened.Variables}
	if voi := find(root, "xY"); find(voi, "u") != nil && len(voi.Items) == 1 && (file.choices.Variable == "" || file.choices.Variable == "xY.u") {
		return readVOI(voi)
	}
	if design := find(root, "SPM"); design != nil && design.Kind == mat.Struct {
		if tr := numbers(find(design, "xY", "RT")); len(tr) == 1 && tr[0] > 0 && tr[0] < 1e9 {
			return Content{About: sidefile.File{Side: sidefile.Side{Sidecar: &sidefile.Sidecar{TR: tr[0]}}}}, nil
		}
		return Content{}, notice.DesignWithoutTR()
	}
	c := &arrayfile.Container{Format: "MATLAB v" + opened.Version + " file", ByColumn: true}
	for _, v := range opened.Variables {
		collect(c, v, v.Name, v.Name, 0)
	}
	return Content{Arrays: c}, nil
}

// find follows the names of fields, each in the first element of its struct.
func find(v *mat.Value, fields ...string) *mat.Value {
	for _, name := range fields {
		if v != nil && v.Kind == mat.Struct && len(v.Items) > 0 {
			v = v.Items[0]
		}
		if v == nil {
			return nil
		}
		at := slices.IndexFunc(v.Fields, func(f *mat.Value) bool { return f.Name == name })
		if at < 0 {
			return nil
		}
		v = v.Fields[at]
	}
	return v
}

// numbers returns the values of a small detail, or none if it cannot be read.
func numbers(v *mat.Value) (values []float64) {
	if v != nil && v.Kind == mat.Numeric {
		values, _ = v.Floats()
	}
	return values
}

// texts returns the rows of a char matrix or the strings of a cell array, or nil.
func texts(v *mat.Value) (all []string) {
	if v == nil {
		return nil
	}
	if v.Kind == mat.Char {
		all, _ = v.Text()
		for i, text := range all {
			all[i] = strings.TrimRight(text, " \x00")
		}
	}
	for i := 0; i < len(v.Items) && v.Kind == mat.Cell; i++ {
		one := texts(v.Items[i])
		if len(one) != 1 {
			return nil
		}
		all = append(all, one[0])
	}
	return all
}

// readVOI reads one region as SPM extracts it. Its signal is xY.u; the larger xY.y is voxels.
func readVOI(voi *mat.Value) (Content, *notice.Remark) {
	signal := find(voi, "u")
	if signal.Kind != mat.Numeric || slices.Min(signal.Shape) != 1 {
		return Content{}, notice.NotOneRegion()
	}
	values, err := signal.Floats()
	if err != nil {
		return Content{}, matlabProblem(err)
	}
	s := &timeseries.Series{Frames: len(values), Nodes: 1, Values: values, Reading: "SPM volume of interest (xY.u)"}
	if name := texts(find(voi, "name")); len(name) == 1 {
		s.Names = name
	}
	if at := numbers(find(voi, "xyz")); len(at) == 3 && !slices.ContainsFunc(at, timeseries.IsNotFinite) {
		s.Coordinates = [][3]float64{[3]float64(at)}
	}
	if session := numbers(find(voi, "Sess")); len(session) == 1 {
		s.Session = fmt.Sprint(session[0])
	}
	return Content{Series: s}, nil
}

// collect adds the arrays and lists of names in a value. The items of a cell or a
// struct array share a family, in whose name a colon stands for their index.
func collect(c *arrayfile.Container, v *mat.Value, name, family string, nesting int) {
	if names := texts(v); names != nil {
		c.Names = append(c.Names, arrayfile.NameList{Variable: name, Names: names})
		return
	}
	index := func(i int, brackets string) (string, string) {
		if len(v.Items) == 1 && brackets == "()" {
			return name, family
		}
		return fmt.Sprintf("%s%c%d%c", name, brackets[0], i+1, brackets[1]), family + brackets[:1] + ":" + brackets[1:]
	}
	inner := nesting + len(arrayfile.Array{Shape: v.Shape}.Sides())
	switch v.Kind {
	case mat.Numeric:
		c.Arrays = append(c.Arrays, arrayfile.Array{Name: name, Family: family, Shape: v.Shape, Nesting: nesting, Load: func() ([]float64, *notice.Remark) {
			values, err := v.Floats()
			if err != nil {
				return nil, matlabProblem(err)
			}
			return values, nil
		}})
	case mat.Cell:
		for i, item := range v.Items {
			name, family := index(i, "{}")
			first := len(c.Arrays)
			collect(c, item, name, family, inner)
			place(c.Arrays[first:], v.Shape, i)
		}
	case mat.Struct:
		for i, element := range v.Items {
			name, family := index(i, "()")
			first := len(c.Arrays)
			for _, field := range element.Fields {
				collect(c, field, name+"."+field.Name, family+"."+field.Name, inner)
			}
			place(c.Arrays[first:], v.Shape, i)
		}
	case mat.Other:
		c.Unread = append(c.Unread, arrayfile.Unread{Variable: name, Family: family, Problem: matlabProblem(mat.UnsupportedError(v.What))})
	}
}

// place notes the row and column of the arrays in one item of a cell or struct array that has several of both.
func place(arrays []arrayfile.Array, shape []int, item int) {
	for i := 0; i < len(arrays) && len(shape) == 2 && min(shape[0], shape[1]) > 1; i++ {
		arrays[i].Row, arrays[i].Column = item%shape[0]+1, item/shape[0]+1
	}
}
