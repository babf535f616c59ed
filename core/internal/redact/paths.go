package redact

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"brainstates/core/internal/input/paths"
)

// pathLike matches a path from a root, or one to a file that a table may name. A slash
// alone is no sign: it joins the rows of a header, and is in n/a.
var pathLike = regexp.MustCompile(
	`(?i)^(~|\.\.?|[a-z]+:)?[/\\]|[/\\].*\.(nii|gz|img|mgz|gii|dcm|mat|npy|txt|[ct]sv|1d|log|jpe?g|png|bmp|gif|tiff?|wav|mp[34]|ogg|avi|mov|mkv)$`,
)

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

// shortened returns the texts with any paths among them shortened.
func shortened(texts []string) []string {
	shorten := shortener(texts)
	return Edited(texts, func(text *string) { *text = shorten(*text) })
}
