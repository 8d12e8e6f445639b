package cohom

import (
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
)

func twoSelmer(t *testing.T, e *ec.Curve) *Selmer {
	return Must(Must(OfTwo(t.Context(), e)).Selmer(t.Context()))
}

// The curves have the points (0, c), (a, c) and (b, c), so their Selmer groups are seldom small. Every other one is
// twisted, which gives additive primes with even Tamagawa numbers.
func TestTheSieveGivesTheGroupOfTheClassGroup(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	for try := range 4 {
		a, b, c, d := 3000+random.IntN(3000), -3000-random.IntN(3000), random.IntN(200_000), []int{1, -35}[try%2]
		s := twoSelmer(t, Must(ec.FromInts(0, -(a+b)*d, 0, a*b*d*d, c*c*d*d*d)))
		classes, err := Must(s.H.system(ctx, false)).Kernel(ctx)
		if Must(s.H.relations(ctx)) == nil || len(Must(classes, err)) != s.Dim() || s.Assumes.Proved() || d == 1 && s.Dim() < 2 {
			t.Errorf("%s has a 2-Selmer group of dimension %d, not %d", s.Curve, len(classes), s.Dim())
		}
		for _, x := range classes {
			if _, member, err := s.Coordinates(ctx, s.H.Trusted(x...)); !Must(member, err) {
				t.Errorf("%s is missing from %s", x, s)
			}
		}
	}
}

func TestTheBasisDoesNotDependOnTheGenerators(t *testing.T) {
	ctx := t.Context()
	for _, text := range []string{"[1,1,1,-352,-2689]", "[0,-1,1,-929,-10595]", "[0,0,1,-7,6]", "[-289,0]"} {
		s := twoSelmer(t, Curve(t, text))
		others := seq.Map(s.Basis, Class.Components)
		for i := range others[1:] {
			others[i] = s.Algebra().Product(others[i:i+2], []int{1, 3})
		}
		slices.Reverse(others)
		for i, class := range Must(s.H.canonicalBasis(ctx, others)) {
			if !Must(class.Equal(ctx, s.Basis[i])) {
				t.Errorf("%s: class %d is %s and then %s", text, i, s.Basis[i], class)
			}
		}
	}
}
