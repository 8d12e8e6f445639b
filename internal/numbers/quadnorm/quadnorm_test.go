package quadnorm

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seeded"
	"desc/internal/base/seq"
	. "desc/internal/curve/fixture"
	"desc/internal/pari"
)

// The class group gives the same number of classes: the S-units, and the 2-torsion of the S-class group.
func TestUnitsAgreeWithTheClassGroup(t *testing.T) {
	ctx := t.Context()
	for _, d := range []int{-1, 2, -5, 34, -21, 82, 1155, -3315, 221, -30030} {
		known := new(arith.Primes)
		k := nf.Radical(nf.Q, 2, nf.Int(d), "r")
		order, primes := Must(k.MaximalOrder(ctx, known)), Must(known.Support(ctx, arith.Int(2*7*d)))
		units := Must(Field{nf.Int(d), k.Gen(), primes}.Units(ctx))
		all, wider, _ := Must(order.ClassGroup(ctx)).UnitsModPowers(ctx, primes, 2)
		valuations := fp.Zero(len(all), 0)
		for _, w := range Must(order.PrimesAbove(ctx, slices.DeleteFunc(slices.Clone(wider), func(p *big.Int) bool { return arith.Contains(primes, p) })...)) {
			fp.Beside(valuations, seq.Map(all, func(u nf.Elem) fp.Vector { return fp.Vector{Must(w.Valuation(ctx, u)) & 1} }))
		}
		if want := len(fp.Field(2).Kernel(valuations)); len(units) != want || fp.Field(2).Rank(Must(order.Coordinates(ctx, all, units, 2))) != want {
			t.Errorf("d = %d: %v are not a basis of a space of dimension %d", d, units, want)
		}
	}
}

func TestNormsOverQuadraticFieldsOfAnySize(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	for try := range 40 {
		known, d := new(arith.Primes), nf.Int(1-2*random.IntN(2))
		for i := range 1 + try%5 {
			d = d.Mul(nf.Big(Must(pari.NextPrime(ctx, arith.Int((2+random.IntN(9))*int(math.Pow(200, float64(i))))))))
		}
		k := nf.Radical(nf.Q, 2, d, "r")
		pick := func() nf.Elem { return k.FromCoeffs(nf.Int(random.IntN(201)-100), nf.Int(1+random.IntN(9))) }
		small := func() nf.Elem { return nf.Int(random.IntN(7) - 3) }
		b := pick()
		n := nf.Int(1 + random.IntN(100)).Square().Sub(b.Mul(small().Add(nf.Int(4)).Square()))
		primes := Must(known.Support(ctx, arith.Int(2), d.Num(), b.Norm().Num(), n.Norm().Num()))
		if _, square, _ := k.Root(ctx, b, 2); square {
			continue
		}
		e := Extension{Must(k.OrderAt(ctx, primes)), b.Mul(pick().Square()), primes, known}
		x, y, others, err := e.WithNorm(ctx, n.Mul(pick().Square()))
		if err != nil {
			t.Fatal(err)
		}
		if _, ok, _ := k.Root(ctx, x.Square().Sub(e.B.Mul(y.Square())).Div(n), 2); !ok {
			t.Errorf("d = %s: the norm of %s + (%s) sqrt(%s) is not %s", d, x, y, e.B, n)
		}
		above := nf.Radical(k, 2, b, "s")
		root, _, _ := k.Root(ctx, e.B.Div(b), 2)
		order := Must(above.MaximalOrder(ctx, known))
		if _, ok, _ := order.ReduceModPowers(ctx, above.FromCoeffs(x, y.Mul(root)), 2, arith.Union(primes, others)); !ok {
			t.Errorf("d = %s: %s + (%s) sqrt(%s) is ramified outside %v and %v", d, x, y, e.B, primes, others)
		}
	}
}

// The fields have discriminants of up to 11 digits, and generators that are neither square roots nor integers.
func TestConicsOverAnyQuadraticField(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(2)
	for try := range seeded.Trials(20) {
		known, constant := new(arith.Primes), 1+random.IntN(1<<(5+try%30))
		constant *= 1 - 2*random.IntN(2)
		if _, split, _ := nf.Q.Root(ctx, nf.Int(1-12*constant), 2); split {
			continue
		}
		k := nf.Extend(nf.Q, nf.Poly{nf.Frac(constant, 3), nf.Frac(1, 3), nf.Int(1)}, "a")
		d := k.Gen().Add(nf.Int(random.IntN(50)))
		b := nf.Int(1 + random.IntN(30)).Square().Sub(d.Mul(nf.Int(1 + random.IntN(5)).Square()))
		order := Must(k.MaximalOrder(ctx, known))
		x, y, err := Solve(ctx, order, d, b, Must(order.SupportOf(ctx, known, nf.Int(2).In(k), d, b)), known)
		if err != nil || !x.Square().Sub(d.Mul(y.Square())).Equal(b) {
			t.Errorf("over %s, (%s, %s) does not solve x^2 - (%s) y^2 = %s: %v", k, x, y, d, b, err)
		}
	}
}
