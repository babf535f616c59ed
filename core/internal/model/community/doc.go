// Package community finds the communities of one network, and how sure they are:
// the paper's local fitting and local inference. Labels and nodes count from 0.
package community
