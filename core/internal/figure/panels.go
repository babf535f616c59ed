package figure

import (
	"fmt"
	"strings"

	g "maragu.dev/gomponents"
)

// Panels joins whole figures into one, row under row, and letters them. Those of a row share its width.
func Panels(label string, rows ...[]string) string {
	const gutter, gap = 26, 10
	var content g.Group
	top, letter := 4.0, 'A'
	for _, row := range rows {
		column, tallest := float64(brainWidth+gutter)/float64(len(row)), 0.0
		for i, figure := range row {
			var width, height float64
			head, body, _ := strings.Cut(figure, ">")
			_, size, _ := strings.Cut(head, `viewBox="0 0 `)
			_, _ = fmt.Sscan(strings.Replace(size, `"`, " ", 1), &width, &height) // document wrote them
			zoom, left := min((column-gutter)/width, 1), column*float64(i)
			content = append(content, sized(left+6, top+18*zoom, 18, "start", string(letter), ink.fill(), bold),
				g.El("g", g.Attr("transform", fmt.Sprintf("translate(%s) scale(%.4f)", point(left+gutter, top), zoom)), g.Raw(strings.TrimSuffix(body, "</svg>"))))
			tallest = max(tallest, height*zoom)
			letter++
		}
		top += tallest + gap
	}
	return document(brainWidth+gutter, top, label, content)
}

// PanelWidth is that of a figure that fills a row of [Panels].
const PanelWidth = brainWidth
