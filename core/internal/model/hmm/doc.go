// Package hmm finds the patterns that recur in a cohort's runs, as the states of one hidden
// Markov model, and checks that they are real.
//
// Runs are reduced to the cohort's principal components and aligned by subject. A pattern is a
// mean and a covariance of the frames' directions in that space. Their lengths are left out, so
// that spikes and changes of gain make no pattern. Patterns are fitted to half the subjects and
// must pass two checks: on the others they must gain more than on stationary copies of those, and
// the two halves' patterns must label the frames alike. docs/method-runs.md has the whole method.
//
// Frames and patterns count from 0.
package hmm
