package option

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/internal/words"
)

// Value is where an option lies in a T, and how it is written as text.
type Value[T any] struct {
	Form Form
	// Choices are all its values if its Form is [Select], and else some usual ones.
	Choices []Choice
	// Adds says that a flag's items join those of a study file, and do not replace them.
	Adds bool

	get   func(*T) string
	set   func(*T, string) error
	clear func(*T)
}

// Form is the sort of text that a value has.
type Form string

// The forms.
const (
	Digits Form = "digits" // a number that a phone's keypad can type
	Free   Form = "free"   // any text
	Tick   Form = "tick"   // "yes" or ""
	Select Form = "select" // one of the choices
	List   Form = "list"   // items with commas between
	Path   Form = "path"   // of a file or a folder
)

// Choice is a value's text, with its name in the page.
type Choice struct{ Text, Label string }

// Text returns the value in a T.
func (v Value[T]) Text(in T) string { return v.get(&in) }

// Set reads the text into a T, or adds its items to those of a [List] that may be repeated. The error says what is wanted.
func (v Value[T]) Set(in *T, text string) error { return v.set(in, text) }

// Custom returns a value with its own text. set need not store anything if it fails.
func Custom[T, V any](form Form, at func(*T) *V, get func(V) string, set func(in *T, text string) error) Value[T] {
	return Value[T]{Form: form, set: set, get: func(in *T) string { return get(*at(in)) }, clear: func(in *T) { *at(in) = *new(V) }}
}

// Itself is the place of a value that is all of its T.
func Itself[V any](value *V) *V { return value }

// Wanted returns the error of a text that is not what is wanted, such as "a whole number".
func Wanted(text, wanted string) error {
	if strings.TrimSpace(text) == "" {
		return errors.New("Type " + wanted + ".")
	}
	return fmt.Errorf("%s is not %s. Type that in its place.", words.Quote(text), wanted)
}

// parsed returns a value that parse reads from trimmed text.
func parsed[T, V any](form Form, at func(*T) *V, wanted string, parse func(string) (V, error)) Value[T] {
	return Custom(form, at, func(v V) string { return fmt.Sprint(v) }, func(in *T, text string) error {
		value, err := parse(strings.TrimSpace(text))
		if err != nil {
			return Wanted(text, wanted)
		}
		*at(in) = value
		return nil
	})
}

// base is 10, unless the digits begin with another's sign, such as 0x.
func base(text string) int {
	if strings.Trim(text, "+-0123456789") == "" {
		return 10
	}
	return 0
}

func parseWhole(text string) (int, error) {
	n, err := strconv.ParseInt(text, base(text), 0)
	return int(n), err
}

// Whole is an integer.
func Whole[T any](at func(*T) *int) Value[T] { return parsed(Digits, at, "a whole number", parseWhole) }

// Unsigned is an integer from 0.
func Unsigned[T any](at func(*T) *uint64) Value[T] {
	return parsed(Digits, at, "a whole number", func(text string) (uint64, error) { return strconv.ParseUint(text, base(text), 64) })
}

// Number is a decimal number, with a point or a comma.
func Number[T any](at func(*T) *float64) Value[T] {
	return parsed(Digits, at, "a number", func(text string) (float64, error) { return strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64) })
}

// Automatic is a count from least, or 0, which is written "auto".
func Automatic[T any](at func(*T) *int, least int) Value[T] {
	v := parsed(Free, at, fmt.Sprint("auto or a number from ", least), func(text string) (int, error) {
		if text == "" || strings.EqualFold(text, "auto") {
			return 0, nil
		}
		n, err := parseWhole(text)
		if err == nil && n < least {
			err = strconv.ErrRange
		}
		return n, err
	})
	return v.zeroAs("auto")
}

// zeroAs returns a number that has that text for 0.
func (v Value[T]) zeroAs(zero string) Value[T] {
	get := v.get
	v.get = func(in *T) string {
		if text := get(in); text != "0" && text != "-0" {
			return text
		}
		return zero
	}
	return v
}

// Optional returns a number that may be left empty for 0.
func Optional[T any](v Value[T]) Value[T] {
	set := v.set
	v.set = func(in *T, text string) error {
		if strings.TrimSpace(text) == "" {
			v.clear(in)
			return nil
		}
		return set(in, text)
	}
	return v.zeroAs("")
}

// NotZero returns an [Optional] number whose 0 stands for its default, and so cannot be typed.
func NotZero[T any](v Value[T]) Value[T] {
	optional := Optional(v)
	refusing := optional
	refusing.set = func(in *T, text string) error {
		err := optional.set(in, text)
		if err == nil && optional.get(in) == "" && strings.TrimSpace(text) != "" {
			return errors.New("It cannot be 0. Type a number other than 0, or none.")
		}
		return err
	}
	return refusing
}

// Adding returns a [List] whose flag adds to the items of a study file.
func Adding[T any](v Value[T]) Value[T] {
	v.Adds = true
	return v
}

// As returns the value in another form, as [Free] is for a number that may be negative.
func As[T any](form Form, v Value[T]) Value[T] {
	v.Form = form
	return v
}

// Text is any text.
func Text[T any, S ~string](at func(*T) *S) Value[T] {
	return Custom(Free, at, func(text S) string { return string(text) }, func(in *T, text string) error {
		*at(in) = S(text)
		return nil
	})
}

// OneOf is a text that the page offers as a list. Its option's check refuses any other.
func OneOf[T any, S ~string](at func(*T) *S, choices ...Choice) Value[T] {
	v := As(Select, Text(at))
	v.Choices = choices
	return v
}

// Switch is on or off.
func Switch[T any](at func(*T) *bool) Value[T] {
	return As(Tick, Either(at, Choice{}, Choice{Text: "yes"}))
}

// Either is a switch with a word for off and one for on.
func Either[T any](at func(*T) *bool, off, on Choice) Value[T] {
	get := func(isOn bool) string {
		if isOn {
			return on.Text
		}
		return off.Text
	}
	v := Custom(Select, at, get, func(in *T, text string) error {
		if text != off.Text && text != on.Text {
			return Wanted(text, off.Text+" or "+on.Text)
		}
		*at(in) = text == on.Text
		return nil
	})
	v.Choices = []Choice{off, on}
	return v
}

// Wholes is a list of integers, which a flag replaces.
func Wholes[T any](at func(*T) *[]int) Value[T] {
	v := parsed(List, at, "a list of whole numbers", words.ParseNumbers)
	v.get = func(in *T) string { return words.JoinNumbers(*at(in)) }
	return v
}

// Names is a list of words with commas between, to which a flag adds.
func Names[T any](at func(*T) *[]string, usual ...Choice) Value[T] {
	v := Custom(List, at, func(names []string) string { return strings.Join(names, ",") }, func(in *T, text string) error {
		*at(in) = append(slices.Clip(*at(in)), words.Split(text)...)
		return nil
	})
	v.Choices = usual
	return Adding(v)
}
