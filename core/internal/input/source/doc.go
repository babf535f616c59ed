// Package source surveys files, and loads a run again whenever a task needs its values.
// It does the part of reading that needs a file's bytes, and so runs on workers.
package source
