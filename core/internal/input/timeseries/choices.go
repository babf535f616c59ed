package timeseries

// The values of Choices.
const (
	FramesByNodes    = "frames-by-nodes"
	NodesByFrames    = "nodes-by-frames"
	HeaderYes        = "yes"
	HeaderNo         = "no"
	IndexNo          = "no"
	KindSeries       = "series"
	KindMatrix       = "matrix" // a NIfTI file with two dimensions
	KindConfounds    = "confounds"
	KindSpheres      = "spheres"
	KindLabels       = "labels"
	KindParticipants = "participants"
)

// Choices overrule the reader's guesses. An empty one leaves the guess alone.
type Choices struct {
	Layout, Header, Index, Variable, Axes, Kind, Encoding string `json:",omitempty"`
}

// Orders are the values of Choices.Axes, with the likelier of two first.
var Orders = []string{"runs-frames-nodes", "frames-nodes-runs", "nodes-frames-runs", "runs-nodes-frames", "frames-runs-nodes", "nodes-runs-frames"}
