package cifti

import "slices"

// What an axis may run over: IndicesMapToDataType, without its prefix.
const (
	dense   = "BRAIN_MODELS"
	parcels = "PARCELS"
	series  = "SERIES"
	scalars = "SCALARS"
	labels  = "LABELS"
)

// The intent codes from intentUnknown to intentLast are CIFTI's.
const (
	intentUnknown      = 3000
	intentParcelSeries = 3004
	intentLast         = 3099
)

const (
	versionOne = UnsupportedError("data in the old CIFTI-1 format")
	otherKind  = UnsupportedError("CIFTI data that is not a parcellated series")
)

// refused lists the specification's other kinds of file.
var refused = []struct {
	intent int
	axes   []string
	name   UnsupportedError
}{
	{3001, []string{dense, dense}, "a dense connectivity matrix (.dconn.nii)"},
	{3002, []string{series, dense}, "a dense series (.dtseries.nii)"},
	{3003, []string{parcels, parcels}, "a parcellated connectivity matrix (.pconn.nii)"},
	{3006, []string{scalars, dense}, "a set of dense maps (.dscalar.nii)"},
	{3007, []string{labels, dense}, "a set of dense labels (.dlabel.nii)"},
	{3008, []string{scalars, parcels}, "a set of parcellated maps (.pscalar.nii)"},
	{3009, []string{dense, parcels}, "a parcellated by dense connectivity matrix (.pdconn.nii)"},
	{3010, []string{parcels, dense}, "a dense by parcellated connectivity matrix (.dpconn.nii)"},
	{3011, []string{parcels, parcels, series}, "a series of connectivity matrices (.pconnseries.nii)"},
	{3012, []string{parcels, parcels, scalars}, "a set of connectivity matrices (.pconnscalar.nii)"},
}

// checkKind names what a file holds, unless that is a parcellated series. The
// axes come first, because a program may copy the intent from its input.
func checkKind(intent int, axes []axis) error {
	var kinds []string
	for _, a := range axes {
		kinds = append(kinds, a.kind)
	}
	for _, kind := range refused {
		if slices.Equal(kinds, kind.axes) {
			return kind.name
		}
	}
	if len(kinds) != 2 || !slices.Contains(kinds, series) || !slices.Contains(kinds, parcels) {
		return otherKind
	}
	for _, kind := range refused {
		if intent == kind.intent {
			return "a parcellated series that its header calls " + kind.name
		}
	}
	if intent != intentParcelSeries && intent != intentUnknown && intent != 0 {
		return otherKind
	}
	return nil
}
