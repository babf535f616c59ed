// Package arrayfile chooses the time series among a file's arrays, and takes its runs out one by one.
package arrayfile
