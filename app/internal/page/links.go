package page

import (
	"path"
	"regexp"
	"strings"
)

// linksWarning stands above the data if files may be missing from a drop.
const linksWarning = "This looks like a DataLad or git-annex folder, whose files are symbolic links. A browser cannot see those, so runs may be missing. " +
	"Check the number of runs. To include them all, run “datalad unlock” or copy the folder with “cp -rL”, and add it again."

var (
	annexFolder    = regexp.MustCompile(`(^|/)(\.datalad|\.git/annex)/`)
	functionalFile = regexp.MustCompile(`^(sub-[A-Za-z0-9]+)_.*(bold|timeseries)\.`)
)

// mayLackLinks looks for DataLad's own folders, and for a subject who has sidecars, which
// DataLad keeps as plain files, and no image or series.
func (added Added) mayLackLinks() bool {
	hasData := map[string]bool{}
	for _, file := range added {
		if annexFolder.MatchString(file.Path) {
			return true
		}
		base := path.Base(file.Path)
		if match := functionalFile.FindStringSubmatch(base); match != nil && base != file.Path && !strings.Contains(base, "desc-confounds") {
			hasData[match[1]] = hasData[match[1]] || path.Ext(base) != ".json"
		}
	}
	for _, has := range hasData {
		if !has {
			return true
		}
	}
	return false
}
