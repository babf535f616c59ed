package notice

import (
	"fmt"
	"math"
	"strconv"

	"brainstates/core/internal/words"
)

// Kind is the type of an argument. It says how the argument is worded, and what an export makes of it.
type Kind[T any] struct{ kind }

type kind struct {
	origin origin
	quoted bool
	// whole marks an integer, which with a noun is worded as a count.
	whole bool
	noun  string
	// most is how many items of a list are named.
	most int
}

// origin is where an argument's value comes from.
type origin int

const (
	ours origin = iota // a number, or words of this program
	fileName
	subjectName
	usersText
)

// Phrase is words of this program, which every export keeps. It never holds a user's text.
type Phrase string

// The kinds of a single value. Number is for the verb %d and Decimal for %g or %f. All others are for %s.
var (
	Number  = Kind[int]{kind{whole: true}}
	Decimal = Kind[float64]{}
	Words   = Kind[Phrase]{}
	// File is the name of a file or a run.
	File       = Kind[string]{kind{origin: fileName}}
	QuotedFile = Kind[string]{kind{origin: fileName, quoted: true}}
	// Quoted is text from the input, such as a cell or the name of a node. Text may hold some, as an error does.
	Quoted = Kind[string]{kind{origin: usersText, quoted: true}}
	Text   = Kind[string]{kind{origin: usersText}}
)

// Count is a number with its noun, such as "3 nodes".
func Count(noun string) Kind[int] { return Kind[int]{kind{whole: true, noun: noun}} }

// Numbers is a list of which that many are named.
func Numbers(most int) Kind[[]int] { return Kind[[]int]{kind{most: most}} }

// Subjects is a list of their labels.
func Subjects(most int) Kind[[]string] { return Kind[[]string]{kind{origin: subjectName, most: most}} }

// QuotedList is a list of [Quoted].
func QuotedList(most int) Kind[[]string] {
	return Kind[[]string]{kind{origin: usersText, quoted: true, most: most}}
}

// TextList is a list of [Text].
func TextList(most int) Kind[[]string] { return Kind[[]string]{kind{origin: usersText, most: most}} }

// files is the kind of those that a notice is about.
var files = kind{origin: fileName, most: 2}

// store returns a value as JSON has it, with no more than the sentence shows. A list
// is its named items, and then how many more there are, if any.
func (k kind) store(value any) any {
	switch value := value.(type) {
	case int:
		return float64(value)
	case float64:
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return nil
		}
	case Phrase:
		return string(value)
	case string:
		if k.quoted && k.origin == usersText {
			return words.Shorten(value, words.LongestQuote)
		}
	case []int:
		items := make([]string, len(value))
		for i, n := range value {
			items[i] = strconv.Itoa(n)
		}
		return k.store(items)
	case []string:
		list := []any{}
		for i, item := range value {
			if i == k.most && len(value) > k.most+1 {
				return append(list, float64(len(value)-k.most))
			}
			list = append(list, k.store(item))
		}
		return list
	}
	return value
}

// word returns a stored value as the sentence's verb takes it.
func (k kind) word(value any) any {
	switch value := value.(type) {
	case nil:
		return math.NaN()
	case float64:
		if k.noun != "" {
			return words.Count(int(value), k.noun)
		}
		if k.whole {
			return int(value)
		}
	case string:
		if k.quoted {
			return words.Quote(value)
		}
	case []any:
		items := make([]string, len(value))
		for i, item := range value {
			items[i] = fmt.Sprint(k.word(item))
			if more, isCount := item.(float64); isCount {
				items[i] = fmt.Sprint(int(more), " more")
			}
		}
		return words.List(items, len(items))
	}
	return value
}
