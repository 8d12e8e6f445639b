package twodescent

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
)

// The curves have the points (0, c), (a, c) and (b, c), so their Selmer groups are seldom small. Every other one is
// twisted, which gives additive primes with even Tamagawa numbers.
func TestTheSieveGivesTheGroupOfTheClassGroup(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	for try := range 4 {
		a, b, c, d := 3000+random.IntN(3000), -3000-random.IntN(3000), random.IntN(200_000), []int{1, -35}[try%2]
		s := Must(Of(ctx, Must(ec.FromInts(0, -(a+b)*d, 0, a*b*d*d, c*c*d*d*d))))
		if !s.H.isSureToSieve() {
			t.Fatalf("the field of %s is too small", s.Curve)
		}
		if want := Must(s.H.dimFromClassGroup(ctx)); s.Dim() != want || s.Assumes.Proved() || d == 1 && want < 2 {
			t.Errorf("%s has a 2-Selmer group of dimension %d, not %d", s.Curve, want, s.Dim())
		}
		Must(s.Pairing(ctx))
	}
}
