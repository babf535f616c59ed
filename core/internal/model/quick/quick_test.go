package quick

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestQuickMathMatchesTheLibrary(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200_000 {
		if x := math.Exp(40*rng.Float64() - 20); math.Abs(Log(x)-math.Log(x)) > 1e-13 {
			t.Fatalf("Log(%v) = %v, want %v", x, Log(x), math.Log(x))
		}
		if x := Negligible * rng.Float64(); math.Abs(OddsAgainst(x)*math.Exp(x)-1) > 1e-11 {
			t.Fatalf("OddsAgainst(%v) = %v, want %v", x, OddsAgainst(x), math.Exp(-x))
		}
	}
}
