// Package multisite joins several sites in one result, while no subject leaves a site.
//
// A lead site makes a protocol. Each site answers with a summary, which has an estimate, an error and a weight
// for each measure. The summaries are then combined. docs/sites.md has the method, and docs/privacy.md says
// what the files can reveal.
package multisite
