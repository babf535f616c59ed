package words

import (
	"fmt"
	"strconv"
	"strings"
)

// ParseNumbers reads whole numbers that are separated by commas or spaces.
func ParseNumbers(text string) (numbers []int, err error) {
	for word := range strings.FieldsSeq(strings.ReplaceAll(text, ",", " ")) {
		n, err := strconv.Atoi(word)
		if err != nil {
			return nil, fmt.Errorf("%s is not a whole number", Quote(word))
		}
		numbers = append(numbers, n)
	}
	return numbers, nil
}

// JoinNumbers undoes [ParseNumbers].
func JoinNumbers(numbers []int) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(numbers), "[]"), " ", ", ")
}

// Split returns the items of a list that is separated by commas.
func Split(text string) (items []string) {
	for item := range strings.SplitSeq(text, ",") {
		item = strings.TrimSpace(item)
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}
