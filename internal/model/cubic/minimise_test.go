package cubic

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
	. "desc/internal/curve/fixture"
)

func TestMinimiseReachesTheMinimalModel(t *testing.T) {
	random := arith.NewRandom(2)
	for i := range 125 {
		c := randomCubic(random, []int{2, 3, 5, 7, 10007}[i%5], true)
		e := Must(c.Jacobian().Minimal(t.Context())).To
		c = Must(c.Transform(randomChange(random, 1+i%2+i%41/40*60)))
		m, change, err := c.MinimiseAndReduce(t.Context(), new(arith.Primes))
		if err != nil {
			t.Fatal(c, err)
		}
		if !m.C4.Equal(e.C4) || !m.C6.Equal(e.C6) || !nf.Content(m.Form.Coeffs()...).IsOne() ||
			change.Det().Sign() <= 0 || !Must(c.Transform(change)).Form.Equal(m.Form) {
			t.Fatalf("%s gives %s by %v", c, m, change)
		}
	}
}

// The cubic x^3 + p y^3 + p^2 z^3 is minimal, though its Jacobian's equation is not.
func TestMinimiseKeepsAPositiveLevel(t *testing.T) {
	random := arith.NewRandom(3)
	for _, p := range []int{2, 3, 5, 1000003} {
		c := Must(fromInts(1, 0, 0, 0, 0, 0, p, 0, 0, p*p))
		m, _, err := Must(c.Transform(randomChange(random, 2))).Minimise(t.Context(), new(arith.Primes))
		if err != nil || !m.C6.Equal(c.C6) {
			t.Errorf("p = %d: %v, %v", p, m, err)
		}
	}
}

func TestReduceIsCanonical(t *testing.T) {
	random := arith.NewRandom(4)
	cubics := []*Cubic{
		Must(fromInts(1, 0, 0, 0, 0, 0, 1, 0, 0, 1)), Must(fromInts(3, 0, 0, 0, 0, 0, 4, 0, 0, 5)),
		Must(fromInts(1, 0, 0, 0, 1e18, 0, 1, 0, 0, 1)), Must(fromInts(1, 0, 0, 0, 0, -1e18, 0, -1, 0, 0)),
		Must(fromInts(1, 0, 0, 0, 0, 0, 0, -1, 0, 1e18)), Must(fromInts(1e18, 0, 0, 0, 1-3e18, 0, 1e18, 0, 0, 1e18)),
	}
	for _, p := range published {
		cubics = append(cubics, p.cubic, randomCubic(random, 1, false), randomCubic(random, 101, false))
	}
	for _, c := range cubics {
		want, _, err := c.Reduce(t.Context())
		if err != nil {
			t.Fatalf("%s reduces to %v, %v", c, want, err)
		}
		for _, steps := range []int{2, 10, 300} {
			got, _, err := Must(c.Transform(randomUnimodular(random, steps))).Reduce(t.Context())
			if err != nil || !got.Form.Equal(want.Form) {
				t.Errorf("%s reduces to %s and to %v, %v", c, want, got, err)
			}
		}
	}
}

func TestReduceIsAsSmallAsPublished(t *testing.T) {
	for _, p := range published {
		c, _, err := p.cubic.Reduce(t.Context())
		if got, want := Coeffs(c.Form), Coeffs(p.cubic.Form); err != nil || nf.Compare(matrix.Dot(got, got), matrix.Dot(want, want).Times(2)) > 0 {
			t.Errorf("%s reduces to %v, %v", p.cubic, c, err)
		}
	}
}

func BenchmarkMinimiseAndReduce(b *testing.B) {
	c := Must(published[0].cubic.Transform(randomChange(arith.NewRandom(1), 3)))
	for b.Loop() {
		if _, _, err := c.MinimiseAndReduce(b.Context(), new(arith.Primes)); err != nil {
			b.Fatal(err)
		}
	}
}

// Each coefficient has exactly the power of p that the weight asks for, so that no smaller weight serves.
func TestACubicOfEachWeightIsLowered(t *testing.T) {
	random := arith.NewRandom(5)
	for _, p := range []int{2, 3, 5, 101} {
		for _, weight := range [][3]int{{0, 0, 1}, {0, 1, 1}, {0, 1, 2}, {0, 2, 3}, {0, 3, 5}, {0, 4, 5}} {
			for range 10 {
				coeffs := seq.Map(monomials[:], func(m [3]int) nf.Elem {
					need := weight[1] + weight[2] + 1 - weight[m[0]] - weight[m[1]] - weight[m[2]]
					return nf.Int(p*random.IntN(5) + 1).Mul(nf.Int(p).Pow(max(0, need)))
				})
				c, err := New(poly.Form(Vars, 3, coeffs))
				if err != nil {
					continue
				}
				f, factor, _ := c.primitive()
				m := &minimiser{restriction: restrictionOf(f)}
				m.c4, m.c6 = c.invariantsTimes(factor)
				if lowered, err := m.lower(t.Context(), zmat.Of(p)); !lowered {
					t.Errorf("%s is not lowered at %d (%v)", c, p, err)
				}
			}
		}
	}
}
