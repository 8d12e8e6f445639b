package quartic

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/fixture"
)

func TestVisitsComeOnceAndInOrder(t *testing.T) {
	axes := []axis{{gains: []float64{0, -3, -4}}, {gains: []float64{0, -1}}, {gains: []float64{0, -2, -2.5, -7}}}
	seen, last := map[string]bool{}, 0.0
	for ranks := range visits(axes) {
		gain := 0.0
		for i, rank := range ranks {
			gain += axes[i].gains[rank]
		}
		if gain > last || seen[fmt.Sprint(ranks)] {
			t.Errorf("%v is out of place", ranks)
		}
		seen[fmt.Sprint(ranks)], last = true, gain
	}
	if len(seen) != 3*2*4 {
		t.Errorf("%d visits", len(seen))
	}
}

// A quartic with a factor n^2 in its last coefficient and n in the next has a second minimal model at each
// prime of n. A planted point is small on the first model, and has a height near n^(1/2) on the one that
// is given, which is also skewed by Fibonacci numbers and scaled.
func TestAtlasFindsAPointOnAnotherModel(t *testing.T) {
	random := arith.NewRandom(5)
	primes := seq.Map([]int{2, 1_000_003, 1_000_033, 1_000_037, 1_000_039}, arith.Int)
	n := nf.Product(seq.Map(primes[1:], nf.Big)...)
	for range 10 {
		large := func() nf.Elem { return nf.Big(arith.Below(random, n.Square().Num())) }
		g := nf.Poly{n.Square().Times(1 + random.IntN(9)), n.Times(random.IntN(9)), large(), large(), nf.Int(0)}
		g[4] = n.Square().Sub(g.Eval(nf.Int(1))) // the point is (1 : n : 1)
		hidden := Change{nf.Poly{n.Times(17711), n.Times(28657)}, nf.Ints(10946, 17711), n.Over(4)}
		q := withInvariants(hidden.quartic(g))
		atlas := fixture.Must(NewAtlas(t.Context(), q.G, primes))
		points := fixture.Must(atlas.Search(t.Context(), 0, 0.03, false))
		planted := func(p Point) bool { return value(hidden.X, 1, p.X, p.Z).Equal(value(hidden.Z, 1, p.X, p.Z)) }
		if !slices.ContainsFunc(points, planted) || slices.ContainsFunc(points, func(p Point) bool { return !q.Contains(p) }) {
			t.Errorf("on %s found %v", q, points)
		}
		early, late := fixture.Must(atlas.Search(t.Context(), 0, 0.002, false)), fixture.Must(atlas.Search(t.Context(), 0.002, 0.03, false))
		if len(early)+len(late) != len(points) {
			t.Errorf("the two parts of a search have %d and %d points, and the whole has %d", len(early), len(late), len(points))
		}
	}
}

func TestSublatticesHaveTheirIndex(t *testing.T) {
	random := arith.NewRandom(6)
	for range 200 {
		l := sublattice{arith.Int(random.IntN(1000)), arith.Int(random.IntN(1000)), arith.Int(1 + random.IntN(1000))}
		if !arith.Equals(arith.GCD(arith.GCD(l.alpha, l.beta), l.index), 1) {
			continue
		}
		b, f := l.basis().reducing(definite{arith.Int(3), arith.Int(1), arith.Int(50)})
		index := arith.Sub(arith.Mul(b.u[0], b.v[1]), arith.Mul(b.u[1], b.v[0]))
		inside := func(v vector) bool {
			return arith.Mod(arith.Add(arith.Mul(l.alpha, v[0]), arith.Mul(l.beta, v[1])), l.index).Sign() == 0
		}
		if index.CmpAbs(l.index) != 0 || !inside(b.u) || !inside(b.v) || f.b.CmpAbs(f.a) > 0 || f.a.Cmp(f.c) > 0 {
			t.Errorf("%v has the basis %v, with the form %v", l, b, f)
		}
	}
}

// The planted point has coordinates near 10^6, where a box would take seconds. Its y is a multiple of 1001.
func TestAtlasFindsAPointByADivisor(t *testing.T) {
	random := arith.NewRandom(7)
	for range 3 {
		x, z := nf.Int(1_000_003), nf.Int(500_000+random.IntN(500_000))
		large := func() nf.Elem { return nf.Int(random.IntN(1 << 50)) }
		// The first term vanishes at the point, and the second is a square.
		root := nf.Poly{nf.Int(random.IntN(1 << 25)), nf.Int(random.IntN(1 << 25)), nf.Int(random.IntN(1 << 25))}.Scale(nf.Int(1001))
		g := nf.Poly{x.Neg(), z}.Mul(nf.Poly{large(), large(), large(), large()}).Add(root.Mul(root))
		atlas := fixture.Must(NewAtlas(t.Context(), g, []*big.Int{arith.Int(2)}))
		points := fixture.Must(atlas.Search(t.Context(), 0, 0.5, true))
		if len(points) == 0 || !withInvariants(g).Contains(points[0]) {
			t.Errorf("on %v found %v", g, points)
		}
	}
}
