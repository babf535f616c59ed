package activation

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

// Circularity is said wherever peaks are offered as nodes.
const Circularity = "Regions that are chosen from these data make any later contrast of activation in the same data circular. Changes of connectivity between them can still be tested, best with the task regressed out."

// Finding says in a sentence what was found, and in a few more what follows.
func Finding(a *result.Activation) (headline, summary string) {
	var says exhibit.Paragraph
	subjects := len(a.Subjects)
	if subjects > 1 && subjects < LeastSubjects {
		says.Say("A group’s clusters need %d subjects. Each subject’s map is shown on its own, corrected over its voxels. To take one’s peaks as nodes, give only that subject’s runs.", LeastSubjects)
		return fmt.Sprintf("These %d subjects are too few for a test of the group.", subjects), says[0]
	}
	who := fmt.Sprintf("In %d subjects", subjects)
	if subjects == 1 {
		who = "In this one subject"
		says.Say("One subject is too few for a test of a group, so the map is corrected over its voxels, and holds for this subject only.")
	}
	for i, c := range a.Contrasts {
		found := describeClusters(c.Text, leading(c).Clusters)
		if i == 0 {
			headline = who + ", " + found
		} else {
			says.Say("Next, %s", found)
		}
	}
	if len(a.Nodes) > 0 {
		says.Say("The peaks give %s. %s", words.Count(len(a.Nodes), "node"), Circularity)
	} else if a.Model.Smoothing == 0 {
		says.Say("If the images are not smoothed yet, smoothing by 5 to 8 mm finds more.")
	}
	return headline, strings.Join(says, " ")
}

func describeClusters(contrast string, clusters []result.Cluster) string {
	if len(clusters) == 0 {
		return contrast + " gives no significant activation."
	}
	peak := clusters[0].Peaks[0]
	where := fmt.Sprintf("at (%s)", figure.Place(peak.At))
	if peak.Name != "" {
		where = "in " + peak.Name + " " + where
	}
	if len(clusters) == 1 {
		return fmt.Sprintf("%s activates 1 cluster, which peaks %s.", contrast, where)
	}
	return fmt.Sprintf("%s activates %d clusters, the strongest %s.", contrast, len(clusters), where)
}

// shownMap is one that was tested.
type shownMap struct {
	*result.StatisticMap
	file, title, detail string
}

func shownMaps(a *result.Activation) (all []shownMap) {
	for i, c := range a.Contrasts {
		if a.Flips > 0 {
			detail := fmt.Sprintf("%d subjects; clusters above z = %g with a corrected p ≤ 0.05", len(a.Subjects), a.Model.Threshold)
			all = append(all, shownMap{c.Group, fmt.Sprint("contrast-", i+1), c.Text, detail})
			continue
		}
		for s, own := range c.Subjects {
			detail := fmt.Sprintf("One subject; voxels above z = %.1f, which is a corrected p ≤ 0.05", own.Threshold)
			all = append(all, shownMap{&own, fmt.Sprint("contrast-", i+1, "-subject-", s+1), c.Text + " in " + a.Subjects[s], detail})
		}
	}
	return all
}

// Exhibits returns the maps and tables of each contrast, and the design.
func Exhibits(a *result.Activation) (all []exhibit.Exhibit) {
	names := "A region is AAL’s at the peak, or the nearest within 8 mm. That holds only for images in MNI space."
	if !a.InTemplate {
		names = "Coordinates are in the images’ own space."
	}
	for _, m := range shownMaps(a) {
		if a.InTemplate && len(m.Clusters) > 0 {
			all = append(all, exhibit.Figure("glass", "activation-"+m.file+"-glass", "In the glass brain", "Each point shows the highest z behind it. Rings mark the peaks that become nodes.",
				func() string { return figure.GlassMap(a, *m.StatisticMap, m.title, m.detail) }))
		}
		all = append(all, exhibit.Figure("map-slices", "activation-"+m.file+"-slices", "Over slices", "The background is the mean of the first run’s fitted voxels. Left is left.",
			func() string { return figure.MapSlices(a, *m.StatisticMap, m.title, m.detail) }))
		if len(m.Clusters) > 0 {
			all = append(all, exhibit.Table("peaks", "clusters", "Clusters and peaks of "+m.title, "A cluster’s p does not say which of its voxels are active. "+names,
				func() exhibit.Shown { return showClusters(m.Clusters) }))
		}
	}
	return append(all, exhibit.Figure("design", "activation-design", "The design matrix", "Each column is scaled to its own range. Censored frames are grey. An intercept is fitted too.",
		func() string { return figure.Design(a.Design, a.Runs[0]) }))
}

func showClusters(clusters []result.Cluster) exhibit.Shown {
	t := exhibit.Shown{Header: []string{"Cluster", "Voxels", "Corrected p", "Peak z", "x, y, z (mm)", "Region"}}
	for i, c := range clusters {
		first := []string{strconv.Itoa(i + 1), strconv.Itoa(c.Size), figure.ExactP(max(c.P, 1e-300))}
		for _, peak := range c.Peaks {
			t.Add(append(first, fmt.Sprintf("%.2f", peak.Z), figure.Place(peak.At), peak.Name)...)
			first = make([]string, 3)
		}
	}
	return t
}

// Methods says what was done, for a paper.
func Methods(a *result.Activation) string {
	var p exhibit.Paragraph
	s, others := a.Model, a.Cleaning
	p.Say("%s of %s were analysed with brainstates %s.", figure.Capital(words.Count(len(a.Runs), "run")), words.Count(len(a.Subjects), "subject"), a.Version)
	if s.Smoothing > 0 {
		p.Say("Volumes were smoothed by a Gaussian of %g mm full width at half maximum.", s.Smoothing)
	}
	derivative, voxels := "", "with over a fifth of the brain’s brightness"
	if s.Derivative {
		derivative = " and its temporal derivative"
	}
	if a.Masked {
		voxels = "in the given mask"
	}
	p.Say("Each run’s events were convolved with SPM’s canonical response%s, and fitted to the voxels %s, with cosine drifts below %g Hz.", derivative, voxels, others.HighPass)
	others.HighPass, others.LowPass, others.Detrend = 0, 0, false
	others.Regress = slices.DeleteFunc(slices.Clone(others.Regress), func(preset string) bool { return preset == sidefile.Task })
	if cleaning := exhibit.Cleaning(others); cleaning != exhibit.NoCleaning {
		p.Say("In the same model, %s.", cleaning)
	}
	p.Say("The noise was AR(1), with a coefficient for each voxel that was corrected for the bias of the residuals. Effects were in percent of a voxel’s mean, unless the images had no level. A subject’s runs were combined by fixed effects.")
	if a.Flips > 0 {
		p.Say("The group’s one-sample t test was made in the voxels that all subjects have. Clusters above z = %g (26 neighbours) were tested one-sided by their mass, against the largest of each of %d choices of signs, at p ≤ 0.05 for each contrast.", s.Threshold, a.Flips)
	} else {
		p.Say("Each subject’s map was tested one-sided, and corrected over its voxels by Bonferroni’s rule at p ≤ 0.05 for each contrast.")
	}
	if len(a.Nodes) > 0 {
		p.Say("Nodes were up to %d local maxima of the significant clusters, at least %g mm apart.", s.PeakCount, s.PeakDistance)
	}
	return strings.Join(p, " ")
}
