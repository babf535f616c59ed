package mat

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"brainstates/core/internal/format/hdf5"
)

// kinds73 gives the kind of each MATLAB_class that can be read.
var kinds73 = map[string]Kind{
	"double": Numeric, "single": Numeric, "canonical empty": Numeric,
	"int8": Numeric, "int16": Numeric, "int32": Numeric, "int64": Numeric,
	"uint8": Numeric, "uint16": Numeric, "uint32": Numeric, "uint64": Numeric,
	"logical": Logical, "char": Char, "cell": Cell, "struct": Struct,
}

var forms73 = map[hdf5.Class]form{hdf5.Signed: signed, hdf5.Unsigned: unsigned, hdf5.Float: float}

const errClass = FormatError("an array is not stored as its class requires")

// A walker builds values from the objects of a file of version 7.3.
type walker struct {
	file     *File
	hdf5     *hdf5.File
	built    map[hdf5.Address]*subtree // nil while the object is being built
	isColumn map[hdf5.Address]bool     // of each member of a struct, so that it is examined only once
	deepest  int                       // the greatest depth met within the current object
}

// A subtree is a value that references may share. Each use counts towards the
// limits in full, as whoever walks the values will meet it each time.
type subtree struct {
	value          *Value
	values, height int
}

func (f *File) list73() error {
	file, err := hdf5.Open(f.source, f.size)
	if err != nil {
		return err
	}
	root, err := file.Object(file.Root)
	if err != nil {
		return err
	}
	if !root.Group {
		return FormatError("its list of variables is missing")
	}
	w := &walker{file: f, hdf5: file, built: map[hdf5.Address]*subtree{file.Root: nil}, isColumn: map[hdf5.Address]bool{}}
	for _, link := range root.Links {
		// These hold the items of cells and struct arrays, and the insides of objects.
		if link.Name == "#refs#" || link.Name == "#subsystem#" {
			continue
		}
		v, err := w.value(decodeName([]byte(link.Name)), link.Target, 0)
		if err == nil {
			err = f.add(v)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// value returns the object at an address, inside depth cells and structs.
func (w *walker) value(name string, at hdf5.Address, depth int) (*Value, error) {
	if tree, met := w.built[at]; met && tree == nil {
		return nil, FormatError("a cell or struct contains itself")
	} else if met {
		v := *tree.value
		v.Name = name
		w.deepest = max(w.deepest, depth+tree.height)
		return &v, v.demote(w.file.reserve(tree.values, depth+tree.height))
	}
	v, before, outside := &Value{Name: name}, w.file.values, w.deepest
	w.built[at], w.deepest = nil, depth
	err := v.demote(w.fill(v, at, depth))
	w.built[at] = &subtree{v, w.file.values - before, w.deepest - depth}
	w.deepest = max(w.deepest, outside)
	return v, err
}

// marks are the attributes by which MATLAB describes an object.
type marks struct {
	class                 string
	empty, sparse, object bool
}

func readMarks(o *hdf5.Object) (m marks, err error) {
	class, classErr := o.Strings("MATLAB_class")
	if len(class) > 0 {
		m.class = class[0]
	}
	empty, _, emptyErr := o.Uint("MATLAB_empty")
	_, sparse, sparseErr := o.Uint("MATLAB_sparse")
	object, _, objectErr := o.Uint("MATLAB_object_decode")
	m.empty, m.sparse, m.object = empty != 0, sparse, object != 0
	return m, cmp.Or(classErr, emptyErr, sparseErr, objectErr)
}

func (w *walker) fill(v *Value, at hdf5.Address, depth int) error {
	if at == hdf5.Undefined {
		return UnsupportedError("a link to another variable or file")
	}
	o, err := w.hdf5.Object(at)
	if err != nil {
		return err
	}
	m, err := readMarks(o)
	if err != nil {
		return err
	}
	kind, known := kinds73[m.class]
	switch v.Kind = kind; {
	case m.sparse:
		return errSparse
	case m.class == "function_handle":
		return errFunction
	case m.object || !known && m.class != "":
		return errObject(m.class)
	case o.Group && (kind == Struct || m.class == ""):
		return w.structure(v, o, depth)
	case o.Group:
		return errClass
	case m.empty:
		return w.empty(v, o, depth)
	}
	switch v.Shape = shape73(o); {
	case o.Type.Class == hdf5.Reference && (kind == Cell || m.class == ""):
		return w.cell(v, o, depth)
	case o.Type.Class == hdf5.Compound && kind == Numeric && m.class != "":
		return errComplex
	case forms73[o.Type.Class] != 0 && (kind == Cell || kind == Struct):
		return errClass
	}
	return w.array(v, o)
}

// shape73 reverses a dataset's axes, which makes its order column by column.
func shape73(o *hdf5.Object) []int {
	shape := slices.Clone(o.Shape)
	slices.Reverse(shape)
	for len(shape) < 2 {
		shape = append(shape, 1)
	}
	return shape
}

func (w *walker) array(v *Value, o *hdf5.Object) error {
	e := encoding{forms73[o.Type.Class], o.Type.Size, binary.LittleEndian}
	if o.Type.BigEndian {
		e.order = binary.BigEndian
	}
	switch {
	case e.form == 0:
		return UnsupportedError("an HDF5 type that MATLAB does not write")
	case o.Len() > MaxElements:
		return errManyElements
	case o.Len() > 0:
		v.data = &stored{w.file, e, o.Len() * e.width, o.Scan}
	}
	return nil
}

// empty reads an empty array, which is stored as its shape, in MATLAB's order.
func (w *walker) empty(v *Value, o *hdf5.Object, depth int) error {
	const malformed = FormatError("the shape of an empty array is malformed")
	if o.Len() > maxName/4 {
		return malformed
	}
	list := &Value{Shape: shape73(o)}
	if err := w.array(list, o); err != nil {
		return err
	}
	sizes, err := list.Floats()
	if err != nil {
		return err
	}
	for _, n := range sizes {
		if !(n >= 0 && n <= math.MaxInt32) {
			return malformed
		}
		v.Shape = append(v.Shape, int(n))
	}
	for len(v.Shape) < 2 {
		v.Shape = append(v.Shape, 0)
	}
	if v.Kind == Struct { // one without fields is stored in this way too
		return w.file.makeElements(v, 0, depth)
	}
	if product(v.Shape...) != 0 {
		return malformed
	}
	return nil
}

func (w *walker) cell(v *Value, o *hdf5.Object, depth int) error {
	if err := w.file.reserve(o.Len(), depth+1); err != nil {
		return err
	}
	targets, err := o.References()
	v.Kind, v.Items = Cell, make([]*Value, len(targets))
	for i := 0; i < len(targets) && err == nil; i++ {
		v.Items[i], err = w.value("", targets[i], depth+1)
	}
	return err
}
