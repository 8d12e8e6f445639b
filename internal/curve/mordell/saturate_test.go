package mordell

import (
	"math"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seeded"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
)

// The regulator of 5077a1 is in Cremona's tables.
func TestALargeIndexIsRemovedPrimeByPrime(t *testing.T) {
	e := fixture.Curve(t, "[0,0,1,-7,6]")
	points := pointsOf(e, [][2]int{{1, 0}, {2, 0}, {0, 2}})
	points = []ec.Point{e.Mul(11, points[0]), e.Mul(13, points[1]), e.Add(e.Mul(17*19, points[2]), e.Mul(22, points[0]))}
	l := fixture.Must(Saturate(t.Context(), e, points, DefaultBound))
	if got, _ := fixture.Must(Regulator(t.Context(), e, l.Basis, 64)).Float64(); !l.Saturated || math.Abs(got-0.4171435587) > 1e-9 {
		t.Errorf("the regulator is %v, and saturation is %v", got, l.Saturated)
	}
}

// A bound on the index of the span of independent points is at least 1, whatever components they lie on. These
// curves have large Tamagawa numbers and a point of small height.
func TestTheIndexBoundIsNeverBelowOne(t *testing.T) {
	random, tested := arith.NewRandom(5), 0
	for range seeded.Trials(150) {
		smooth := func() int { return (1 << random.IntN(5)) * []int{1, -1, 3, -9, 5, 27}[random.IntN(6)] }
		e, err := ec.FromInts(smooth()*random.IntN(2), smooth()*smooth(), smooth()*smooth()*smooth(), 0, 0)
		if err != nil {
			continue
		}
		m := fixture.Must(e.NearMinimal(t.Context()))
		points := fixture.Must(Independent(t.Context(), m.To, []ec.Point{m.Apply(ec.Point{X: nf.Int(0), Y: nf.Int(0)})}))
		if len(points) == 0 {
			continue
		}
		tested++
		if bound := fixture.Must(indexBound(t.Context(), m.To, points)); bound < 1 {
			t.Errorf("on %s the index is said to be at most %v", e, bound)
		}
	}
	if tested < 100 {
		t.Errorf("only %d curves were tested", tested)
	}
}

// Over Q(i) the primes 19 and 23 are inert, and 17 splits. Each character must be a homomorphism.
func TestSaturationWithComplexMultiplication(t *testing.T) {
	ctx, k := t.Context(), fixture.FieldOfA("a^2+1")
	e := fixture.CurveOver(k, "0,0,0,-25,0")
	p, q := ec.Point{X: nf.Int(-4), Y: nf.Int(6)}, ec.Point{X: nf.Int(4), Y: k.Gen().Times(6)}
	for _, l := range []int{17, 19, 23} {
		images := fixture.Must(sieve(ctx, e, []ec.Point{p, q, e.Add(e.Mul(3, p), e.Mul(-2, q))}, l, 10))
		if relations := fp.Field(l).Kernel(images); len(relations) != 1 || relations[0][0] != l-3 || relations[0][1] != 2 {
			t.Errorf("modulo %d the relations are %v", l, relations)
		}
	}
	// The points are orthogonal, of height 1.89948, and their span has index 4.
	l := fixture.Must(Saturate(ctx, e, []ec.Point{p, q}, DefaultBound))
	if got, _ := fixture.Must(Regulator(ctx, e, l.Basis, 64)).Float64(); l.Bound != usualBound || math.Abs(got-1.89948*1.89948/16) > 1e-5 {
		t.Errorf("the regulator is %v, after the primes up to %d", got, l.Bound)
	}
}
