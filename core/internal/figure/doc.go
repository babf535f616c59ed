// Package figure draws a result as SVG documents that need no style sheet or script.
//
// Elements that show nodes list them, from 1, in a data-node attribute, by which
// a page can light a node up in all figures at once.
package figure
