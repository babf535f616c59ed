package boundaries

import (
	"fmt"
	"strconv"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/model/boundary"
	"brainstates/core/internal/result"
)

func sections(v exhibit.View) []exhibit.Section {
	r := v.Result
	var all []exhibit.Exhibit
	if len(r.Boundaries) > 0 {
		all = append(
			all,
			exhibit.Table(
				"boundaries",
				"boundaries",
				"Boundaries",
				"A boundary is the last frame before a change. It is one of connectivity if it stands without the evoked response and with each side rescaled, "+
					"of amplitude if only without that response, and else of activation. A slow change has no one frame: its interval is for the best single cut.",
				func() exhibit.Shown { return showBoundaries(r) },
			),
		)
	}
	return []exhibit.Section{{Place: exhibit.Changes, Title: "", Exhibits: all}}
}

func showBoundaries(r *result.Result) exhibit.Shown {
	t := exhibit.Shown{Header: []string{"After frame", "95% interval", "Corrected p", "Kind", "Change at, s", "Follows the", "Lag"}}
	for _, b := range r.Boundaries {
		t.Add(
			strconv.Itoa(b.Frame),
			exhibit.Between(b.Interval[:]),
			fmt.Sprintf("%.3f", b.P),
			b.Kind,
			exhibit.Optional("%.1f", exhibit.Seconds(r, b.Frame+1)),
			b.After,
			exhibit.Lag(r, b.Lag),
		)
	}
	return t
}

func files(v exhibit.View) []exhibit.File {
	if v.Result.Boundaries == nil {
		return nil
	}
	return []exhibit.File{v.TSV("boundaries", "frame seconds kind p interval_low interval_high after lag_seconds change_seconds", boundaryRows)}
}

func boundaryRows(r *result.Result, add func(...any)) {
	for _, b := range r.Boundaries {
		add(b.Frame, exhibit.OrMissing(exhibit.Seconds(r, b.Frame)), b.Kind, b.P, b.Interval[0], b.Interval[1], b.After, exhibit.OrMissing(b.Lag), exhibit.OrMissing(exhibit.Seconds(r, b.Frame+1)))
	}
}

func methods(p *exhibit.Paragraph, v exhibit.View) {
	r := v.Result
	if r.Boundaries == nil {
		return
	}
	null := "circular shifts of the runs against one another"
	if len(r.Runs) < boundary.LeastShifted {
		null = "surrogates with random signs in the cosine transform"
	}
	p.Say(
		"Boundaries were sought with a Gaussian likelihood ratio between neighbouring windows of several widths, on whitened principal components whose tails were made Gaussian, and kept at p ≤ %g, corrected over frames and widths by %d %s.",
		result.Level,
		boundary.Surrogates,
		null,
	)
	if len(r.Boundaries) > 0 {
		p.Say("One was called connectivity if it still stood once the evoked response was removed and each side rescaled to unit variance.")
	}
	p.Say("The CDE and the correlation matrices include co-activation by any task.")
}
