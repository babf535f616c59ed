package cohort

import "brainstates/core/internal/format"

// MayRead reports whether [Read] may open a file of that name. Any other is passed over,
// whatever it holds.
func MayRead(name string) bool { return format.MayHoldSeries(name) || format.IsImage(name) }
