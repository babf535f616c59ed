package reference

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

const noDiagnosis = "This is research, and no diagnosis."

func outside(run result.RunResult) []result.Standing {
	all := slices.DeleteFunc(result.StandingsOf(run), func(s result.Standing) bool { return s.P > result.Level })
	slices.SortStableFunc(all, func(a, b result.Standing) int { return cmp.Compare(math.Abs(b.Z), math.Abs(a.Z)) })
	return all
}

func describeReference(ref *result.Reference) string {
	return fmt.Sprintf("the reference of %s (%s: %s)", words.Count(ref.Subjects, "subject"), ref.Column, ref.Level)
}

// verdict says how one run stands, and which of its measures lies furthest out.
func verdict(p *result.Protocol, run result.RunResult) (says, furthest string) {
	all, far := len(result.StandingsOf(run)), outside(run)
	if len(far) == 0 {
		return fmt.Sprintf("None of this run’s %d measures lies outside the range of %s.", all, describeReference(p.Reference)), ""
	}
	verb, side := "lie", "high"
	if len(far) == 1 {
		verb = "lies"
	}
	if far[0].Z < 0 {
		side = "low"
	}
	return fmt.Sprintf("Of this run’s %d measures, %d %s outside the range of %s.", all, len(far), verb, describeReference(p.Reference)),
		fmt.Sprintf("Furthest out is %s, which is %s.", figure.MeasureName(&p.Networks, far[0].Measure), side)
}

// warnings says how far the reference suits a run.
func warnings(fit *result.ReferenceFit) (all []string) {
	if fit.Outside != nil {
		all = append(all, "Unlike the reference: "+words.List(fit.Outside, 8)+". That alone can put measures outside its range.")
	}
	if fit.Unknown != nil {
		all = append(all, "Not known to be like the reference: "+words.List(fit.Unknown, 8)+".")
	}
	return all
}

func finding(r *result.Result) exhibit.Finding {
	if !isHeld(r) {
		return exhibit.Finding{}
	}
	p := r.Settings.Protocol
	const corrected = "The range is corrected over all measures. "
	if len(r.Runs) == 1 {
		says, furthest := verdict(p, r.Runs[0])
		return exhibit.Finding{Headline: says, Summary: strings.Join(slices.Concat(strings.Fields(furthest), warnings(r.Runs[0].ReferenceFit), []string{corrected + noDiagnosis}), " ")}
	}
	runs := len(slices.DeleteFunc(slices.Clone(r.Runs), func(run result.RunResult) bool { return len(outside(run)) == 0 }))
	says := fmt.Sprintf("In %d of these %d runs, some measure lies outside the range of %s.", runs, len(r.Runs), describeReference(p.Reference))
	if r.Individual != nil && r.Individual.Comparison != nil {
		return exhibit.Finding{Aside: says}
	}
	return exhibit.Finding{Headline: says, Summary: corrected + "About one healthy run in twenty is expected to, and more from another scanner. " + noDiagnosis}
}

func sections(v exhibit.View) []exhibit.Section {
	r := v.Result
	if !isHeld(r) {
		return nil
	}
	section := exhibit.Section{Place: exhibit.Reference, Title: "Against the reference"}
	for i, run := range r.Runs {
		name := fmt.Sprintf("sheets/run-%0*d", max(3, len(strconv.Itoa(len(r.Runs)))), i+1)
		caption := "A dot is a measure’s z, and the number its percentile. The grey band holds 95% of the reference, so some dots lie beyond it by chance. Only marked ones lie outside after correction."
		section.Exhibits = append(section.Exhibits, exhibit.Figure("sheet", name, "One run against the reference", caption, func() string {
			says, furthest := verdict(r.Settings.Protocol, run)
			notes := []string{strings.TrimSpace(says + " " + furthest)}
			if controls := run.ReferenceFit.LocalControls; controls > 0 {
				notes = append(notes, words.Count(controls, "local control")+" adjust for the site.")
			}
			if covariates := r.Settings.Protocol.Reference.Covariates; covariates != nil {
				notes = append(notes, "The reference allows for "+words.List(covariates, 8)+".")
			}
			return figure.Sheet(r, run, notes, append(warnings(run.ReferenceFit), noDiagnosis))
		}))
	}
	return []exhibit.Section{section}
}

func files(v exhibit.View) []exhibit.File {
	if !isHeld(v.Result) {
		return nil
	}
	return []exhibit.File{v.TSV("reference", "run measure network other_network pattern measure_name value z percentile p", func(r *result.Result, add func(...any)) {
		for _, run := range r.Runs {
			for _, s := range result.StandingsOf(run) {
				add(slices.Concat([]any{run.Name}, exhibit.MeasureCells(r.Networks, s.Measure), []any{s.Value, s.Z, s.Percentile, s.P})...)
			}
		}
	})}
}

func methods(p *exhibit.Paragraph, v exhibit.View) {
	protocol := v.Result.Settings.Protocol
	if protocol == nil {
		return
	}
	p.Say("The nodes, the cleaning and the networks were those of the protocol %.16s.", protocol.Fingerprint)
	if !isHeld(v.Result) {
		return
	}
	p.Say("Each run’s measures were held against %s by the prediction interval of a linear model on %s, and its p-values were corrected over its measures by Holm’s method.",
		describeReference(protocol.Reference), cmp.Or(words.List(protocol.Reference.Covariates, 8), "the mean alone"))
	if slices.ContainsFunc(v.Result.Runs, func(run result.RunResult) bool { return run.ReferenceFit.LocalControls > 0 }) {
		p.Say("Local controls shifted each measure’s mean and scaled its spread; a control was held against the others.")
	}
}
