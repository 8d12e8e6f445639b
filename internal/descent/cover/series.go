package cover

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/lift"
	"desc/internal/numbers/local"
)

// Series evaluates the pushout function of a class in Q*/Q*^p without expanding it into a form.
//
// The covering is f_S = a u^p. As for p = 3, the function is (v0 + ... + v(p-1))^p with v0^p = f_T/B and
// v(i+1) = vi qi, where qi = sigma^i(u rho/r) and r is the chord through T and S over the vertical at T + S.
type Series struct {
	lift     *lift.Lift
	rhos     []nf.Elem
	inverseB nf.Elem
	*chords
}

// chords is what the series of one curve share.
type chords struct {
	atT    ec.Function
	xs     []nf.Elem
	linear [2][]nf.Elem // the chord through T + iS and S is Y/2 + linear[0][i] + linear[1][i] x
}

var chordsSlot lazy.Slot[*chords]

// NewSeries returns the pushout function of a lift.
func NewSeries(l *lift.Lift) *Series {
	shared, _ := chordsSlot.Get(&l.Fibre.Memo, func() (*chords, error) {
		e := l.H.Curve()
		u := e.Line(l.T, l.S).U
		return &chords{e.TorsionFunction(l.T, int(l.H.P)), l.Orbit(l.T.X), [2][]nf.Elem{l.Orbit(u.Coeff(0)), l.Orbit(u.Coeff(1))}}, nil
	})
	return &Series{l, l.Orbit(l.Rho), l.B.Inv(), shared}
}

// Above approximates the value at a point of the covering above a local point that has its class.
//
// The sum is multiplied through by the product of all the chords. That lies in N, so the class stays.
func (s *Series) Above(ctx context.Context, at *cohom.Local, point cohom.Sample, digits int) (local.Approximation, error) {
	h, p, x := s.lift.H, int(s.lift.H.P), point.X
	b := local.Balls{Prime: at.Place.Prime, Digits: 8 * digits}
	y, err := point.Ordinate(ctx, b.Digits)
	if err != nil {
		return y, err
	}
	value := func(f ec.Function) local.Approximation {
		return b.Add(b.Round(f.U.Eval(x)), b.Mul(b.Round(f.V.Eval(x)), y))
	}
	u, err := local.Root(ctx, b.Mul(value(h.Function), b.Round(s.lift.A.Inv())), p, at.Place.Prime)
	if err != nil || u.Value.IsZero() {
		return u, err
	}
	// Horner's rule on 1 + q0 (1 + q1 (...)), with numerator and denominator apart.
	halfY := b.Mul(y, b.Round(nf.Frac(1, 2)))
	sum, chords := b.Round(nf.Int(1)), b.Round(nf.Int(1))
	for i := p - 1; i >= 0; i-- {
		chords = b.Mul(chords, b.Add(halfY, b.Round(s.linear[1][i].Mul(x).Add(s.linear[0][i]))))
		if i == p-1 {
			sum = chords
		} else {
			sum = b.Add(chords, b.Mul(u, b.Round(s.rhos[i]), b.Round(x.Sub(s.xs[i+1])), sum))
		}
	}
	result := b.Mul(b.Pow(sum, p), value(s.atT), b.Round(s.inverseB))
	coeffs := result.Value.In(s.lift.M).Coeffs()
	for _, c := range coeffs[1:] {
		if !c.IsZero() {
			return result, fault.New(fault.Internal, "the pushout function of %s is not invariant at %s, for the %s", s.lift.A, at.Place.Prime, h.Isogeny)
		}
	}
	return local.Approximation{Value: coeffs[0], Digits: result.Digits}, nil
}
