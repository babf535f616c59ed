package assemble

import (
	"path"
	"regexp"
	"strings"

	"brainstates/core/internal/input/storage"
)

// What a file's name says of whether it is one of the runs.

var (
	seriesWords = regexp.MustCompile(`time_?series|time_?course|signals?|netts|dr_stage1|(^|[^a-z])(ts|tcs?|bold|rois)($|[^a-z])`)
	strayWords  = regexp.MustCompile(`correlation|connectivity|connectome|covariance|adjacency|design|physio|behav|eyetrack|orderkey|centerofmass|` +
		`retroicor|comp_?cor|covariables|mixing|melodic_(mix|t|ft)|tsplot|aromanoise|moco|bandpass|^art_|^lmax_|subject_?(ids|list)|_indiv$|` +
		`(group|grand)_?(mean|average|avg)|all_?sub|concat|multiple_conditions|` +
		`_(mean|std|tmap|agg)_+time_?courses|_ica(_br\d|_c\d|_parameter|\.mat)|_pca_r\d|` +
		`(^|[^a-z])(z?corr|[dz]?fc|gmean|ideal|sc|cov|conmat|relmat|structural|streamlines?|counts?|lengths?|volumes|thickness|stats|coverage|qc|` +
		`xmat|regressors?|contrasts?|stim|stimuli|onsets?|timings?|xfm|affine|aff12|transforms?|` +
		`cardiac|resp|respiration|respiratory|pulse?|ppg|ppu|ecg|hrv|pupil|` +
		`beh|rts?|responses?|ratings?|scores?|accuracy|trials|logs?|notes?|readme|summary|ftmix)($|[^a-z])`)
	strayFolder = regexp.MustCompile(`^(anat|dwi|dti|fmap|beh|behaviou?r(al)?|physio|structural|connectivity|fc|sc|design|stim(uli)?|logs?|qc|reg|xfms?|code|tsplot|report|evs)$`)

	taskLabel      = regexp.MustCompile(`task-[a-z0-9]+`)
	recordingLabel = regexp.MustCompile(`(sub|ses)-[a-z0-9]+`)
	digits         = regexp.MustCompile(`\d+`)
)

// kinship is the parts of a path by which files of one kind resemble one another.
type kinship struct {
	// stem is the file's name in lower case, without its ending.
	stem, ending string
	// pattern is that with # for each number and subject, and folder the same of its folder.
	pattern, folder string
	// series and stray say that it is named as a time series, or as something else. Both may hold.
	series, stray bool
}

func patternOf(name string) string {
	return digits.ReplaceAllString(recordingLabel.ReplaceAllString(name, "$1-#"), "#")
}

func (e *entry) kinship() kinship {
	if e.kin != nil {
		return *e.kin
	}
	base := strings.ToLower(strings.TrimSuffix(path.Base(e.path), ".gz"))
	folder := strings.ToLower(path.Base(path.Dir(e.path)))
	k := kinship{ending: storage.Ending(base), folder: patternOf(folder)}
	if len(e.ref.Files) > 1 {
		k.ending = ""
	}
	k.stem = strings.TrimSuffix(base, k.ending)
	k.pattern = patternOf(k.stem)
	words := taskLabel.ReplaceAllString(base, "")
	k.series = seriesWords.MatchString(words)
	k.stray = strayWords.MatchString(words) || strayFolder.MatchString(folder) || strayFolder.MatchString(base)
	e.kin = &k
	return k
}

// afterNumber returns the pattern from its last number on, which control_01 and patient_02 share.
func (k kinship) afterNumber() string {
	if at := strings.LastIndexByte(k.pattern, '#'); at >= 0 {
		return k.pattern[at:]
	}
	return ""
}

// numbersIn joins the numbers in a name, which tell its recording.
func numbersIn(name string) string {
	labels := recordingLabel.FindAllString(strings.ToLower(name), -1)
	return strings.Join(append(labels, digits.FindAllString(name, -1)...), " ")
}
