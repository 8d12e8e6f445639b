package local

import (
	"math/rand/v2"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
)

// Van Beek, Tables 3.1 and 3.2, on lambda = 1 - zeta and the units 1 - lambda^i.
func TestWildSymbolsMatchTheTables(t *testing.T) {
	for p, want := range map[int]fp.Matrix{
		3: {{0, 0, 0, 2}, {0, 0, 1, 0}, {0, 2, 0, 0}, {1, 0, 0, 0}},
		5: {{0, 0, 0, 0, 0, 4}, {0, 0, 4, 1, 1, 0}, {0, 1, 0, 2, 0, 0}, {0, 4, 3, 0, 0, 0}, {0, 4, 0, 0, 0, 0}, {1, 0, 0, 0, 0, 0}},
	} {
		if _, got := wildTable(t, p); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("p = %d: got %v, want %v", p, got, want)
		}
	}
}

func wildTable(t *testing.T, p int) (fp.Field, fp.Matrix) {
	k, ctx := nf.Cyclotomic(p), t.Context()
	lambda := nf.Int(1).Sub(k.Gen())
	basis := []nf.Elem{lambda}
	for i := range p {
		basis = append(basis, nf.Int(1).Sub(lambda.Pow(i+1)))
	}
	g := must(NewPowers(ctx, must(k.MaximalOrder(ctx, new(arith.Primes))), At(arith.Int(p)), p))
	logs := must(g.Logs(ctx, basis...))
	return g.P, must(g.Pair(ctx, logs, logs))
}

// Van Beek, Proposition 3.2.7, which determines the table.
func TestWildSymbolsOfOrder7(t *testing.T) {
	p, table := wildTable(t, 7)
	at := func(i, j int) int {
		if i > 7 || j > 7 {
			return 0
		}
		return table[i][j]
	}
	for i := 1; i <= 7; i++ {
		if at(i, 0) != i/7 {
			t.Errorf("(eta%d, lambda) = %d", i, at(i, 0))
		}
		for j := 1; j <= 7; j++ {
			if at(i, j) != p.Reduce(at(i, i+j)+at(i+j, j)-j*at(i+j, 0)) {
				t.Errorf("(eta%d, eta%d) = %d", i, j, at(i, j))
			}
		}
	}
}

func randomElement(random *rand.Rand, k *nf.Field, p int) nf.Elem {
	x := nf.Frac(1, 1+random.IntN(9))
	for _, b := range k.Basis() {
		x = x.Add(b.Times(random.IntN(21) - 10))
	}
	return x.Mul(nf.Int(p).Pow(random.IntN(3)))
}

func TestProductFormulaAndSteinbergRelation(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(2)
	over := func(d int) *nf.Field { return nf.Radical(nf.Cyclotomic(3), 2, nf.Int(d), "s") }
	for _, c := range []struct {
		k *nf.Field
		p int
	}{{nf.Cyclotomic(3), 3}, {over(-1), 3}, {over(7), 3}, {nf.Radical(nf.Cyclotomic(3), 3, nf.Int(2), "t"), 3}, {nf.Cyclotomic(5), 5}, {nf.Cyclotomic(7), 7}} {
		known, wild := new(arith.Primes), 0
		order := must(c.k.MaximalOrder(ctx, known))
		for range 12 {
			a, b := randomElement(random, c.k, c.p), randomElement(random, c.k, c.p)
			sum := 0
			for _, v := range must(order.SupportOf(ctx, known, a, b, nf.Int(c.p))) {
				g := must(NewPowers(ctx, order, At(v), c.p))
				for _, n := range must(g.AtPlaces(ctx, a, b)) {
					if sum += n; n != 0 && arith.Equals(v, c.p) {
						wild++
					}
				}
				if symbols := must(g.AtPlaces(ctx, a, nf.Int(1).Sub(a))); !fp.IsZero(symbols) {
					t.Errorf("(a, 1 - a) = %v above %s, for a = %s", symbols, v, a)
				}
			}
			if sum%c.p != 0 {
				t.Errorf("the symbols of %s and %s add up to %d, where %s", a, b, sum, c.k.Relations())
			}
		}
		if wild == 0 {
			t.Errorf("no wild symbol was met where %s", c.k.Relations())
		}
	}
}

func TestApproximationsHaveTheDigitsTheyClaim(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(3)
	near := func(x Approximation, truth nf.Elem, v int) bool {
		return x.Value.Equal(truth) || x.Value.Sub(truth).Valuation(arith.Int(v)) >= x.Digits
	}
	for try := range 200 {
		v := []int{2, 3, 5, 11}[try%4]
		b := Balls{arith.Int(v), 5 + random.IntN(8)}
		x, y := randomElement(random, nf.Cyclotomic(5), v), randomElement(random, nf.Cyclotomic(5), v)
		if got := b.Eval(nf.Ints(0, 0, 0, 1), b.Add(b.Mul(b.Round(x), b.Round(y)), b.Round(y))); !near(got, x.Mul(y).Add(y).Pow(3), v) {
			t.Fatalf("(xy + y)^3 is not %v at %d, for %s and %s", got, v, x, y)
		}
		q := nf.Frac(1+random.IntN(500), 1+random.IntN(500))
		root := must(Sqrt(ctx, q.Square(), b.Prime, b.Digits))
		if !IsSquare(q.Square(), b.Prime) || !near(root, q, v) && !near(root, q.Neg(), v) ||
			!near(root, must(Sqrt(ctx, q.Square(), b.Prime, 40)).Value, v) {
			t.Fatalf("%v is no square root of %s at %d", root, q.Square(), v)
		}
		// The roots n and n + v^3 are close, and every precision must give the same one.
		n := nf.Int(random.IntN(500))
		f := nf.Poly{n.Neg(), nf.Int(1)}.Mul(nf.Poly{n.Add(nf.Int(v * v * v)).Neg(), nf.Int(1)})
		first, ok, _ := FirstRoot(ctx, f, b.Prime, b.Digits)
		later, _, _ := FirstRoot(ctx, f, b.Prime, 40)
		if !ok || !near(first, later.Value, v) || !near(later, n, v) && !near(later, n.Add(nf.Int(v*v*v)), v) {
			t.Fatalf("%v and %v are not one root of %v at %d", first, later, f, v)
		}
	}
}

// must is fixture.Must, which these tests cannot import: curves depend on this package.
func must[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}
