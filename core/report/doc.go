// Package report shows the result of a study as words, figures and tables.
package report
