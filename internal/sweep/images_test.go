package sweep

import (
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	. "desc/internal/curve/fixture"
	"desc/internal/descent/cohom"
	"desc/internal/descent/isogenydescent"
	"desc/internal/descent/pairing"
)

// generalBounds returns the bound of each of the family's fast steps, by the general descent.
func generalBounds(t *testing.T, name string, s, u int) []int {
	ctx := t.Context()
	e := Must(curveOf(name)(ctx, arith.Int(s), arith.Int(u)))
	p := map[string]int{"z3": 3, "z5": 5, "z7": 7, "z9": 3, "z12": 3}[name]
	first := Must(isogenydescent.Of(ctx, Into(t, e, p)))
	if name != "z9" {
		return []int{first.Bound()}
	}
	second := Must(isogenydescent.Of(ctx, Into(t, first.H.Dual.Curve(), p)))
	return []int{first.Bound(), second.Bound(), second.Bound() - second.H.P.Rank(Must(pairing.OnGroup(ctx, second, pairing.Default)).Matrix)}
}

// For each threshold, the filter must name the first step whose general bound is below it.
func compareWithGeneral(t *testing.T, name string, s, u Range) {
	w := newSweep(name, s, u, 0)
	if err := w.prepare(t.Context()); err != nil {
		t.Fatal(err)
	}
	worker, shape := w.newWorker(), w.Family.shape
	for k := range w.chunks() {
		c := w.chunk(k)
		wanted := make([]bool, c.s.size())
		for i := range wanted {
			wanted[i] = word.GCD(c.s[0]+i, c.t) == 1 && Must(w.Family.Curve(t.Context(), arith.Int(c.s[0]+i), arith.Int(c.t))) != nil
		}
		read := Must(worker.factor(t.Context(), worker.rows, c.s[0], c.t, wanted))
		for i, want := range wanted {
			if !want {
				continue
			}
			bounds := generalBounds(t, name, c.s[0]+i, c.t)
			if shape.three != nil && shape.three.bound(read(i)) != bounds[0] {
				t.Fatalf("%s(%d, %d) has the bound %d", name, c.s[0]+i, c.t, bounds[0])
			}
			for minRank := range 12 {
				step := -1
				for j := len(bounds) - 1; j >= 0; j-- {
					if bounds[j] < minRank {
						step = j
					}
				}
				if got := shape.filter(read(i), minRank); got != step {
					t.Fatalf("%s(%d, %d) has the bounds %v, but at rank %d the filter says step %d", name, c.s[0]+i, c.t, bounds, minRank, got)
				}
			}
		}
	}
}

func TestFastPathAgreesWithTheGeneralDescent(t *testing.T) {
	for name, size := range map[string]int{"z3": 14, "z5": 10, "z7": 5, "z9": 10, "z12": 9} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			compareWithGeneral(t, name, Range{-size, size}, Range{1, size})
			compareWithGeneral(t, name, Range{-1400, -1400 + 5*size}, Range{1197, 1197})
			compareWithGeneral(t, name, Range{2001, 2001 + 2*size}, Range{-1403, -1402})
		})
	}
}

// The curve with a1 and a3 is z3(a3, a1^3). A wrong image at 3 would change the parity of the bound.
func TestAdditiveReductionAt3(t *testing.T) {
	for a1 := 3; a1 <= 27; a1 += 3 {
		for unit := 1; unit < 27; unit++ {
			for _, a3 := range []int{unit, 3 * unit, 9 * unit} {
				if g := word.GCD(a3, a1*a1*a1); unit%3 != 0 {
					compareWithGeneral(t, "z3", Range{a3 / g, a3 / g}, Range{a1 * a1 * a1 / g, a1 * a1 * a1 / g})
				}
			}
		}
	}
	random := arith.NewRandom(1)
	for range 50 {
		s, u := random.IntN(2_000_000)-1_000_000, (1+random.IntN(20000))*[]int{3, 9, 27, 81, 729}[random.IntN(5)]
		if random.IntN(4) == 0 {
			u = 27*s + 81*random.IntN(100)*[]int{1, 3, 9, 27}[random.IntN(4)] // near the cusp
		}
		compareWithGeneral(t, "z3", Range{s, s}, Range{u, u})
	}
}

func TestRowsAreThoseOfTheGeneralPairing(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(3)
	for _, name := range []string{"z3", "z9", "z12"} {
		size := map[string]int{"z3": 1_000_000, "z9": 2000, "z12": 300}[name]
		w := newSweep(name, Range{size, size}, Range{size, size}, 0)
		Must(0, w.prepare(ctx))
		worker := w.newWorker()
		for nonzero := 0; nonzero < 8; {
			s, u := random.IntN(2*size)-size, 2+random.IntN(size-1)
			if word.GCD(s, u) != 1 {
				continue
			}
			m := Must(worker.factor(ctx, worker.single, s, u, []bool{true}))(0)
			if m.shape.three.bound(m) < 2 {
				continue
			}
			group := Must(isogenydescent.Of(ctx, Into(t, Must(curveOf(name)(ctx, arith.Int(s), arith.Int(u))), 3)))
			matrix := Must(pairing.OnGroup(ctx, group, pairing.Default)).Matrix
			coordinates := func(reps ...nf.Elem) fp.Matrix {
				return Must(group.H.Order.Coordinates(ctx, cohom.Reps(group.Basis), reps, 3))
			}
			b := Must(m.shape.three.block(ctx, m, m.shape.three.images(m)))
			for _, x := range cohom.Reps(group.Basis) {
				left := three.Combine(coordinates(x)[0], matrix, group.Dim())
				want := nf.Each(coordinates(b.ys...), func(y fp.Vector) int { return three.Dot(left, y) })
				if got := Must(b.row(ctx, x)); !slices.Equal(got, want) {
					t.Fatalf("%s(%d, %d): %s pairs with %v as %v, not %v", name, s, u, x, b.ys, want, got)
				}
				nonzero += min(1, three.Rank(fp.Matrix{want}))
			}
		}
	}
}
