package notice

import (
	"regexp"
	"strings"

	"brainstates/core/internal/words"
)

// hidden stands for text that an export leaves out.
const hidden = "…"

// Numbering gives names their numbers, such as "run 3".
type Numbering interface {
	// FileNumber returns that of a run or a file. It numbers a new one if asked to, and else returns "" for it.
	FileNumber(name string, addNew bool) string
	SubjectNumber(name string) string
}

// rewrite replaces each text in the details that is not our own.
func (d *details) rewrite(e Entry, replace func(k kind, text string) string) {
	var rewrite func(k kind, value any) any
	rewrite = func(k kind, value any) any {
		switch value := value.(type) {
		case string:
			if k.origin != ours && value != "" {
				return replace(k, value)
			}
		case []any:
			for i, item := range value {
				value[i] = rewrite(k, item)
			}
		}
		return value
	}
	for i, value := range d.Values {
		d.Values[i] = rewrite(e.kinds[i], value)
	}
	d.Place.File = rewrite(File.kind, d.Place.File).(string)
	for _, text := range []*string{&d.Place.Sheet, &d.Place.Variable, &d.Place.Name} {
		*text = rewrite(Quoted.kind, words.Shorten(*text, words.LongestQuote)).(string)
	}
}

var quotation = regexp.MustCompile(`"([^"\\]|\\.)*"`)

// blankQuotations empties all quotations in a text, or those that may be a path.
func blankQuotations(text string, all bool) string {
	return quotation.ReplaceAllStringFunc(text, func(quoted string) string {
		if all || strings.ContainsAny(quoted, `/\`) {
			return words.Quote(hidden)
		}
		return quoted
	})
}

// Exported returns a notice as every export has it: without quotations from a file that was not
// used, since those may be a title or a comment, and without any that may be a path.
func Exported(n Notice) Notice {
	e, d, known := parts(n)
	if !known {
		return exportedSentence(n)
	}
	unused, changed := e.level == Error || e.skips, false
	d.rewrite(e, func(k kind, text string) string {
		shown := blankQuotations(text, unused)
		if k.quoted && (unused || strings.ContainsAny(text, `/\`)) {
			shown = hidden
		}
		changed = changed || shown != text
		return shown
	})
	if !changed {
		return n
	}
	return e.notice(d)
}

// Numbered returns a notice with numbers for files, runs and subjects, and with no other text of the user's.
func Numbered(n Notice, numbers Numbering) Notice {
	e, d, known := parts(n)
	if !known {
		return numberedSentence(n, numbers)
	}
	for i, file := range d.Files {
		if name, isName := file.(string); isName {
			d.Files[i] = numbers.FileNumber(name, true)
		}
	}
	d.rewrite(e, func(k kind, text string) string {
		number := ""
		switch k.origin {
		case fileName:
			number = numbers.FileNumber(text, false)
		case subjectName:
			number = numbers.SubjectNumber(text)
		}
		if number == "" {
			return hidden
		}
		return number
	})
	if _, known := catalogue[d.Advice]; !known {
		d.Advice = ""
	}
	return e.notice(d)
}
