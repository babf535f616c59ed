// Package format lists the file formats in one table, and reads a file in the one that it has.
// The packages below it each parse one format, and know nothing of time series.
package format
