// Package blockmodel is the Gaussian latent block model of Bian et al.,
// "Identification of brain states, transitions, and communities using
// functional MRI", with its collapsed sampler and its posterior predictive
// discrepancy.
//
// Labels put the N nodes of a symmetric matrix in K communities, some of which
// may be empty. They cut the matrix into K² blocks. Every entry counts: the
// diagonal and both triangles. Labels and nodes count from 0 here.
//
// The package departs from the paper twice. [Prior.Update] uses a rate that
// holds for every κ², where the printed one holds only at κ² = 1. [Chain.M3]
// takes the reverse proposal along the path that rebuilds the old labels, which
// makes the move exact.
package blockmodel
