package figure

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	g "maragu.dev/gomponents"
)

const fontSize = 12

// text writes words that are centred on y, with their start, middle or end at x.
func text(x, y float64, anchor, words string, style ...g.Node) g.Node {
	return sized(x, y, fontSize, anchor, words, style...)
}

func sized(x, y, size float64, anchor, words string, style ...g.Node) g.Node {
	return g.El("text", number("x", x), number("y", y+size/3), g.Attr("text-anchor", anchor),
		g.If(size != fontSize, number("font-size", size)), g.Group(style), plain(words))
}

// upright writes words that read upward, with their middle at y.
func upright(x, y, size float64, words string, style ...g.Node) g.Node {
	return sized(0, 0, size, "middle", words, g.Attr("transform", "translate("+format(x)+" "+format(y)+") rotate(-90)"), g.Group(style))
}

func plain(words string) g.Node { return g.Text(legal(words)) }

// legal is users' text, less the characters that XML forbids even when escaped.
func legal(words string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, words)
}

// tip is what shows when the pointer rests on an element.
func tip(words string) g.Node { return g.El("title", plain(words)) }

// textWidth is a generous guess, since the reader's font is not known.
func textWidth(words string, size float64) (width float64) {
	for _, r := range words {
		switch {
		case unicode.Is(unicode.Mn, r):
		case strings.ContainsRune(" .,:;'|ijlI()-ftr", r):
			width += 0.36
		case r >= 0x1100, strings.ContainsRune("mwMW", r):
			width++
		case unicode.IsUpper(r), r > 0x24f:
			width += 0.72
		default:
			width += 0.61
		}
	}
	return width * size
}

// fit cuts the middle out of words that are wider than the room: names in an atlas
// often differ only at their ends.
func fit(words string, size, room float64) string {
	if textWidth(words, size) <= room {
		return words
	}
	runes := []rune(words)
	for keep := min(len(runes)-1, int(3*room/size)); keep > 0; keep-- {
		if cut := string(runes[:keep-keep/3]) + "…" + string(runes[len(runes)-keep/3:]); textWidth(cut, size) <= room {
			return cut
		}
	}
	return ""
}

// fitted writes words in smaller type if the room is short. Only what is still too long at the smallest is cut.
func fitted(x, y, size float64, anchor, words string, room float64, style ...g.Node) g.Node {
	const smallest = 6
	if width := textWidth(words, size); width > room {
		size = max(math.Floor(10*size*room/width)/10, min(size, smallest))
	}
	return sized(x, y, size, anchor, fit(words, size, room), style...)
}

// ShortNames returns the names without the words that all begin with, such as 7Networks_ or atlas.
func ShortNames(names []string) []string {
	if len(names) < 2 {
		return names
	}
	shared := names[0]
	for _, name := range names {
		for !strings.HasPrefix(name, shared) || len(name) == len(shared) && shared != "" {
			shared = shared[:len(shared)-1]
		}
	}
	shared = shared[:strings.LastIndexAny(shared, "_.-/: ")+1]
	short := make([]string, len(names))
	for i, name := range names {
		short[i] = name[len(shared):]
	}
	if !slices.ContainsFunc(short, func(name string) bool { return strings.Trim(name, "0123456789") != "" }) {
		return names // a bare number says less than "node 3"
	}
	return short
}

// widest returns the room that the longest of the names needs, up to a limit.
func widest(names []string, size, limit float64) (room float64) {
	for _, name := range names {
		room = max(room, textWidth(name, size))
	}
	return min(room, limit)
}

// brief writes a value to two significant digits, with a true minus.
func brief(v float64) string {
	return strings.Replace(strconv.FormatFloat(v, 'g', 2, 64), "-", "−", 1)
}

// decimals writes a value to that many decimals, with a true minus.
func decimals(v float64, n int) string {
	if math.Abs(v) < math.Pow10(-n)/2 {
		v = 0
	}
	return strings.Replace(strconv.FormatFloat(v, 'f', n, 64), "-", "−", 1)
}

// paragraph writes words in lines that fit the room, and returns the level below them.
func paragraph(x, top, room float64, words string, style ...g.Node) (lines g.Group, bottom float64) {
	const leading = 17
	line := ""
	for word := range strings.FieldsSeq(words) {
		if line != "" && textWidth(line+" "+word, fontSize) > room {
			lines, line = append(lines, fitted(x, top+leading*float64(len(lines)), fontSize, "start", line, room, style...)), ""
		}
		line = strings.TrimSpace(line + " " + word)
	}
	lines = append(lines, fitted(x, top+leading*float64(len(lines)), fontSize, "start", line, room, style...))
	return lines, top + leading*float64(len(lines))
}
