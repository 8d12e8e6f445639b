package nf

import (
	"math/big"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/base/seq"
)

// octic is the field of a point of order 3 on 681b1 (CFOSS 8.1).
func octic() *Field { return Extend(Q, Ints(-3, 0, 235, 0, -6, 0, 0, 0, 1), "u") }

func TestIsPowerAgreesWithRoots(t *testing.T) {
	r, ctx := arith.NewRandom(6), t.Context()
	for _, k := range append(fields(), octic()) {
		a := must(k.Absolute(ctx))
		for _, n := range []int{2, 3, 5} {
			x := k.random(r)
			power := x.numerator().Pow(9 * n)
			for _, y := range []Elem{Int(0), x, x.Pow(n), power, power.Neg(), power.Times(2), power.Mul(k.Basis()[k.Dim()-1])} {
				if _, want, _ := k.Root(ctx, y, n); must(a.IsPower(ctx, y, n)) != want {
					t.Errorf("%s: that %s is a power of order %d is %v", k.Key(), y, n, want)
				}
			}
		}
	}
}

func TestMultipliersAndTheirDual(t *testing.T) {
	r, ctx := arith.NewRandom(7), t.Context()
	for _, k := range append(fields(), octic()) {
		o, a, g := maximal(t, k), k.random(r), k.random(r)
		x, support := a.Mul(g.Pow(3)), must(o.SupportOf(ctx, new(arith.Primes), a))
		basis, dual, err := o.Multipliers(ctx, x, 3, support)
		if len(basis) != k.Dim() {
			t.Fatal(k.Key(), x, err)
		}
		for i, b := range basis {
			if j := slices.IndexFunc(dual, func(d Elem) bool { return !b.Mul(d).AbsoluteTrace().IsZero() }); j != i || !b.Mul(dual[i]).AbsoluteTrace().IsOne() {
				t.Errorf("%s: %v is not dual to %v", k.Key(), dual, basis)
			}
		}
		for _, w := range must(o.PrimesAbove(ctx, must(o.SupportOf(ctx, new(arith.Primes), a, g))...)) {
			valuations := seq.Map(basis, func(b Elem) int { return must(w.Valuation(ctx, x.Mul(b.Pow(3)))) })
			if least := slices.Min(valuations); least < 0 || least > 2 {
				t.Errorf("%s: the multipliers of %s leave the valuation %d at %s", k.Key(), x, least, w)
			}
		}
	}
}

// The compact group has the generators of the expanded one.
func TestCompactUnits(t *testing.T) {
	ctx := t.Context()
	for _, k := range []*Field{octic(), Cyclotomic(7), quadratic(-3299)} {
		g := must(maximal(t, k).ClassGroup(ctx))
		for _, p := range []int{3, 5} {
			primes := []*big.Int{arith.Int(p), arith.Int(227)}
			units := must(g.CompactUnits(ctx, primes, p))
			want, _, _ := g.UnitsModPowers(ctx, primes, p)
			num, den, err := units.Generators(ctx)
			if err != nil || len(num) != len(want) {
				t.Fatal(k.Key(), num, want, err)
			}
			rows := append(fp.Identity(units.Dim), slices.Repeat([]int{p - 1}, units.Dim))
			for i, x := range must(units.Products(ctx, rows)) {
				for _, y := range []Elem{PowerProduct(want, rows[i]), PowerProduct(num, rows[i]).Div(PowerProduct(den, rows[i]))} {
					if _, ok, _ := k.Root(ctx, x.Div(y), p); !ok || x.Bits() > 25*p {
						t.Errorf("%s, p = %d: the product %v is %s, not %s", k.Key(), p, rows[i], x, y)
					}
				}
			}
		}
	}
}

