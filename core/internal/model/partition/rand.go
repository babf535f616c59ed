package partition

// AdjustedRand returns the index of Hubert and Arabie: 1 for the same partition,
// and 0 on average for unrelated ones. Of all pairs of nodes, let s be together in
// both labellings, a in the first and b in the second. Then it is
//
//	(s − e) / ((a + b)/2 − e),    e = ab / (N(N − 1)/2)
func AdjustedRand(first, second []int) float64 {
	var s, a, b float64
	inFirst, inSecond, inBoth := map[int]float64{}, map[int]float64{}, map[[2]int]float64{}
	for i, x := range first {
		y := second[i]
		s, a, b = s+inBoth[[2]int{x, y}], a+inFirst[x], b+inSecond[y]
		inBoth[[2]int{x, y}]++
		inFirst[x]++
		inSecond[y]++
	}
	if s == a && s == b {
		return 1
	}
	e := a * b / float64(len(first)*(len(first)-1)/2)
	return (s - e) / ((a+b)/2 - e)
}
