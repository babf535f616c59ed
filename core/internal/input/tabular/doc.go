// Package tabular finds the header, the columns and the values in a table of text or a sheet.
package tabular
