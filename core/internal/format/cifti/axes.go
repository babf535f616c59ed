package cifti

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

const (
	maxDescription = 64 << 20
	maxDepth       = 32
)

// An axis is a MatrixIndicesMap element.
type axis struct {
	kind    string
	element xml.StartElement
	names   []string // of its parcels
}

// parseAxes reads the XML, and returns an axis for each dimension of the matrix.
func parseAxes(text []byte) ([]axis, error) {
	const misplaced = FormatError("its CIFTI description does not give each axis once")
	text, _, _ = bytes.Cut(text, []byte{0})
	decoder := xml.NewDecoder(bytes.NewReader(text))
	var (
		path   []string
		axes   [3]*axis
		latest *axis
	)
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil || len(path) > maxDepth {
			// The decoder's own message may quote metadata.
			return nil, FormatError("its CIFTI description is not valid XML in UTF-8")
		}
		if _, ok := token.(xml.EndElement); ok {
			path = path[:len(path)-1]
		}
		element, ok := token.(xml.StartElement)
		if !ok {
			continue
		}
		path = append(path, element.Name.Local)
		switch {
		case slices.Equal(path, []string{"CIFTI"}):
			if err := checkVersion(attribute(element, "Version")); err != nil {
				return nil, err
			}
		case slices.Equal(path, []string{"CIFTI", "Matrix", "MatrixIndicesMap"}):
			latest = &axis{kind: strings.TrimPrefix(attribute(element, "IndicesMapToDataType"), "CIFTI_INDEX_TYPE_"), element: element}
			for field := range strings.SplitSeq(attribute(element, "AppliesToMatrixDimension"), ",") {
				at, err := strconv.Atoi(strings.TrimSpace(field))
				if err != nil || at < 0 || at >= len(axes) || axes[at] != nil {
					return nil, misplaced
				}
				axes[at] = latest
			}
		case slices.Equal(path, []string{"CIFTI", "Matrix", "MatrixIndicesMap", "Parcel"}):
			latest.names = append(latest.names, attribute(element, "Name"))
		}
	}
	switch {
	case axes[0] == nil || axes[1] == nil:
		return nil, misplaced
	case axes[2] == nil:
		return []axis{*axes[0], *axes[1]}, nil
	}
	return []axis{*axes[0], *axes[1], *axes[2]}, nil
}

func checkVersion(text string) error {
	switch version, err := strconv.ParseFloat(text, 64); {
	case err != nil:
		return FormatError("its CIFTI description gives no version")
	case version == 1:
		return versionOne
	case version != 2:
		return UnsupportedError("data in a version of CIFTI other than 2")
	}
	return nil
}

// timing returns the length of a series axis and its step in seconds,
//
//	SeriesStep * 10^SeriesExponent.
func (a axis) timing() (frames int, tr float64, err error) {
	switch unit := strings.ToUpper(attribute(a.element, "SeriesUnit")); unit {
	case "SECOND":
	case "HERTZ", "METER", "RADIAN":
		return 0, 0, UnsupportedError("a series whose unit is " + unit + " and not SECOND")
	case "":
		return 0, 0, FormatError("its series has no unit")
	default:
		return 0, 0, UnsupportedError("a series whose unit is not SECOND")
	}
	if frames, err = strconv.Atoi(attribute(a.element, "NumberOfSeriesPoints")); err != nil {
		return 0, 0, FormatError("its series has no number of frames")
	}
	step, stepErr := strconv.ParseFloat(attribute(a.element, "SeriesStep"), 64)
	exponent, exponentErr := strconv.ParseInt(attribute(a.element, "SeriesExponent"), 10, 8)
	// Dividing makes 720 ms exactly 0.72 s, as 0.001 has no exact binary form.
	tr = step * math.Pow10(int(exponent))
	if exponent < 0 {
		tr = step / math.Pow10(int(-exponent))
	}
	if stepErr != nil || exponentErr != nil || tr < 0 || math.IsNaN(tr) || math.IsInf(tr, 0) {
		return 0, 0, FormatError("the step of its series is not a length of time")
	}
	return frames, tr, nil
}

// start returns the time of a series' first frame in seconds, or 0 if it gives none.
func (a axis) start() float64 {
	start, err := strconv.ParseFloat(attribute(a.element, "SeriesStart"), 64)
	exponent, _ := strconv.Atoi(attribute(a.element, "SeriesExponent")) // timing has checked it
	start *= math.Pow10(exponent)
	if err != nil || math.IsNaN(start) || math.IsInf(start, 0) {
		return 0
	}
	return start
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}
