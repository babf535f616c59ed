package notice

import (
	"cmp"
	"regexp"
	"strings"
	"sync"

	"brainstates/core/internal/words"
)

// Results of release 0.1.0 hold only sentences. This file alone reads those. It also serves any
// notice whose code is not known, since it lets nothing through but numbers and fixed phrases.

// skippedSentence begins what is said of a file that was passed over.
const skippedSentence = ": Skipped. "

func topicOfSentence(n Notice) Topic {
	says := func(phrase string) bool { return strings.Contains(n.Message, phrase) }
	switch {
	case n.File == "" && strings.HasPrefix(n.Message, "The comparison "):
		return Comparison
	case says("has a word for each column, and was taken for their names"), says("rows were taken for one header, and joined into names"):
		return NodesNamedByProse
	case says("with the condition in the file’s name"):
		return ConditionsNamedByFiles
	}
	return ""
}

func exportedSentence(n Notice) Notice {
	rest := strings.TrimPrefix(n.Message, n.File)
	unused := n.Level == Error || strings.Contains(rest, skippedSentence)
	n.Message = strings.TrimSuffix(n.Message, rest) + blankQuotations(rest, unused)
	n.Arguments = Arguments{}
	return n
}

func numberedSentence(n Notice, numbers Numbering) Notice {
	concerned, rest := filesOfSentence(n, numbers)
	var what string
	switch {
	case n.Level == Error:
		what = "It was refused, and is no part of this result"
	case n.Level == Warning:
		what = cmp.Or(phraseIn(rest, numbers), "The result may be affected by something that this export cannot spell out")
	case strings.Contains(rest, skippedSentence):
		what = "Skipped"
	default:
		what = cmp.Or(phraseIn(rest, numbers), "Something was guessed or passed over in reading")
	}
	numbered := Notice{Level: n.Level, Message: what + "."}
	if concerned != nil {
		numbered.File, numbered.Message = concerned[0], words.List(concerned, len(concerned))+": "+numbered.Message
	}
	return numbered
}

var (
	otherFiles = regexp.MustCompile(`^(?:, (.+?))? and (.+?)(: .*)`)
	manyMore   = regexp.MustCompile(`^\d+ more$`)
)

// filesOfSentence returns the numbers of the runs or files that a message begins with, and the rest of it.
func filesOfSentence(n Notice, numbers Numbering) (concerned []string, rest string) {
	if n.File == "" {
		return nil, n.Message
	}
	concerned, rest = []string{numbers.FileNumber(n.File, true)}, strings.TrimPrefix(n.Message, n.File)
	match := otherFiles.FindStringSubmatch(rest)
	if match == nil || n.Level == Error || strings.HasPrefix(rest, ", sheet ") {
		return concerned, rest
	}
	for _, other := range match[1:3] {
		if manyMore.MatchString(other) {
			concerned = append(concerned, other)
		} else if other != "" {
			concerned = append(concerned, numbers.FileNumber(other, true))
		}
	}
	return concerned, match[3]
}

// phraseIn returns the first of the phrases that a message holds, filled in, or "".
func phraseIn(message string, numbers Numbering) string {
	for i, pattern := range phrasePatterns() {
		match := pattern.FindStringSubmatch(message)
		if match == nil {
			continue
		}
		return blank.ReplaceAllStringFunc(phrases[i], func(sign string) string {
			match = match[1:]
			if sign == "#" {
				return match[0]
			}
			return cmp.Or(numbers.FileNumber(match[0], false), hidden)
		})
	}
	return ""
}

var blank = regexp.MustCompile(`[#*]`)

// phrasePatterns has one for each of the phrases, which matches at the start of a sentence.
var phrasePatterns = sync.OnceValue(func() (all []*regexp.Regexp) {
	const numbers = `((?:the (?:state|segment)s? at frames? |patterns? )?-?\d+(?:\.\d+)?(?:(?:, | and )\d+)*(?: more| (?:frame|node|subject|event|run)s?)?)`
	blanks := strings.NewReplacer("#", numbers, `\*`, `(.+?)`)
	for _, phrase := range phrases {
		all = append(all, regexp.MustCompile(`(?:^|[:.] )`+blanks.Replace(regexp.QuoteMeta(phrase))))
	}
	return all
})
