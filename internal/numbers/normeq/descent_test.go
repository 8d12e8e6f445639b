package normeq

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
)

func euclideanBases() []*nf.Field {
	return []*nf.Field{nf.Q, quadratic(-1), nf.Cyclotomic(3), quadratic(-3)}
}

func TestDescentKeepsEveryEquationSoluble(t *testing.T) {
	random, seen := arith.NewRandom(4), map[Move]bool{}
	for _, k := range euclideanBases() {
		for range 60 / k.Dim() / k.Dim() {
			a, b := element(random, k, 40), element(random, k, 40)
			if ok, _ := IsNorm(t.Context(), nf.Radical(k, 3, a, "t"), b, nil); !ok {
				b = a.Add(b.Pow(3))
			}
			if b.IsZero() {
				continue
			}
			d, err := Descend(t.Context(), nf.Radical(k, 3, a, "t"), b, nil)
			if err != nil || !d.Expand().Norm().Equal(b) {
				t.Fatalf("a = %s, b = %s over %s: %v", a, b, k.Key(), err)
			}
			for _, s := range d.Steps {
				seen[s.Move] = true
				if ok, err := IsNorm(t.Context(), nf.Radical(k, 3, s.A, "t"), s.B, nil); !ok || k == nf.Q && s.Move == Stalled {
					t.Fatalf("a = %s, b = %s: step %v: %v", a, b, s, err)
				}
			}
		}
	}
	for _, move := range []Move{RemoveCubes, Exchange, ReduceForm, Finished} {
		if !seen[move] {
			t.Errorf("the move %q was never made", move)
		}
	}
}

// A descent seldom needs to combine, so the move is forced.
func TestCombiningIsUndone(t *testing.T) {
	for _, k := range euclideanBases() {
		r, _ := newEuclidean(t.Context(), k, &arith.Primes{})
		d, a := descender{r, &arith.Primes{}}, r.field.Gen().Times(5).Add(nf.Int(35))
		for _, unit := range r.smallIntegers(1) {
			b := a.Add(nf.Int(27)).Mul(unit.Pow(3))
			if b.IsZero() {
				continue
			}
			s := Step{A: a, B: b}
			next := d.combine(&s)
			xi, err := d.byLattice(t.Context(), next.A, next.B)
			if err != nil || s.Move != Combine {
				t.Fatal(s, err)
			}
			solution, err := d.undo(t.Context(), s, product{{xi, 1}})
			if m := (pure{a, nf.Int(1)}); err != nil || !m.norm(solution.expand(m)).Equal(b) {
				t.Errorf("a = %s, b = %s: %v", a, b, err)
			}
		}
	}
}

// The first reductions of Examples 4.2.4 and 4.5.2.
func TestFirstStepsOfTheThesis(t *testing.T) {
	w := nf.Cyclotomic(3).Gen()
	for _, c := range []struct {
		a, b, want nf.Elem
		step       int
	}{
		{nf.Int(5115287721793), nf.Int(99954), nf.Int(31329471), 3},
		{w.Times(5241592208466).Add(nf.Int(9258597461771)), w.Times(-1871).Add(nf.Int(2918)), w.Times(-172649809).Sub(nf.Int(120578644)), 2},
	} {
		d, err := Descend(t.Context(), nf.Radical(c.a.Field(), 3, c.a, "t"), c.b, nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := d.Steps[c.step].B; !got.Square().Equal(c.want.Square()) {
			t.Errorf("a = %s: b becomes %s, not %s", c.a, got, c.want)
		}
	}
}

// Davenport's bound, van Beek's (4.11): the new b has 23·b⁴ ≤ 27·a²·b1²·b2⁴.
func TestEachReductionMeetsDavenportsBound(t *testing.T) {
	d, err := Descend(t.Context(), nf.Radical(nf.Q, 3, nf.Int(475943754398), "t"), integer("14497437270391604137562043"), nil)
	if err != nil {
		t.Fatal(err)
	}
	for i, s := range d.Steps {
		if s.Move == ReduceForm && nf.Compare(d.Steps[i+1].B.Pow(4).Times(23), s.A.Mul(s.B).Square().Times(27)) > 0 {
			t.Errorf("step %d leads from %s to %s", i+1, s.B, d.Steps[i+1].B)
		}
	}
}

func TestReductionUndoesAChangeOfVariables(t *testing.T) {
	random := arith.NewRandom(5)
	for _, k := range euclideanBases() {
		small := func() nf.Elem { return k.Gen().Times(random.IntN(5) - 2).Add(nf.Int(random.IntN(5) - 2)) }
		for range 30 / k.Dim() / k.Dim() {
			f := Cubic{small(), small(), small(), small()}
			if f.Discriminant().IsZero() {
				continue
			}
			for range random.IntN(12) {
				f = f.Substitute(shift(small().Times(50)).mul(inversion))
			}
			g, m, err := f.Reduce(t.Context(), k)
			if err != nil {
				t.Fatal(f, err)
			}
			if !m[0][0].Mul(m[1][1]).Sub(m[0][1].Mul(m[1][0])).IsOne() || !g.Discriminant().Equal(f.Discriminant()) {
				t.Errorf("%v: the change %v is not unimodular", f, m)
			}
			for _, c := range g {
				if c.Bits() > 7 {
					t.Errorf("%v reduces only to %v", f, g)
				}
			}
		}
	}
}
