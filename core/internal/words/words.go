// Package words phrases counts, lists and users' text for messages, and reads
// the lists that users type.
package words

import (
	"strconv"
	"strings"
)

// Count returns "1 run" or "2 runs", for a noun whose plural adds an s.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// List returns "a, b and c", or past the first most items, "a, b and 7 more".
func List(items []string, most int) string {
	if len(items) > most+1 {
		items = append(items[:most:most], strconv.Itoa(len(items)-most)+" more")
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// Numbers is [List] for whole numbers.
func Numbers(numbers []int, most int) string {
	items := make([]string, len(numbers))
	for i, n := range numbers {
		items[i] = strconv.Itoa(n)
	}
	return List(items, most)
}

// LongestQuote is the most characters that [Quote] shows.
const LongestQuote = 48

// Quote puts text from a file in quotes, with control characters escaped.
func Quote(text string) string { return strconv.Quote(Shorten(text, LongestQuote)) }

// Shorten cuts text to at most that many characters, the last being an ellipsis.
func Shorten(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:max(most-1, 0)]) + "…"
	}
	return text
}
