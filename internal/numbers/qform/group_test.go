package qform

import (
	"fmt"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/curve/fixture"
)

// TestEveryReducedForm finds the reduced forms by trial, and counts their cycles.
func TestEveryReducedForm(t *testing.T) {
	ctx := t.Context()
	all := slices.Clone(discriminants)
	for d := -300; d < 500; d++ {
		all = append(all, d)
	}
	for _, d := range all {
		if CheckDiscriminant(arith.Int(d)) != nil {
			continue
		}
		seen, count := map[string]bool{}, 0
		for a := 1; a*a <= max(d, -d); a++ {
			for b := -a; b*b <= max(d, -d); b++ {
				if (b*b-d)%(4*a) != 0 {
					continue
				}
				if f := complete(arith.Int(a), arith.Int(b), arith.Int(d)); f.isPrimitive() && f.IsReduced() && !seen[f.String()] {
					count++
					for _, g := range fixture.Must(f.Cycle(ctx)) {
						seen[g.String()] = true
					}
				}
			}
		}
		if g := fixture.Must(ClassGroup(ctx, arith.Int(d))); g.Order() != count {
			t.Errorf("D = %d has %d classes, but the group is %s", d, count, g)
		}
	}
}

func TestWideGroupIsThatOfTheField(t *testing.T) {
	ctx := t.Context()
	for _, d := range []int{-3299, -84, -4027, 12, 229, 1365, 32009, 62501, 4 * 4199, 1000005} {
		order := fixture.Must(nf.Radical(nf.Q, 2, nf.Int(d), "s").MaximalOrder(ctx, new(arith.Primes)))
		want := fixture.Must(order.ClassGroup(ctx)).Invariants
		wide := fixture.Must(fixture.Must(ClassGroup(ctx, order.Disc())).Wide(ctx))
		if fmt.Sprint(wide.Invariants) != fmt.Sprint(want) {
			t.Errorf("D = %d: got %v, want %v", d, wide.Invariants, want)
		}
	}
}

func TestLogIsAnIsomorphism(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(3)
	for _, d := range discriminants {
		narrow := fixture.Must(ClassGroup(ctx, arith.Int(d)))
		for _, g := range []*Group{narrow, fixture.Must(narrow.Wide(ctx))} {
			for range 10 {
				f, exponents := Principal(g.D), []int{}
				for _, s := range g.Generators {
					n := random.IntN(200) - 100
					f, exponents = f.Mul(fixture.Must(s.Pow(ctx, arith.Int(n)))), append(exponents, n)
				}
				f = scramble(random, f)
				if i := g.Number(exponents); g.Index(f) != i || !fixture.Must(f.IsEquivalent(ctx, g.Element(i), g.Narrow)) {
					t.Fatalf("D = %d: %s was made from %v, but has the logarithm %v", d, f, exponents, g.Log(f))
				}
			}
		}
	}
}
