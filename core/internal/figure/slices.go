package figure

import (
	"encoding/base64"
	"fmt"
	"image/color"

	g "maragu.dev/gomponents"

	"brainstates/core/cohort"
	"brainstates/core/internal/input/region"
)

// Slices shows the regions over an image's mean, in rows of four.
func Slices(p cohort.Placement) string {
	const side, gap, inRow = region.SliceSide, 4, 4
	var marks g.Group
	light, bottom := g.Attr("fill", "#ffffff"), 0.0
	for i, s := range p.Slices {
		x, y := float64(i%inRow*(side+gap)), float64(i/inRow*(side+gap+20))
		ends := [2]string{"L", "R"}
		if s.Axis == "x" {
			ends = [2]string{"P", "A"}
		}
		marks = append(
			marks,
			g.El(
				"image",
				number("x", x),
				number("y", y),
				number("width", side),
				number("height", side),
				g.Attr("href", "data:image/png;base64,"+base64.StdEncoding.EncodeToString(s.PNG)),
			),
			text(x+4, y+10, "start", ends[0], light),
			text(x+side-4, y+10, "end", ends[1], light),
			text(x+side/2, y+side+11, "middle", fmt.Sprintf("%s = %d", s.Axis, int(s.At)), muted.fill()),
		)
		bottom = y + side + 36
	}
	x := 0.0
	for i, label := range []string{"Region", "Region under half covered by signal", "Beyond the image"} {
		c := []color.RGBA{region.Covered, region.Uncovered, region.Beyond}[i]
		marks = append(marks, rect(x, bottom-6, 12, 12, g.Attr("fill", hex(c))), text(x+18, bottom, "start", label, muted.fill()))
		x += 38 + textWidth(label, fontSize)
	}
	return document(inRow*(side+gap)-gap, bottom+12, "The regions over slices of the mean image", marks)
}
