package assemble

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"brainstates/core/internal/notice"
)

// A pipeline leaves many images of one recording. Each would pass for a run, and count it twice.

var (
	fslByProduct = regexp.MustCompile(`^(res4d|melodic_o?ic.*|threshac1|dr_stage\d.*)$`)
	spmPrefix    = regexp.MustCompile(`^[arsuw]+`)
)

// isOtherScan reports whether a name rules out that an image is a functional run.
func (e *entry) isOtherScan() bool {
	return fslByProduct.MatchString(strings.ToLower(path.Base(e.bids.Stem))) || (e.bids.Pairs["sub"] != "" && slices.Contains([]string{
		"t1w", "t2w", "flair", "dwi", "mask", "boldref", "sbref", "dseg", "probseg", "epi", "fieldmap", "phasediff", "magnitude", "magnitude1", "magnitude2", "xfm", "statmap", "components",
	}, e.bids.Suffix))
}

// keepOneStage skips what seems to be another form of a run among the images, and warns where it cannot tell.
func (r *reader) keepOneStage(entries []*entry) {
	byStem, bold := map[string]*entry{}, map[string]bool{}
	for _, e := range entries {
		if e.isImageRun() {
			byStem[e.bids.Stem] = e
			bold[e.bids.Pairs["sub"]] = bold[e.bids.Pairs["sub"]] || e.isBIDSRun()
		}
	}
	for _, e := range entries {
		switch subject := e.bids.Pairs["sub"]; {
		case !bold[subject]:
		case e.isImageRun() && !e.isBIDSRun():
			e.found = skipped(notice.ImageNotBold())
		case e.bids.IsSeries() && !e.isNamedLikeSide() && r.options.Regions.kinds() != nil:
			e.found = skipped(notice.ImagesInPlaceOfSeries())
		}
	}
	for _, e := range entries {
		dir, base := path.Split(e.bids.Stem)
		for i := 1; i <= len(spmPrefix.FindString(base)) && len(base)-i > 2 && e.isImageRun(); i++ {
			if earlier := byStem[dir+base[i:]]; earlier != nil && earlier.found == nil && earlier.volumes == e.volumes {
				earlier.found = skipped(notice.EarlierStage())
				r.notices.add("", notice.StagesByPrefix())
			}
		}
	}
	for _, e := range entries {
		dir, base := path.Split(e.bids.Stem)
		for at := strings.LastIndexByte(base, '_'); at > 0 && e.isImageRun() && e.found == nil; at = strings.LastIndexByte(base[:at], '_') {
			if other := byStem[dir+base[:at]]; other != nil && other.found == nil && other.volumes == e.volumes {
				r.notices.add("", notice.StagesBySuffix())
			}
		}
	}
}
