package pairing

import (
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	. "desc/internal/curve/fixture"
	"desc/internal/descent/cohom"
)

// The curve 2y^2 = x^4 - 17 of Lind and Reichardt is the covering of 2, and has no rational point.
func TestLindReichardtCurveIsOutsideTheKernel(t *testing.T) {
	s := Must(cohom.SelmerOf(t.Context(), Must(Curve(t, "[17, 0]").Isogenies(t.Context(), 2))[0]))
	coordinates, _, _ := s.Coordinates(t.Context(), s.H.Trusted(nf.Int(2)))
	if matrix := Must(OnGroup(t.Context(), s, Default)).Matrix; fp.IsZero(s.H.P.Combine(coordinates, matrix, s.Dim())) {
		t.Errorf("the pairing on %s is %v", s, matrix)
	}
}

func TestThePairingByConicsIsBilinearAndIndependentOfItsChoices(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	for nonzero := 0; nonzero < 8; {
		s := Must(cohom.SelmerOf(ctx, Into(t, WithTwoIsogeny(random, 1000), 2)))
		p, n := s.H.P, s.Dim()
		matrix := Must(OnGroup(ctx, s, Default)).Matrix
		if p.Rank(matrix) == 0 {
			continue
		}
		nonzero++
		coordinates := seq.Map(fp.Zero(4, n), func(v fp.Vector) fp.Vector { return seq.Map(v, func(int) int { return random.IntN(2) }) })
		classes := seq.Map(coordinates, func(v fp.Vector) cohom.Class {
			return s.H.Trusted(Must(s.Element(ctx, v)).Rep().Mul(nf.Frac(49, 121)))
		})
		want := p.Mul(p.Mul(coordinates, matrix, n), fp.Transpose(coordinates, n), len(coordinates))
		if got := Must(byConics(ctx, s.H, classes, nonzero)).Matrix; !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%v, not %v, on %v for the %s", got, want, coordinates, s.H.Isogeny)
		}
	}
}
