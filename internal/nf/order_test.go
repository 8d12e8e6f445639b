package nf

import (
	"fmt"
	"math/big"
	"testing"

	"desc/internal/arith"
	"desc/internal/fp"
)

func maximal(t *testing.T, k *Field) *Order {
	return must(k.MaximalOrder(t.Context(), new(arith.Primes)))
}

func TestInvariantsOfFields(t *testing.T) {
	for want, k := range map[string]*Field{
		"1 [] 2 0":        Q,
		"-3 [] 6 0":       quadratic(-27),
		"-23 [3] 2 0":     quadratic(-23),
		"-3299 [9 3] 2 0": quadratic(-3299),
		"229 [3] 2 1":     quadratic(229),
		"125 [] 10 1":     Cyclotomic(5),
		"-16807 [] 14 2":  Cyclotomic(7),
		"-1323 [3] 2 1":   Radical(Q, 3, Int(7), "t"),
		"-34992 [] 6 2":   Radical(Cyclotomic(3), 3, Int(2), "t"),
	} {
		o := maximal(t, k)
		g := must(o.ClassGroup(t.Context()))
		units := must(g.Units(t.Context()))
		if got := fmt.Sprint(o.Disc(), g.Invariants, g.Torsion, len(units)-1); got != want || !g.Proved {
			t.Errorf("%s: got %s, want %s", k.Key(), got, want)
		}
		for _, u := range units {
			if !u.AbsoluteNorm().Square().IsOne() {
				t.Errorf("%s: %s is not a unit", k.Key(), u)
			}
		}
	}
}

func TestProductFormula(t *testing.T) {
	r, ctx := arith.NewRandom(3), t.Context()
	for _, k := range fields() {
		o := maximal(t, k)
		for range 5 {
			a, norm := k.random(r), Int(1)
			for _, w := range must(o.PrimesAbove(ctx, must(o.SupportOf(ctx, new(arith.Primes), a))...)) {
				norm = norm.Mul(Big(w.Norm()).Pow(must(w.Valuation(ctx, a))))
			}
			if !norm.Square().Equal(a.AbsoluteNorm().Square()) {
				t.Errorf("%s: the prime ideals of %s have norm %s", k.Key(), a, norm)
			}
		}
	}
}

func TestOrderAtFewPrimes(t *testing.T) {
	k := Extend(Q, Ints((1+23*25*49)/4, 1, 1), "a")
	for _, primes := range [][]*big.Int{nil, {arith.Int(5)}, {arith.Int(2), arith.Int(7)}} {
		o := must(k.OrderAt(t.Context(), primes))
		if powers, _ := arith.Divide(o.Disc(), primes); len(powers) > 0 || arith.Residue(o.Disc(), 23) != 0 {
			t.Errorf("maximal at %v: discriminant %s", primes, o.Disc())
		}
	}
}

func TestContent(t *testing.T) {
	r, ctx := arith.NewRandom(4), t.Context()
	for _, k := range fields() {
		o := maximal(t, k)
		for range 5 {
			common := k.random(r).Pow(20)
			elements := []Elem{Int(0), k.random(r).Mul(common), k.random(r).Mul(common)}
			g, norm, err := o.Content(ctx, elements...)
			if err != nil {
				t.Fatal(k.Key(), err)
			}
			a, b, want := elements[1].Div(g), elements[2].Div(g), Int(1)
			for _, w := range must(o.PrimesAbove(ctx, must(o.SupportOf(ctx, new(arith.Primes), a))...)) {
				want = want.Mul(Big(w.Norm()).Pow(min(must(w.Valuation(ctx, a)), must(w.Valuation(ctx, b)))))
			}
			if !want.Equal(Big(norm)) || arith.Mul(norm, norm).CmpAbs(o.Disc()) > 0 {
				t.Errorf("%s: content of %s, %s has norm %s, not %s", k.Key(), a, b, want, norm)
			}
		}
	}
}

func TestReduceModPowers(t *testing.T) {
	r, ctx := arith.NewRandom(5), t.Context()
	for _, k := range fields() {
		o := maximal(t, k)
		unit := must(must(o.ClassGroup(ctx)).Units(ctx))[0]
		for _, n := range []int{2, 3, 5} {
			a := k.random(r)
			support := must(o.PrimesAbove(ctx, must(o.SupportOf(ctx, new(arith.Primes), a))...))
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
	logs, _, err := classes.Logs(t.Context(), Each(elements, w.Order.Vector))
	return Each(must(logs, err), func(log []int) int { return log[len(log)-1] })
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
					if _, ok, _ := o.ReduceModPowers(ctx, x, p, support); !ok || x.Bits() > 20*p {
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
