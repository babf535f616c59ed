package assemble

import (
	"cmp"
)

// Regions say how images become time series. If none are chosen and the files hold no series,
// the only atlas among them is taken, or else the only table of coordinates, with a notice.
type Regions struct {
	// At most one of these four is set. The paths must be at or below those that are read: of an
	// image of labels, a table of the spheres' centres, or a statistical map whose peaks are those.
	Atlas   string `json:"atlas,omitempty"`
	Spheres string `json:"spheres,omitempty"`
	Peaks   string `json:"peaks,omitempty"`
	Paper   bool   `json:"paper,omitempty"` // the 35 spheres of Bian et al.
	// Names is the path of the atlas's table of names. Without it, one that is named like the atlas is taken.
	Names string `json:"names,omitempty"`
	// Summary is "mean" or "eigenvariate". If empty, it is the first for an atlas and the second for spheres.
	Summary string `json:"summary,omitempty"`
	// Radius is in millimetres, or 0 for 6.
	Radius float64 `json:"radius,omitempty"`
	// Threshold is a peak's least height, or 0 for 3.1; a negative one takes troughs. Distance is the least
	// between two peaks, or 0 for twice the radius. Count is the most that are taken, or 0 for 35.
	Threshold float64 `json:"threshold,omitempty"`
	Distance  float64 `json:"distance,omitempty"`
	Count     int     `json:"count,omitempty"`
}

// Extraction is how a cohort's series came from images, with the fields of [Regions] that applied.
type Extraction struct {
	// Regions is "atlas", "spheres", "peaks" or "paper".
	Regions   string  `json:"regions"`
	Summary   string  `json:"summary"`
	Radius    float64 `json:"radius,omitempty"`
	Threshold float64 `json:"threshold,omitempty"`
	Distance  float64 `json:"distance,omitempty"`
	Count     int     `json:"count,omitempty"`
}

const summaryMean, summaryEigenvariate = "mean", "eigenvariate"

// What a zero in [Regions] stands for.
const usualRadius, usualThreshold, usualPeaks = 6, 3.1, 35

func (r Regions) kinds() (chosen []string) {
	for i, set := range []bool{r.Atlas != "", r.Spheres != "", r.Peaks != "", r.Paper} {
		if set {
			chosen = append(chosen, []string{"atlas", "spheres", "peaks", "paper"}[i])
		}
	}
	return chosen
}

// extraction fills in the defaults. Some regions must be chosen.
func (r Regions) extraction() Extraction {
	x := Extraction{Regions: r.kinds()[0], Summary: cmp.Or(r.Summary, summaryMean)}
	if r.Atlas == "" {
		x.Summary, x.Radius = cmp.Or(r.Summary, summaryEigenvariate), cmp.Or(r.Radius, usualRadius)
	}
	if r.Peaks != "" {
		x.Threshold, x.Distance, x.Count = cmp.Or(r.Threshold, usualThreshold), cmp.Or(r.Distance, 2*x.Radius), cmp.Or(r.Count, usualPeaks)
	}
	return x
}
