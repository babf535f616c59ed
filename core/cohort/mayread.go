package cohort

import "brainstates/core/internal/source"

// MayRead reports whether [Read] may open a file of that name. Any other is passed over,
// whatever it holds.
func MayRead(name string) bool { return source.MayHoldSeries(name) || source.IsImage(name) }
