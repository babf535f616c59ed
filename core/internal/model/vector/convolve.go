package vector

// Convolve sets out[i] to the sum over k of weights[k] in[i + k apart].
func Convolve(out, in, weights []float32, apart int) {
	in = in[:len(out)+(len(weights)-1)*apart]
	n := chunked(len(out)) &^ (tile*Chunk - 1)
	if n > 0 {
		convolve(out[:n], in, weights, apart)
	}
	convolveScalar(out[n:], in[n:], weights, apart)
}

func convolveScalar(out, in, weights []float32, apart int) {
	for i := range out {
		var sum float32
		for k, weight := range weights {
			sum += float32(weight * in[i+k*apart])
		}
		out[i] = sum
	}
}
