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
		classes, _, err := s.H.fromCandidates(ctx)
		if Must(s.H.relations(ctx)) == nil || len(Must(classes, err)) != s.Dim() || s.Assumes.Proved() || d == 1 && s.Dim() < 2 {
			t.Errorf("%s has a 2-Selmer group of dimension %d, not %d", s.Curve, len(classes), s.Dim())
		}
		for _, x := range classes {
			if _, member, err := s.Coordinates(ctx, s.H.trusted(x)); !Must(member, err) {
				t.Errorf("%s is missing from %s", x, s)
			}
		}
		Must(s.Pairing(ctx))
	}
}
