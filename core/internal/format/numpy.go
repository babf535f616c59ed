package format

import (
	"archive/zip"
	"strings"

	"brainstates/core/internal/format/npy"
	"brainstates/core/internal/input/arrayfile"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/notice"
)

func numpyProblem(err error) *notice.Remark {
	return Explain[npy.FormatError, npy.UnsupportedError](err, "Save each run as plain numbers: numpy.save(name, run.astype(float)).")
}

func numpyArray(file storage.Blob, name string) (arrayfile.Array, error) {
	opened, err := npy.Open(file, file.Size)
	if err != nil {
		return arrayfile.Array{}, err
	}
	explained := func(values []float64, err error) ([]float64, *notice.Remark) {
		if err != nil {
			return nil, numpyProblem(err)
		}
		return values, nil
	}
	return arrayfile.Array{
		Name: name, Family: name, Shape: opened.Shape,
		Load:  func() ([]float64, *notice.Remark) { return explained(opened.Values()) },
		Plane: func(i int) ([]float64, *notice.Remark) { return explained(opened.Plane(i)) },
	}, nil
}

func readNumpy(file input) (Content, *notice.Remark) {
	a, err := numpyArray(file.Blob, "")
	if err != nil {
		return Content{}, numpyProblem(err)
	}
	return Content{Arrays: &arrayfile.Container{Format: "NumPy array", Arrays: []arrayfile.Array{a}}}, nil
}

// numpyArchive reads a .npz. It unpacks each member once to see what it is, and again if it is chosen.
func numpyArchive(archive *zip.Reader) *arrayfile.Container {
	c := &arrayfile.Container{Format: "NumPy archive"}
	for _, f := range archive.File {
		name := strings.TrimSuffix(storage.MemberPath(f), ".npy")
		file, problem := storage.Unzip(f)
		if problem != nil {
			c.Unread = append(c.Unread, arrayfile.Unread{Variable: name, Family: name, Problem: problem})
			continue
		}
		if names, err := npy.Strings(file, file.Size); err == nil {
			c.Names = append(c.Names, arrayfile.NameList{Variable: name, Names: names})
			continue
		}
		a, err := numpyArray(file, name)
		if err != nil {
			c.Unread = append(c.Unread, arrayfile.Unread{Variable: name, Family: name, Problem: numpyProblem(err)})
			continue
		}
		a.Plane, a.Load = nil, func() ([]float64, *notice.Remark) {
			file, problem := storage.Unzip(f)
			if problem != nil {
				return nil, problem
			}
			again, err := numpyArray(file, name)
			if err != nil {
				return nil, numpyProblem(err)
			}
			return again.Load()
		}
		c.Arrays = append(c.Arrays, a)
	}
	return c
}
