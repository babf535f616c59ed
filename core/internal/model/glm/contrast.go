package glm

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Weights gives each name in a contrast its weight.
type Weights map[string]float64

// UnknownName is a word in a contrast that is none of the names.
type UnknownName string

func (e UnknownName) Error() string { return "unknown name " + string(e) }

// ErrSyntax says that a contrast is no weighted sum of names.
var ErrSyntax = errors.New("no weighted sum of names")

// ParseContrast reads a weighted sum such as "2back - 0back" or "(a + b)/2 - c". A name may hold any sign or
// space: the longest that fits is taken. A name that is a number is taken for that name, unless a sign of
// multiplication stands beside it. The error is an [UnknownName] or [ErrSyntax].
func ParseContrast(text string, names []string) (Weights, error) {
	const longest = 2000 // which bounds the nesting
	p := &parser{rest: strings.NewReplacer("−", "-", "–", "-").Replace(text), names: slices.Clone(names)}
	if len(text) > longest {
		return nil, ErrSyntax
	}
	slices.SortStableFunc(p.names, func(a, b string) int { return len(b) - len(a) })
	whole := p.sum()
	if p.err == nil && (strings.TrimSpace(p.rest) != "" || whole.weights == nil) {
		p.err = ErrSyntax
	}
	for _, weight := range whole.weights {
		if !(math.Abs(weight) < 1e6) {
			p.err = cmp.Or(p.err, ErrSyntax)
		}
	}
	return whole.weights, p.err
}

// operand is weighted names, or without any a plain number.
type operand struct {
	weights Weights
	number  float64
}

func (o operand) times(factor float64) operand {
	o.number *= factor
	for name := range o.weights {
		o.weights[name] *= factor
	}
	return o
}

type parser struct {
	rest  string
	names []string // the longest first
	err   error
}

// take passes over a sign if it comes next.
func (p *parser) take(sign string) (found bool) {
	p.rest, found = strings.CutPrefix(strings.TrimSpace(p.rest), sign)
	return found && p.err == nil
}

func (p *parser) sum() operand {
	total := p.product()
	for {
		sign := 1.0
		if p.take("-") {
			sign = -1
		} else if !p.take("+") {
			return total
		}
		next := p.product()
		if total.weights == nil || next.weights == nil {
			p.err = cmp.Or(p.err, ErrSyntax)
			return total
		}
		for name, weight := range next.weights {
			total.weights[name] += sign * weight
		}
	}
}

func (p *parser) product() operand {
	left := p.factor(false)
	for {
		divides := p.take("/")
		if !divides && !p.take("*") {
			return left
		}
		switch right := p.factor(divides || left.weights != nil); {
		case right.weights == nil && divides:
			left = left.times(1 / right.number)
		case right.weights == nil:
			left = left.times(right.number)
		case left.weights == nil && !divides:
			left = right.times(left.number)
		default:
			p.err = cmp.Or(p.err, ErrSyntax)
		}
	}
}

const signs = "+-*/()"

// endsWord reports whether what follows a name or a number lets it end there.
func endsWord(rest string) bool {
	rest = strings.TrimSpace(rest)
	return rest == "" || strings.ContainsAny(rest[:1], signs)
}

var leadingNumber = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)`)

// factor reads a name, a number or a sum in brackets. scales says that a number is expected.
func (p *parser) factor(scales bool) operand {
	p.rest = strings.TrimSpace(p.rest)
	digits := leadingNumber.FindString(p.rest)
	after := strings.TrimSpace(p.rest[len(digits):])
	if number, err := strconv.ParseFloat(digits, 64); err == nil && endsWord(after) && (scales || strings.HasPrefix(after, "*")) {
		p.rest = after
		return operand{number: number}
	}
	for _, name := range p.names {
		if rest, found := strings.CutPrefix(p.rest, name); found && name != "" && endsWord(rest) {
			p.rest = rest
			return operand{weights: Weights{name: 1}}
		}
	}
	if p.take("-") {
		return p.factor(scales).times(-1)
	}
	if p.take("(") {
		inner := p.sum()
		if !p.take(")") {
			p.err = cmp.Or(p.err, ErrSyntax)
		}
		return inner
	}
	if word := strings.TrimSpace(p.rest[:strings.IndexAny(p.rest+"+", signs)]); word != "" {
		p.err = cmp.Or(p.err, error(UnknownName(word)))
	}
	p.err = cmp.Or(p.err, ErrSyntax)
	return operand{}
}
