// Package imaging has the tasks that open NIfTI images, find regions in them and extract their series.
package imaging
