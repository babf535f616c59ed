// Package notice is the catalogue of all that an analysis tells its user.
//
// A notice is a code with typed arguments. Its level, its sentence, the part of the results that it
// belongs beside, and its form in an export all follow from the code's entry, so no code reads a
// sentence. The entries are in the files catalogue_*.go. Each is a function that makes a [Remark]:
//
//	var RunTooShort = With2(Warn("run-too-short", "It has %d frames, and %s has more."), Number, File)
//
// Results keep codes and arguments. So a sentence may be reworded freely, but other arguments need a new code.
package notice
