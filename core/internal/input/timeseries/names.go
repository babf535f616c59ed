package timeseries

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

func AreDistinct(cells []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(cells)))) == len(cells)
}

func StemOf(name string) string { return strings.TrimRight(name, "0123456789") }

// IsSerial reports whether names only count, as in 0, 1, 2 or V1, V2, V3.
func IsSerial(names []string) bool {
	var firstNumber int
	for i, name := range names {
		number, err := strconv.Atoi(name[len(StemOf(name)):])
		if i == 0 {
			firstNumber = number
		}
		if err != nil || StemOf(name) != StemOf(names[0]) || number != firstNumber+i {
			return false
		}
	}
	return true
}

// Unnamed reports whether nodes have no names, or only numbers in their own order.
func Unnamed(names []string) bool { return IsSerial(names) }

// MatchByPlace reports whether two runs' names only count their columns, and so cannot
// tell which nodes are the same. ROI_2 to ROI_9 and ROI_1 to ROI_8 can.
func MatchByPlace(a, b []string) bool {
	counts := func(names []string) bool {
		return IsSerial(names) && slices.Contains([]string{"", "1"}, strings.TrimLeft(names[0][len(StemOf(names[0])):], "0"))
	}
	return len(a) == 0 || len(b) == 0 || (counts(a) && counts(b) && (StemOf(a[0]) != StemOf(b[0]) || IsBland(a) || StemOf(a[0]) == "node "))
}

// blandStems begin the names that programs give to any column, and frames' names.
var blandStems = []string{"", "v", "x", "var", "column", "col", "t", "tr", "time", "frame", "vol", "volume", "timepoint", "time_point", "tp", "scan", "sample"}

func IsBland(names []string) bool {
	return len(names) == 0 || IsSerial(names) && slices.Contains(blandStems, strings.Trim(PlainName(StemOf(names[0])), "_")) && !strings.HasPrefix(names[0], "#")
}

var (
	frameStems = regexp.MustCompile(`^(t|tr|tp|time|time_?point|frame|vol|volume|scan|sample)_?$`)
	nodeStems  = regexp.MustCompile(`roi|region|node|parcel|area|label|mean|net|comp|ic|ch|seed|atlas|aal`)
)

// countsFrames reports whether names are such as timepoint_1, timepoint_2.
func countsFrames(names []string) bool {
	return len(names) > 0 && IsSerial(names) && frameStems.MatchString(PlainName(StemOf(names[0])))
}

// AreOfNodes reports whether names say that they are nodes'. One word and a count
// does so only if the word is such as "ROI".
func AreOfNodes(names []string) bool {
	if IsBland(names) {
		return false
	}
	return !IsSerial(names) || strings.HasPrefix(names[0], "#") || nodeStems.MatchString(PlainName(names[0]))
}

var hashEnding = regexp.MustCompile(`_hash-[0-9A-Za-z+]+$`)

// withoutHash takes off what XCP-D adds to the name of every column.
func withoutHash(name string) string {
	if !strings.Contains(name, "_hash-") {
		return name
	}
	return hashEnding.ReplaceAllString(name, "")
}

// TidyNames returns the names without hashes, and in the composed form of Unicode.
func TidyNames(names []string) []string {
	names = slices.Clone(names)
	for i, name := range names {
		names[i] = norm.NFC.String(withoutHash(name))
	}
	return names
}

// IsBackground reports whether a name is what atlases give to their label 0.
func IsBackground(name string) bool {
	return slices.Contains([]string{"background", "unknown", "unclassified", "none", "???"}, strings.ToLower(name))
}

var joiners = strings.NewReplacer(" ", "_", "\u00a0", "_", "-", "_", ".", "_")

// PlainName returns a column's name in lower case, with underscores and without a unit.
func PlainName(cell string) string {
	if at := strings.IndexAny(cell, "(["); at > 0 {
		cell = strings.TrimSpace(cell[:at])
	}
	return strings.ToLower(joiners.Replace(strings.TrimPrefix(withoutHash(cell), "#")))
}

// Name returns the name of a node, or one made from its number.
func Name(names []string, node int) string {
	if node < len(names) && names[node] != "" {
		return names[node]
	}
	return "node " + strconv.Itoa(node+1)
}

const Displacement = "framewise_displacement"

// aliases maps the names of older releases and other programs to fMRIPrep's.
var aliases = map[string]string{
	"framewisedisplacement": Displacement,
	"fd":                    Displacement,
	"globalsignal":          "global_signal",
	"globsig":               "global_signal",
	"global":                "global_signal",
	"brain":                 "global_signal",
	"whitematter":           "white_matter",
	"wm":                    "white_matter",
	"vent":                  "csf",
	"ventricles":            "csf",
	"x":                     "trans_x",
	"y":                     "trans_y",
	"z":                     "trans_z",
	"rotx":                  "rot_x",
	"roty":                  "rot_y",
	"rotz":                  "rot_z",
}

var numberedAliases = strings.NewReplacer("acompcor", "a_comp_cor_", "nonsteadystateoutlier", "non_steady_state_outlier")

func ConfoundName(name string) string {
	name = PlainName(name)
	if alias, found := aliases[name]; found {
		return alias
	}
	return numberedAliases.Replace(name)
}

var nuisance = regexp.MustCompile(
	`^(global_signal|(white|gr[ae]y)_matter|csf|effect_of_.+|realignment|scrubbing|qc_.+|framewise_displacement|(trans|rot)_[xyz]|(std_)?dvars|rmsd|[atcw]_comp_cor_\d+|cosine_?\d+|(motion|non_steady_state)_outlier_?\d+)(_wm|_derivative1|_power2|_filtered)*$`,
)

// IsNuisance reports whether a run's column is named like a signal that is no region.
func IsNuisance(name string) bool { return len(name) > 1 && nuisance.MatchString(ConfoundName(name)) }
