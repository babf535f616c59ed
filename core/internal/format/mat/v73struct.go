package mat

import (
	"cmp"
	"slices"

	"brainstates/core/internal/format/hdf5"
)

// structure reads a group. The members of a lone struct are its fields. Those of
// a struct array are columns: each refers to one field of every element.
func (w *walker) structure(v *Value, o *hdf5.Object, depth int) error {
	links, err := fieldsInOrder(o)
	if err != nil {
		return err
	}
	columns, err := w.columns(links)
	if err != nil {
		return err
	}
	v.Shape = []int{1, 1}
	if columns != nil {
		v.Shape = shape73(columns[0])
	}
	if err := w.file.makeElements(v, len(links), depth); err != nil {
		return err
	}
	for field, link := range links {
		name, targets := decodeName([]byte(link.Name)), []hdf5.Address{link.Target}
		if columns != nil {
			if targets, err = columns[field].References(); err != nil {
				return err
			}
		}
		for i, at := range targets {
			if v.Items[i].Fields[field], err = w.value(name, at, depth+1); err != nil {
				return err
			}
		}
	}
	return nil
}

// fieldsInOrder returns a group's links in the order of MATLAB_fields, if it has that.
func fieldsInOrder(o *hdf5.Object) ([]hdf5.Link, error) {
	names, err := o.Strings("MATLAB_fields")
	places := map[string]int{}
	for i, name := range names {
		places[name] = i - len(names) // negative, so that unlisted links come last
	}
	links := slices.Clone(o.Links)
	slices.SortStableFunc(links, func(a, b hdf5.Link) int { return cmp.Compare(places[a.Name], places[b.Name]) })
	return links, err
}

// columns returns the columns of a struct array, or nil for a lone struct. A
// column differs from a field that is a cell only in having no class.
func (w *walker) columns(links []hdf5.Link) ([]*hdf5.Object, error) {
	const mismatch = FormatError("the fields of a struct array differ in shape")
	var columns []*hdf5.Object
	for _, link := range links {
		if column, met := w.isColumn[link.Target]; column {
			return nil, UnsupportedError("struct arrays that share a field")
		} else if met {
			continue
		}
		w.isColumn[link.Target] = false
		o, err := w.hdf5.Object(link.Target)
		if err != nil || o.Group || o.Type.Class != hdf5.Reference {
			continue // an error is met again, and reported, when the field is read
		}
		if class, err := o.Strings("MATLAB_class"); err != nil || len(class) > 0 {
			continue
		}
		if len(columns) > 0 && !slices.Equal(o.Shape, columns[0].Shape) {
			return nil, mismatch
		}
		w.isColumn[link.Target] = true
		columns = append(columns, o)
	}
	if columns != nil && len(columns) != len(links) {
		return nil, UnsupportedError("a struct array with a field that is stored in an unusual way")
	}
	return columns, nil
}
