package ec

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
)

// awkward returns a curve through (0, 0), often with torsion or with high powers of 2 and 3, on a random model.
func awkward(random *rand.Rand) (*Curve, Point) {
	small := func() nf.Elem {
		return nf.Int(random.IntN(41) - 20).Mul(nf.Int([]int{1, 1, 2, 3, 5}[random.IntN(5)]).Pow(random.IntN(5))).Times(random.IntN(4))
	}
	fraction := func() nf.Elem { return nf.Frac(1+random.IntN(36), 1+random.IntN(36)) }
	for {
		zero := nf.Int(0)
		e, err := New([5]nf.Elem{small(), small(), small(), small(), zero})
		if err != nil {
			continue
		} else if random.IntN(2) == 0 {
			return e, Point{zero, zero}
		}
		m := e.Change(fraction(), fraction(), fraction(), small())
		return m.To, m.Apply(Point{zero, zero})
	}
}

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func TestSmallQuestionsAgreeWithLibpari(t *testing.T) {
	random, ctx := arith.NewRandom(8), t.Context()
	primes := []int{2, 3, 5, 7, 11, 101, 1009, 4093, 4099}
	for range 600 {
		e, _ := awkward(random)
		m := must(e.Minimal(ctx))
		if !e.Change(m.U, m.R, m.S, m.T).To.Equal(m.To) || m.U.Sign() < 0 || !m.To.isReduced() || !must(m.To.IsMinimal(ctx)) {
			t.Fatalf("the minimal model of %s is not %s", e, m.To)
		}
		if !slices.EqualFunc(must(e.Reductions(ctx)), must(e.Pari().Reductions(ctx, must(e.BadPrimes(ctx)))), func(r, s Reduction) bool {
			return r == s
		}) || must(e.RootNumber(ctx)) != must(e.Pari().RootNumber(ctx, nil)) {
			t.Fatalf("the local data of %s differ", e)
		}
		invariants, generators, err := e.Pari().Torsion(ctx)
		if got := must(e.Torsion(ctx)); err != nil || !slices.Equal(got.Invariants, invariants) ||
			!slices.EqualFunc(got.Generators, seq.Map(generators, PointOf), Point.Equal) {
			t.Fatalf("the torsion of %s is not %v", e, got)
		}
		want := must(e.Pari().Traces(ctx, seq.Map(primes, arith.Int)))
		if got := must(e.Traces(ctx, primes)); !slices.EqualFunc(want, got, func(a *big.Int, b int) bool { return arith.Equals(a, b) }) {
			t.Fatalf("the traces of %s are %v, not %v", e, want, got)
		}
	}
}

func TestWeightedSumsAgreeWithTheGeneralLaw(t *testing.T) {
	random := arith.NewRandom(9)
	for range 300 {
		e, p := awkward(random)
		for range 6 {
			a, b := e.law().Mul(random.IntN(21)-10, p.inLaw()), e.law().Mul(random.IntN(21)-10, p.inLaw())
			for _, b := range []Point{fromLaw(a), fromLaw(b), e.Neg(fromLaw(a))} {
				if got := e.Add(fromLaw(a), b); !got.Equal(fromLaw(e.law().Add(a, b.inLaw()))) {
					t.Fatalf("%s + %s is not %s on %s", fromLaw(a), b, got, e)
				}
			}
		}
	}
}

func TestModularKernelsDivideTheDivisionPolynomial(t *testing.T) {
	random, found := arith.NewRandom(10), 0
	for trial := range 60 {
		// Tate's normal forms with a point of order 5 and of order 7.
		d := nf.Frac(2+random.IntN(50), 53+random.IntN(9))
		p, b, c := 5, d, d
		if trial%2 == 1 {
			c = d.Square().Sub(d)
			p, b = 7, c.Mul(d)
		}
		e := must(New([5]nf.Elem{nf.Int(1).Sub(c), b.Neg(), b.Neg(), nf.Int(0), nf.Int(0)}))
		for _, e := range []*Curve{e, must(e.Isogenies(t.Context(), p))[0].Codomain} {
			got, done, err := e.kernelsFromModularCurve(t.Context(), p)
			if err != nil || done && !slices.EqualFunc(got, must(e.kernelsInDivisionPolynomial(t.Context(), p)), nf.Poly.Equal) {
				t.Fatalf("the kernels of degree %d on %s are not %v (%v)", p, e, got, err)
			}
			found += len(got)
		}
	}
	if found < 110 {
		t.Errorf("only %d kernels were found", found)
	}
}
