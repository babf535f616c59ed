package redact

import (
	"slices"
	"strings"

	"brainstates/core/internal/result"
)

// telling holds, in lower case, the words for which a node or condition loses its name.
type telling []string

// tellingWords returns the subjects' labels, and the files' and folders' names without endings.
func tellingWords(r *result.Result) (words telling) {
	const shortest = 4 // letters: a shorter word is inside many by chance
	add := func(name string) {
		for part := range strings.SplitSeq(strings.ToLower(name), "/") {
			if stem, _, _ := strings.Cut(part, "."); len(stem) >= shortest {
				words = append(words, stem)
			}
		}
	}
	for _, run := range r.Runs {
		add(run.Subject)
		add(strings.TrimPrefix(run.Subject, "sub-"))
	}
	for _, input := range r.Inputs {
		add(input.Name)
	}
	return slices.Compact(slices.Sorted(slices.Values(words)))
}

func (t telling) within(name string) bool {
	name = strings.ToLower(name)
	return slices.ContainsFunc(t, func(word string) bool { return strings.Contains(name, word) })
}
