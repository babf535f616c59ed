//go:build !goexperiment.simd || !(amd64 || wasm)

package vector

// enabled says whether the vector kernels are in use.
var enabled = false

var update, addRows, score, join, deviations = updateScalar, addRowsScalar, scoreScalar, joinScalar, deviationsScalar

var addProduct, dots = addProductScalar, dotsScalar

var add, addWithSquares, addWeighted = addScalar, addWithSquaresScalar, addWeightedScalar

var squaredDistance, dot = squaredDistanceScalar, dotScalar

var convolve = convolveScalar
