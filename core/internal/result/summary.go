package result

// Summary is what one site sends back. docs/summary.schema.json describes its file.
type Summary struct {
	Kind   string `json:"kind"`
	Format int    `json:"format"`
	// Checksum is of all the rest.
	Checksum string `json:"checksum"`
	About    string `json:"about"`
	Site
	// Parameters counts those of its linear model.
	Parameters int            `json:"parameters"`
	Measures   []SiteEstimate `json:"measures"`
	// Protocol repeats what combining needs of that. None of it comes from this site's data.
	Protocol Outline `json:"protocol"`
}

// Site is one that took part.
type Site struct {
	Name     string `json:"name"`
	Subjects int    `json:"subjects"`
	// Groups counts the subjects at each of the question's two levels, if it is of groups.
	Groups []int `json:"groups,omitempty"`
	// Constant names the covariates that are the same for all its subjects, and so are not allowed for.
	Constant []string `json:"constant_covariates,omitempty"`
	// ByOrder says that only their order matched its nodes to the protocol's.
	ByOrder bool `json:"nodes_by_order,omitempty"`
}

// Outline is a part of a [Protocol].
type Outline struct {
	Fingerprint   string         `json:"fingerprint"`
	Question      SharedQuestion `json:"question"`
	LeastSubjects int            `json:"least_subjects"`
	Patterns      int            `json:"patterns"`
	Networks      Networks       `json:"networks"`
	Coordinates   [][3]float64   `json:"coordinates,omitempty"`
}

// SiteEstimate is the effect on one measure at one site.
type SiteEstimate struct {
	Measure
	Subjects int     `json:"subjects"`
	Estimate float64 `json:"estimate"`
	Error    float64 `json:"error"`
	// Weight and Freedom, the error's degrees of freedom, depend on the site's design alone.
	Weight  float64 `json:"weight"`
	Freedom float64 `json:"freedom"`
}

// Combined is the outcome of several sites' summaries, and the content of combined.json.
type Combined struct {
	Format   int     `json:"format"`
	Version  string  `json:"version"`
	Protocol Outline `json:"protocol"`
	Sites    []Site  `json:"sites"`
	// The p-values of these three lists are corrected over all of them together.
	Blocks         []CombinedEffect `json:"blocks"`
	RelativeBlocks []CombinedEffect `json:"relative_blocks"`
	Patterns       []CombinedEffect `json:"patterns"`
}

// CombinedEffect is the second level less the first, or the slope on a score, over the sites.
type CombinedEffect struct {
	Measure
	Estimate float64    `json:"estimate"`
	Interval [2]float64 `json:"interval"`
	// Z is the estimate over its error.
	Z           float64 `json:"z"`
	P           float64 `json:"p"`
	Uncorrected float64 `json:"p_uncorrected"`
	// Heterogeneity is I², from 0 to 1, and HeterogeneityP that of Cochran's Q. They and Random need two sites.
	Heterogeneity  *float64 `json:"heterogeneity"`
	HeterogeneityP *float64 `json:"heterogeneity_p,omitempty"`
	// Random allows the true effect to differ between sites.
	Random *Estimated `json:"random_effects,omitempty"`
	// Sites has those that told of this measure.
	Sites []SiteEffect `json:"sites"`
}

// Estimated is a value with its 95% interval.
type Estimated struct {
	Estimate float64    `json:"estimate"`
	Interval [2]float64 `json:"interval"`
}

// SiteEffect is one site's part in a [CombinedEffect].
type SiteEffect struct {
	Name string `json:"name"`
	Estimated
	// Share is that of its weight.
	Share float64 `json:"share"`
	// Without is the effect of all the other sites, if there are any.
	Without *LeftOut `json:"without,omitempty"`
}

// LeftOut is an effect without one site. P is corrected as in the whole.
type LeftOut struct {
	Estimated
	P float64 `json:"p"`
}
