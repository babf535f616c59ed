// Package sidefile reads the files that are about runs: events, confounds, outliers, nodes,
// participants and sidecars.
package sidefile
