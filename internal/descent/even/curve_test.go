package even

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seeded"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/descent/twodescent"
)

func TestTheBoundOfACurveHoldsItsTwoSelmerGroup(t *testing.T) {
	ctx, random, sharp, points := t.Context(), arith.NewRandom(5), 0, 0
	trials := seeded.Trials(150)
	for try := range trials {
		e := WithTwoIsogeny(random, 3000)
		if a, b := 1+random.IntN(500), -1-random.IntN(500); try%3 == 0 {
			e = Must(ec.FromInts(0, a+b, 0, a*b, 0))
		}
		twist := nf.Int([]int{1, 1, -1, 6, 17 * 41}[random.IntN(5)])
		e = Must(ec.New([5]nf.Elem{nf.Int(0), e.A2.Mul(twist), nf.Int(0), e.A4.Mul(twist.Square()), nf.Int(0)}))
		e = Must(e.Minimal(ctx)).To
		c, s := Must(Of(ctx, e)), Must(twodescent.SelmerOf(ctx, e))
		if excess := c.Bound - s.FreeDim(); excess < 0 || excess%2 != 0 || c.Torsion != s.Dim()-s.FreeDim() {
			t.Fatalf("%s has the bound %d, and the Selmer group %s", e, c.Bound, s)
		} else if excess == 0 {
			sharp++
		}
		Must(0, c.Glance(ctx, func(p ec.Point) bool {
			if points++; !e.Contains(p) {
				t.Errorf("%s is not on %s", p, e)
			}
			return true
		}))
	}
	if sharp < trials/2 || points < trials/2 {
		t.Errorf("%d bounds were sharp, and %d points were found", sharp, points)
	}
}
