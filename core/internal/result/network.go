package result

// Network is the communities of a stretch of frames.
type Network struct {
	// A run with censored frames between First and Last reaches further to fill a window.
	First int `json:"first"`
	Last  int `json:"last"`
	// Runs counts those that have these frames.
	Runs int `json:"runs"`
	// K is the number of communities that was fitted; some may be empty. Elbow is
	// the number that LocalFit suggests, which is the PPDI of K at index K-1.
	K        int   `json:"k"`
	Elbow    int   `json:"elbow"`
	LocalFit Curve `json:"local_fit"`
	// HeldOut marks a segment's network. Its model leaves the diagonal out, its LocalFit is
	// the error of predicting half of the data from the rest, and its K departs from its Elbow
	// where groups have turned out to be one community, or lone nodes.
	HeldOut bool `json:"held_out,omitempty"`
	// Coarse marks a segment or a pattern whose edges fall into no few clear blocks. Its communities
	// are the result's [Networks], less the nodes that clearly fit another one there. No search is
	// run, so its Chains count one, and its Elbow is not used.
	Coarse bool `json:"coarse,omitempty"`
	// Pattern is the number of a pattern, which is fitted like a segment. Its First and Last
	// are those of one of the windows that it is the mean of.
	Pattern int `json:"pattern,omitempty"`
	// PosteriorOfK is that model's own, at index K-1. It lies too high, and chooses nothing.
	PosteriorOfK Curve `json:"posterior_of_k,omitempty"`
	// Labels, from 1 to K, are the posterior mode. They index the blocks.
	Labels []int `json:"labels"`
	// Communities gives label l, at index l-1, the number that its community has in
	// all states and in every figure and table. It rises, so it is just l for a
	// network with as many communities as any other.
	Communities  []int   `json:"communities"`
	LogPosterior float64 `json:"log_posterior"`
	Chains       Chains  `json:"chains"`
	// BlockMean and BlockVariance are posterior means given the labels, without the
	// diagonal. The prior draws those of small blocks well toward its own.
	BlockMean     Matrix `json:"block_mean"`
	BlockVariance Matrix `json:"block_variance"`
	// GivenMatrix is the model's own certainty, which takes the group matrix as exact
	// and is far too sure. AcrossSubjects comes from resampling subjects, and is nil
	// for fewer than three.
	GivenMatrix    Certainty  `json:"given_matrix"`
	AcrossSubjects *Certainty `json:"across_subjects,omitempty"`
	// Matrix is the mean over runs of their correlations.
	Matrix Matrix `json:"matrix"`
}

// Community returns the number of the community of the node at that index.
func (n *Network) Community(index int) int { return n.Communities[n.Labels[index]-1] }

// Chains tells how well independent searches for the labels agree.
type Chains struct {
	Count int `json:"count"`
	// AtMode counts those that reached the best log posterior.
	AtMode int `json:"at_mode"`
	// Agreement is the mean adjusted Rand index of the others' labels with the best.
	Agreement float64 `json:"agreement"`
}

// Certainty is how sure a network's labels and blocks are.
type Certainty struct {
	// Subjects counts those that were resampled, or is 0.
	Subjects int `json:"subjects,omitempty"`
	// Nodes holds how often each node stays in its community, from 0 to 1.
	Nodes    Curve     `json:"nodes"`
	Mean     Intervals `json:"mean"`
	Variance Intervals `json:"variance"`
}

// Intervals holds an estimate for each block, with the ends of its 95% interval.
type Intervals struct {
	Value Matrix `json:"value"`
	Low   Matrix `json:"low"`
	High  Matrix `json:"high"`
}

// Certainty returns the certainty to quote: across subjects if there is one.
func (n *Network) Certainty() Certainty {
	if n.AcrossSubjects != nil {
		return *n.AcrossSubjects
	}
	return n.GivenMatrix
}

// Networks is the cohort's one coarse partition of its nodes.
type Networks struct {
	K int `json:"k"`
	// Labels holds each node's network, from 1 to K. Names has that of network l at index l-1.
	Labels []int    `json:"labels"`
	Names  []string `json:"names"`
	// Stability is the mean adjusted Rand index between the networks of two halves of the
	// subjects, or of the frames if those are fewer than six. It is nil for given networks.
	Stability *float64 `json:"stability"`
	// Given says that they are the input's, and were not found in the runs.
	Given bool `json:"given,omitempty"`
}

// Pair asks for a contrast. Each side is a condition, a type of event, or a
// state's frame in digits.
type Pair struct {
	A string `json:"a"`
	B string `json:"b"`
}

// Contrast compares the correlations of two sets of states, edge by edge. States
// that were placed by the same data make its test optimistic.
type Contrast struct {
	Pair
	// StatesA and StatesB hold the frames of each side's states.
	StatesA []int `json:"states_a"`
	StatesB []int `json:"states_b"`
	// Window is the frames of each correlation: longer spans are cut to the shortest.
	Window int `json:"window"`
	// Subjects counts those who have both sides.
	Subjects     int `json:"subjects"`
	Permutations int `json:"permutations"`
	// Difference is the mean over subjects of A less B.
	Difference Matrix `json:"difference"`
	// P is two-sided, from a paired permutation test, and corrected over all edges.
	P Matrix `json:"p"`
}
