package report

import (
	"cmp"
	"fmt"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/words"
)

// paragraph is some of the methods, under its heading.
type paragraph struct {
	heading string
	says    exhibit.Paragraph
}

// methods says what was done, for a paper.
func (r Report) methods() []paragraph {
	all := []paragraph{{heading: "Data"}}
	describeCohort(&all[0].says, r.Result)
	for _, s := range step.All() {
		if s.Methods == nil {
			continue
		}
		heading := cmp.Or(s.Heading, s.Doing)
		at := slices.IndexFunc(all, func(p paragraph) bool { return p.heading == heading })
		if at < 0 {
			at, all = len(all), append(all, paragraph{heading: heading})
		}
		s.Methods(&all[at].says, r.view())
	}
	return slices.DeleteFunc(all, func(p paragraph) bool { return p.says == nil })
}

func describeCohort(p *exhibit.Paragraph, r *result.Result) {
	subjects, lengths, timing := map[string]bool{}, []int{}, ""
	for _, run := range r.Runs {
		subjects[run.Subject], lengths = true, append(lengths, len(run.CDE))
	}
	if r.TR > 0 {
		timing = fmt.Sprintf(", TR = %g s", r.TR)
	}
	p.Say(
		"The time series of %s in %s of %s (%s frames%s) were analysed with brainstates %s, which implements the Bayesian change-point method of Bian et al. (2021).",
		words.Count(len(r.Nodes), "node"),
		words.Count(len(r.Runs), "run"),
		words.Count(len(subjects), "subject"),
		exhibit.Between(lengths),
		timing,
		r.Version,
	)
	extraction(p, r.Extraction)
	cleaning(p, r)
}

func extraction(p *exhibit.Paragraph, x *cohort.Extraction) {
	if x == nil {
		return
	}
	where, summary := "a region of a label atlas, which was resampled to each image by nearest neighbour", "mean"
	if around := map[string]string{
		"spheres": "a given coordinate", "paper": "one of the 35 coordinates of that paper",
		"peaks": fmt.Sprintf("a peak of a statistical map (the strongest local extrema beyond %g, at least %g mm apart and at most %d)", x.Threshold, x.Distance, x.Count),
	}[x.Regions]; around != "" {
		where = fmt.Sprintf("a sphere of radius %g mm around %s", x.Radius, around)
	}
	if x.Summary != summary {
		summary = "first eigenvariate (centred, not scaled, and signed like their mean)"
	}
	p.Say("A node’s series was taken from the images as the %s of the voxels in %s.", summary, where)
}

func cleaning(p *exhibit.Paragraph, r *result.Result) {
	c := r.Cleaning
	if steps := exhibit.Cleaning(c); steps != exhibit.NoCleaning {
		p.Say("In each run, %s.", steps)
	}
	if slices.Contains(c.Regress, "task") {
		p.Say("The response to each condition was modelled by the canonical one and by triangles over 32 seconds, and each frame was then rescaled for the noise that this regression takes from it.")
	}
	if c.HighPass > 0 || c.LowPass > 0 {
		p.Say("The filter was a zero-phase Butterworth of order 5, applied to signals and confounds alike after censored frames were interpolated.")
	}
	censored, all, uneven := 0, 0, false
	for _, run := range r.Runs {
		censored, all, uneven = censored+len(run.Censored), all+len(run.CDE), uneven || len(run.CDE) != len(r.Group.CDE)
	}
	if censored > 0 {
		p.Say(
			"In all, %d of %d frames were censored. Windows reached past them to hold their full number of frames, and were left out if they then spanned over 1.5 times their width.",
			censored,
			all,
		)
	}
	if censored > 0 || uneven {
		p.Say("As not every run has every frame, each run’s curve was centred on its own mean before averaging.")
	}
}

const citation = "Bian L, Cui T, Yeo BTT, Fornito A, Razi A, Keith J (2021). Identification of brain states, transitions, and communities using functional MRI. arXiv:2101.10617."
