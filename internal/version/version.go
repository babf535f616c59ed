// Package version holds the number of this release, apart from the science, so that
// the server can tell it too.
package version

// Number is the release of brainstates.
const Number = "0.1.0"
