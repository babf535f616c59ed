//go:build goexperiment.simd && (amd64 || wasm)

package vector

// convolve takes four vectors at once.
func convolve(out, in, weights []float32, apart int) {
	to, from := start(out), start(in)
	for c := 0; c < size*len(out); c += tile * step {
		var s0, s1, s2, s3 vec
		for k, weight := range weights {
			w, at := all(weight), c+size*k*apart
			s0, s1 = s0.Add(w.Mul(load(from, at))), s1.Add(w.Mul(load(from, at+step)))
			s2, s3 = s2.Add(w.Mul(load(from, at+2*step))), s3.Add(w.Mul(load(from, at+3*step)))
		}
		store(s0, to, c)
		store(s1, to, c+step)
		store(s2, to, c+2*step)
		store(s3, to, c+3*step)
	}
	finish()
}
