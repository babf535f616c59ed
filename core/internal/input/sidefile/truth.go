package sidefile

import (
	"encoding/json"
	"slices"

	"brainstates/core/internal/notice"
)

// TruthFile is the name of the file in which a simulation records its truth.
const TruthFile = "truth.json"

// TruthFormat is the version of that file's form.
const TruthFormat = 1

// Truth is what a simulated cohort was drawn from. Frames and labels count from 1.
type Truth struct {
	Format int     `json:"format"`
	Seed   uint64  `json:"seed"`
	SNR    float64 `json:"snr"`
	// Varied is how many nodes each run relabels at random in each segment.
	Varied int `json:"varied"`
	// ResponseTR is the TR at which a haemodynamic response was applied, or 0.
	// Delay is by how many frames that makes each change late.
	ResponseTR float64        `json:"response_tr"`
	Delay      int            `json:"delay"`
	Segments   []TruthSegment `json:"segments"`
}

// TruthSegment is a stretch of frames with one network.
type TruthSegment struct {
	First   int     `json:"first"`
	Last    int     `json:"last"`
	K       int     `json:"k"`
	Labels  []int   `json:"labels"`
	Within  float64 `json:"within"`  // covariance inside a community
	Between float64 `json:"between"` // and between two
}

func ReadTruth(data []byte) (File, *notice.Remark) {
	var truth Truth
	sound := json.Unmarshal(data, &truth) == nil && truth.Format == TruthFormat && len(truth.Segments) > 0
	next := 1
	for _, segment := range truth.Segments {
		sound = sound && segment.First == next && segment.Last >= next && truth.Delay >= 0 && len(segment.Labels) == len(truth.Segments[0].Labels) &&
			!slices.ContainsFunc(segment.Labels, func(label int) bool { return label < 1 || label > len(segment.Labels) })
		next = segment.Last + 1
	}
	if !sound {
		return File{}, notice.NotOurTruth()
	}
	return File{Side: Side{Truth: &truth}}, nil
}
