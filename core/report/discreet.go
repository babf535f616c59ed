package report

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/internal/input/paths"
	"brainstates/core/internal/notice"
	"brainstates/core/study"
)

// discreet returns a result as it is exported: without the paths that cells of the
// input may hold, and without quotations from files that were not used.
func discreet(result *study.Result) *study.Result {
	r := *result
	shorten := shortener(r.Nodes)
	r.Nodes = edited(r.Nodes, func(name *string) { *name = shorten(*name) })
	var cells []string
	for _, e := range r.Events {
		cells = slices.AppendSeq(append(cells, e.Condition), maps.Values(e.Columns))
	}
	for _, c := range patternConditions(&r) {
		cells = append(cells, c.Name)
	}
	if r.Networks != nil {
		networks, shorten := *r.Networks, shortener(r.Networks.Names)
		r.Networks, networks.Names = &networks, edited(networks.Names, func(name *string) { *name = shorten(*name) })
	}
	renameConditions(&r, shortener(cells))
	r.Notices = edited(r.Notices, func(n *cohort.Notice) { *n = notice.Exported(*n) })
	return &r
}

// patternConditions returns those that the patterns were held against, which the result's events may lack.
func patternConditions(r *study.Result) []study.ConditionShares {
	if r.Individual == nil {
		return nil
	}
	return r.Individual.Conditions
}

// pathLike matches a path from a root, or one to a file that a table may name. A slash
// alone is no sign: it joins the rows of a header, and is in n/a.
var pathLike = regexp.MustCompile(`(?i)^(~|\.\.?|[a-z]+:)?[/\\]|[/\\].*\.(nii|gz|img|mgz|gii|dcm|mat|npy|txt|[ct]sv|1d|log|jpe?g|png|bmp|gif|tiff?|wav|mp[34]|ogg|avi|mov|mkv)$`)

// shortener returns the function that shortens the paths among the texts, and keeps them distinct.
func shortener(texts []string) func(string) string {
	slashed := map[string]string{}
	for _, text := range texts {
		if strings.ContainsAny(text, `/\`) && pathLike.MatchString(text) {
			slashed[text] = strings.TrimRight(strings.ReplaceAll(text, `\`, "/"), "/")
		}
	}
	names := paths.Shorten(slices.Collect(maps.Values(slashed)))
	return func(text string) string { return cmp.Or(names[slashed[text]], text) }
}
