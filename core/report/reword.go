package report

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"brainstates/core/cohort"
	"brainstates/internal/words"
)

// skipped begins the notice of a file that was passed over.
const skipped = ": Skipped. "

// reword returns the notice at that index for a numbered export. It is made anew from
// our own phrases and from numbers, so that no text of the user's can slip through.
func (n *numbering) reword(notice cohort.Notice, index int) cohort.Notice {
	concerned, rest := n.concerned(notice)
	var what string
	switch {
	case notice.Level == cohort.Error:
		what = "It was refused, and is no part of this result"
	case notice.Level == cohort.Warning:
		what = cmp.Or(n.phrase(rest), "The result may be affected by something that this export cannot spell out")
	case strings.Contains(rest, skipped):
		what = "Skipped"
	default:
		what = cmp.Or(n.phrase(rest), "Something was guessed or passed over in reading")
	}
	reworded := cohort.Notice{Level: notice.Level, Message: fmt.Sprintf("%s. See notice %d in the key.", what, index+1)}
	if concerned != nil {
		reworded.File, reworded.Message = concerned[0], words.List(concerned, len(concerned))+": "+reworded.Message
	}
	return reworded
}

var (
	otherFiles = regexp.MustCompile(`^(?:, (.+?))? and (.+?)(: .*)`)
	manyMore   = regexp.MustCompile(`^\d+ more$`)
)

// concerned returns the numbers of the runs or files that a notice begins with, and the rest of its message.
func (n *numbering) concerned(notice cohort.Notice) (numbers []string, rest string) {
	if notice.File == "" {
		return nil, notice.Message
	}
	number := func(name string) string {
		if run := n.runs.numbers[name]; run != "" {
			return run
		}
		return n.files.number(name)
	}
	numbers, rest = []string{number(notice.File)}, strings.TrimPrefix(notice.Message, notice.File)
	match := otherFiles.FindStringSubmatch(rest)
	if match == nil || notice.Level == cohort.Error || strings.HasPrefix(rest, ", sheet ") {
		return numbers, rest
	}
	for _, other := range match[1:3] {
		if manyMore.MatchString(other) {
			numbers = append(numbers, other)
		} else if other != "" {
			numbers = append(numbers, number(other))
		}
	}
	return numbers, match[3]
}

// phrase returns the first of the phrases that a message holds, filled in, or "".
func (n *numbering) phrase(message string) string {
	for i, pattern := range patterns() {
		match := pattern.FindStringSubmatch(message)
		if match == nil {
			continue
		}
		return blank.ReplaceAllStringFunc(allPhrases[i], func(kind string) string {
			if match = match[1:]; kind == "#" {
				return match[0]
			}
			return cmp.Or(n.runs.numbers[match[0]], n.files.numbers[match[0]], "…")
		})
	}
	return ""
}

var blank = regexp.MustCompile(`[#*]`)

// patterns has one for each of the phrases, which matches at the start of a sentence.
var patterns = sync.OnceValue(func() (all []*regexp.Regexp) {
	const numbers = `((?:the (?:state|segment)s? at frames? |patterns? )?-?\d+(?:\.\d+)?(?:(?:, | and )\d+)*(?: more| (?:frame|node|subject|event|run)s?)?)`
	for _, phrase := range allPhrases {
		all = append(all, regexp.MustCompile(`(?:^|[:.] )`+strings.NewReplacer("#", numbers, `\*`, `(.+?)`).Replace(regexp.QuoteMeta(phrase))))
	}
	return all
})
