// Package storage gives the bytes of a file, also out of gzip and zip, without holding it open.
package storage
