// Package timeseries holds one run as it is read, and judges its values and the names of its nodes.
package timeseries
