// Package version holds the number of this release, for the programs that do not
// link the science. A test keeps it equal to study.Version.
package version

// Number is the release of brainstates.
const Number = "0.1.0"
