package cubic

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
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
