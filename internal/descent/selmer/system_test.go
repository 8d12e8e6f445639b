package selmer

import (
	"context"
	"fmt"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	. "desc/internal/curve/fixture"
	"desc/internal/numbers/local"
)

func quadratic(t *testing.T, d int) Algebra {
	return Algebra{2, []*nf.Order{Must(nf.Radical(nf.Q, 2, nf.Int(d), "r").MaximalOrder(t.Context(), new(arith.Primes)))}}
}

// The classes that are squares at 2 and at infinity, and units elsewhere, give the unramified quadratic
// extensions in which the primes above 2 split. Genus theory counts them: here 2 is inert, and so principal.
func TestKernelIsTheGenusField(t *testing.T) {
	for d, want := range map[int]int{-3: 0, -35: 1, -3 * 5 * 13: 2, -3 * 5 * 7 * 11: 3} {
		ctx, a := t.Context(), quadratic(t, d)
		units := Must(a.Units(ctx, nil))
		system := Must(units.Restrict(ctx, local.OfQ(arith.Union(units.Primes, seq.Map([]int{2}, arith.Int))), func(ctx context.Context, v local.Place) (Condition, error) {
			at, image := Must(a.At(ctx, v)), a.P.Span(nil)
			for _, w := range at[0].Blocks {
				if !v.Divides(2) {
					image.Add(fp.Identity(at[0].Dim)[w.Start+1])
				}
			}
			return Condition{At: at, Image: image}, nil
		}))
		if kernel := Must(system.Kernel(ctx)); len(kernel) != want || len(Must(a.Relations(ctx, kernel))) > 0 {
			t.Errorf("d = %d: got %v, want %d independent classes", d, kernel, want)
		}
	}
}

// 113 is a square at 2, 7 and infinity. No product of -1, 2 and 7 is 3 modulo 8 times a square at 2.
func TestAffineConditions(t *testing.T) {
	ctx := t.Context()
	a := Algebra{2, []*nf.Order{Must(nf.Q.MaximalOrder(ctx, new(arith.Primes)))}}
	c := &Candidates{Algebra: a, Generators: []Element{{nf.Int(-1)}, {nf.Int(2)}, {nf.Int(7)}}}
	for n, want := range map[int]string{-14 * 113: "[1 1 1]", 3: "[]"} {
		system := Must(c.Restrict(ctx, local.OfQ(seq.Map([]int{2, 7}, arith.Int)), func(ctx context.Context, v local.Place) (Condition, error) {
			at := Must(a.At(ctx, v))
			return Condition{At: at, Image: a.P.Span(nil), Offset: Must(at.Logs(ctx, Element{nf.Int(n)}))[0]}, nil
		}))
		if solution, kernel := system.Solve(); fmt.Sprint(solution) != want || len(kernel) > 0 {
			t.Errorf("%d: got %v modulo %v, want %s", n, solution, kernel, want)
		}
	}
}