func TestReduceModPowers(t *testing.T) {
	r, ctx := arith.NewRandom(5), t.Context()
	for _, k := range append(fields(), octic()) {
		o := maximal(t, k)
		unit := must(must(o.ClassGroup(ctx)).Units(ctx))[0]
		for _, n := range []int{2, 3, 5} {
			a := k.random(r)
			support := must(o.SupportOf(ctx, new(arith.Primes), a))
			x := a.Mul(k.random(r).Pow(7).Mul(unit.Pow(40)).Div(k.random(r)).Pow(n))
			y, ok, err := o.ReduceModPowers(ctx, x, n, support)
			if !ok {
				t.Fatalf("%s: %s was refused: %v", k.Key(), x, err)
			}
			if _, ok, _ := k.Root(ctx, x.Div(y), n); !ok || y.Bits() > 12*n {
				t.Errorf("%s: %s became %s modulo powers %d", k.Key(), a, y, n)
			}
			if _, ok, err := o.ReduceModPowers(ctx, x.Times(10007), n, support); ok || err != nil {
				t.Errorf("%s: a prime outside the support passed: %v", k.Key(), err)
			}
		}
	}
}

// character returns the p-th power residue symbols at a prime ideal above a q with p | q - 1.
func character(t *testing.T, w Prime, p int, elements []Elem) []int {
	classes := must(w.Order.Pari.PowerClasses(t.Context(), w.Prime, p))
	logs, _, err := classes.Logs(t.Context(), seq.Map(elements, w.Order.Vector))
	return seq.Map(must(logs, err), func(log []int) int { return log[len(log)-1] })
}

// Once the primes S generate Cl/p, K(S, p) has the dimension of the S-units modulo p-th powers.
func TestUnitsModPowers(t *testing.T) {
	ctx := t.Context()
	for _, k := range append(fields(), quadratic(-3299), quadratic(32009), quadratic(-4027), quadratic(1000003), quadratic(-47)) {
		o := maximal(t, k)
		g := must(o.ClassGroup(ctx))
		for _, p := range []int{3, 5, 7} {
			for _, given := range [][]*big.Int{nil, {arith.Int(p), arith.Int(11)}} {
				basis, primes, err := g.UnitsModPowers(ctx, given, p)
				if err != nil {
					t.Fatal(k.Key(), given, err)
				}
				support := must(o.PrimesAbove(ctx, primes...))
				want := len(support) + (k.Dim()+o.Pari.Real)/2 - 1
				if g.Torsion%p == 0 {
					want++
				}
				characters := fp.Field(p).Span(nil)
				for q := 1; q < 20000 && characters.Dim() < want; q += p {
					if arith.IsSmallPrime(q) && !arith.Contains(primes, arith.Int(q)) {
						for _, w := range must(o.PrimesAbove(ctx, arith.Int(q))) {
							characters.Add(character(t, w, p, basis))
						}
					}
				}
				if len(basis) != want || characters.Dim() != want {
					t.Errorf("%s, p = %d, S = %v: %d elements of rank %d, want %d", k.Key(), p, primes, len(basis), characters.Dim(), want)
				}
				for _, x := range basis {
					if _, ok, _ := o.ReduceModPowers(ctx, x, p, primes); !ok || x.Bits() > 20*p {
						t.Errorf("%s, p = %d, S = %v: %s is ramified or large", k.Key(), p, primes, x)
					}
				}
			}
		}
	}
}

// Q(sqrt -23) has no units modulo cubes, but the cube of a prime above 2 is (3 + sqrt -23)/2.
func TestUnitsModPowersHoldTheVirtualUnits(t *testing.T) {
	k := quadratic(-23)
	basis, _, err := must(maximal(t, k).ClassGroup(t.Context())).UnitsModPowers(t.Context(), nil, 3)
	if err != nil || len(basis) != 2 {
		t.Fatal(basis, err)
	}
	for i := range 9 {
		x := PowerProduct(basis, []int{i / 3, i % 3}).Mul(k.Gen().Add(Int(3)).Over(2))
		if _, ok, _ := k.Root(t.Context(), x, 3); ok {
			return
		}
	}
	t.Errorf("%v misses (3 + s)/2", basis)
}
