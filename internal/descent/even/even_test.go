package even

import (
	"math/big"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/descent/cohom"
	general "desc/internal/descent/pairing"
)

// inWords factors y^2 = x(x^2 + ax + b).
func inWords(t *testing.T, a, b *big.Int) (*Primes, Isogeny) {
	disc := arith.Sub(arith.Mul(a, a), arith.Mul(arith.Int(4), b))
	primes := Must(new(arith.Primes).Support(t.Context(), arith.Int(2), b, disc))
	factored := func(n *big.Int) word.Factored {
		return word.Factored{Negative: n.Sign() < 0, Exponents: seq.Map(primes, func(q *big.Int) int {
			v, _ := arith.Remove(n, q)
			return v
		})}
	}
	e := new(Primes)
	e.Reset(seq.Map(primes, (*big.Int).Uint64))
	return e, Isogeny{a, factored(b), factored(disc)}
}

// generalGroup returns the Selmer group that holds the x of the curve's points.
func generalGroup(t *testing.T, e *ec.Curve) *cohom.Selmer {
	for _, phi := range Must(e.Isogenies(t.Context(), 2)) {
		if phi.Kernel.Coeff(0).IsZero() {
			return Must(cohom.SelmerOf(t.Context(), phi)).Dual
		}
	}
	t.Fatalf("%v has no isogeny with kernel (0, 0)", e)
	return nil
}

// The curves have every kind of reduction, models that are not minimal, and twists by several primes, which make Sha large.
func TestGroupsAndRowsAreThoseOfTheGeneralDescent(t *testing.T) {
	ctx, random, nonzero := t.Context(), arith.NewRandom(1), 0
	for try := range 200 {
		base, twist := WithTwoIsogeny(random, 300), nf.Int([]int{1, 1, 1, 1, 4, 9, -2, 17 * 41}[random.IntN(8)])
		a, b := base.A2.Mul(twist), base.A4.Mul(twist.Square())
		if try%2 == 0 { // many primes in b and few in the discriminant, for a large group
			b = nf.Int(1 - 2*random.IntN(2))
			for _, q := range []int{2, 2, 3, 5, 7, 7, 11, 13, 17, 19, 23, 29, 31, 37} {
				b = b.Times([]int{1, q}[random.IntN(2)])
			}
			a = nf.Int(random.IntN(2000) - 1000)
			if try%4 == 0 {
				a, b = a.Add(b), b.Mul(a)
			}
		}
		curve, err := ec.New([5]nf.Elem{nf.Int(0), a, nf.Int(0), b, nf.Int(0)})
		if err != nil {
			continue
		}
		e, f := inWords(t, a.Num(), b.Num())
		want, s := generalGroup(t, curve), e.selmer(f)
		if s == nil || len(s.basis) != want.Dim() || s.dualDim() != want.Dual.Dim() || len(e.selmer(f.dual()).basis) != want.Dual.Dim() {
			t.Fatalf("%v has groups of dimensions %d and %d, not %+v", curve, want.Dim(), want.Dual.Dim(), s)
		}
		matrix, p := Must(general.OnGroup(ctx, want, general.Default)).Matrix, s.pairing()
		coordinates := func(c class) fp.Vector {
			return Must(want.H.Order.Coordinates(ctx, cohom.Reps(want.Basis), []nf.Elem{nf.Big(e.integer(c))}, 2))[0]
		}
		columns := seq.Map(p.columns, coordinates)
		for _, xi := range s.basis {
			row, ok := p.row(xi)
			left := fp.Field(2).Combine(coordinates(xi), matrix, want.Dim())
			for i, eta := range p.columns {
				if entry := fp.Field(2).Dot(left, columns[i]); !ok || eta.dot(row) != (entry == 1) {
					t.Fatalf("on %v, %v pairs with %v as %d (solved: %t)", curve, e.integer(xi), e.integer(eta), entry, ok)
				} else {
					nonzero += entry
				}
			}
		}
		if rank := fp.Field(2).Rank(matrix); p.rank(99) > rank || len(p.columns) >= want.Dim()-1 && p.rank(99) != rank {
			t.Fatalf("on %v the pairing has rank %d, not %d", curve, rank, p.rank(99))
		}
	}
	if nonzero < 100 {
		t.Errorf("only %d entries were not zero", nonzero)
	}
}

// The search certifies its own answer, so it is enough that it ends with one.
func TestTheImageAt2IsAlwaysFound(t *testing.T) {
	random := arith.NewRandom(2)
	number := func() dyadic { return dyadic{random.IntN(1 + random.IntN(24)), random.Uint64()>>34 | 1} }
	integer := func(x dyadic) *big.Int {
		return new(big.Int).Lsh(arith.Int(int(x.unit)*(1-2*random.IntN(2))), uint(x.v))
	}
	for try := range 20000 {
		a, b := integer(number()), integer(number())
		if try%50 == 0 {
			a = arith.Int(0)
		}
		// Only the units modulo 2^64 matter here, so the odd parts can stand in for primes.
		disc := arith.Sub(arith.Mul(a, a), arith.Mul(arith.Int(4), b))
		x, y := dyadicOf(b), dyadicOf(disc)
		s := &selmer{Primes: &Primes{primes: []uint64{2, x.unit, y.unit}},
			Isogeny: Isogeny{a, word.Factored{Exponents: []int{x.v, 1, 0}}, word.Factored{Exponents: []int{y.v, 0, 1}}}}
		if _, found := s.imageAt2(); !found {
			t.Fatalf("no image for a = %v, b = %v", a, b)
		}
	}
}
