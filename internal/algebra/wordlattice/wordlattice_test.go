package wordlattice

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"desc/internal/algebra/word"
)

// By Hermite's bound in dimension 3, a shortest vector has length at most 2^(1/6) times the cube root of the volume.
func TestShortestVectorsSatisfyTheCongruencesAndHermitesBound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var l Lattice
	for range 300 {
		weights := Point{1, math.Ldexp(1, random.IntN(50)), math.Ldexp(1, random.IntN(50))}
		l.Reset(weights)
		volume, forms := weights[1]*weights[2], map[uint64][3]uint64{}
		for _, q := range []uint64{2, 3, 1009, 65537, 998244353, 1<<61 - 1} {
			if random.IntN(3) > 0 {
				forms[q] = [3]uint64{random.Uint64N(q), random.Uint64N(q), 1}
				l.Restrict(forms[q], q)
				volume *= float64(q)
			}
		}
		v, length := l.Best(1, func(p Point) float64 { return p.dot(p) }), 0.0
		for i := range v {
			x, _ := v[i].Float64()
			length = math.Hypot(length, x*weights[i])
		}
		if length == 0 || length > math.Pow(2, 1.0/6)*math.Cbrt(volume) {
			t.Fatalf("with %v and %v the shortest vector has length %g", weights, forms, length)
		}
		for q, form := range forms {
			sum := new(big.Int)
			for i, c := range form {
				sum.Add(sum, new(big.Int).Mul(&v[i], new(big.Int).SetUint64(c)))
			}
			if word.Mod(sum, q) != 0 {
				t.Fatalf("%v does not vanish modulo %d at %v", form, q, v)
			}
		}
	}
}
