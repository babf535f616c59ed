package bids

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// kind is what a number in a name counts.
type kind int

const (
	subject kind = iota
	session
	repeat
	unknown
)

// mark is a subject, session or run that a path names, as in sub-01, Subj_1 or run2.
type mark struct {
	value string // without leading zeros, or empty for no mark
	depth int    // of the part of the path that has it
	weak  bool   // it is like s1, which may as well be a region or a session
}

// number is one in a file's own name, with the letters that are joined to its front.
type number struct {
	label, value string
	kind         kind
}

var (
	labelled = regexp.MustCompile(`([A-Za-z]*)([-_ ]?)(\d+)`)
	// Programs put letters before a name, as in rp_asub01.
	kindLabels = [unknown]*regexp.Regexp{
		regexp.MustCompile(`^s$|(sub|subj|subject|participant)$`), regexp.MustCompile(`^(ses|sess|session)$`), regexp.MustCompile(`run$`),
	}
)

func kindOf(label string) kind {
	for k, pattern := range kindLabels {
		if pattern.MatchString(label) {
			return kind(k)
		}
	}
	return unknown
}

func withoutZeros(value string) string { return cmp.Or(strings.TrimLeft(value, "0"), "0") }

// scan notes the marks in one part of the path, and returns its numbers.
func (n *Name) scan(part string, depth int) (numbers []number) {
	var loose []string
	for word := range strings.SplitSeq(part, "_") {
		key, value, _ := strings.Cut(word, "-")
		if !entities[key] || value == "" {
			loose = append(loose, word)
		} else if k := kindOf(key); k != unknown {
			n.marks[k] = mark{value: withoutZeros(value), depth: depth}
			for _, match := range labelled.FindAllStringSubmatch(value, -1) {
				numbers = append(numbers, number{key, withoutZeros(match[3]), k})
			}
		}
	}
	for _, match := range labelled.FindAllStringSubmatch(strings.ToLower(strings.Join(loose, "_")), -1) {
		found, weak := number{match[1], withoutZeros(match[3]), kindOf(match[1])}, match[1] == "s"
		switch {
		case weak && n.marks[subject].value != "" && !n.marks[subject].weak:
			found.kind = unknown
		case found.kind != unknown:
			n.marks[found.kind] = mark{found.value, depth, weak}
		case match[2] == "_":
			found.label = ""
		}
		numbers = append(numbers, found)
	}
	return numbers
}

// Recording splits a file's name, less its ending, into the words that tell its recording,
// such as sub01_run2, and the rest. Words such as s1 tell a subject only with short.
func Recording(stem string, short bool) (recording, rest string) {
	var found, others []string
	for word := range strings.SplitSeq(stem, "_") {
		if key, value, _ := strings.Cut(word, "-"); value != "" && slices.Contains(identifying, key) {
			found = append(found, word)
		} else {
			others = append(others, word)
		}
	}
	rest = labelled.ReplaceAllStringFunc(strings.Join(others, "_"), func(word string) string {
		label := strings.ToLower(labelled.FindStringSubmatch(word)[1])
		if kindOf(label) == unknown || (label == "s" && !short) {
			return word
		}
		found = append(found, word)
		return ""
	})
	return strings.Join(found, "_"), strings.Trim(strings.ReplaceAll(rest, "__", "_"), "_-. ")
}

var identifier = regexp.MustCompile(`^\d{3,}_`)

// Condition is like [Recording] for a timing file, whose name may also begin with a subject's bare number.
func Condition(stem string) (recording, condition string) {
	number := identifier.FindString(stem)
	recording, condition = Recording(stem[len(number):], true)
	return number + recording, condition
}
