package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
)

// realCurve returns the curve, and the precision at which its periods and heights have the given bits. When j
// is huge two roots of the cubic nearly meet, and libpari loses up to the length of j without notice.
func (s *session) realCurve(e Curve, bits int) (curve gen, prec long) {
	curve = s.curve(e, bits)
	return curve, precision(bits + max(0, s.callLong(C.gexpo, s.call(C.member_j, curve))))
}

// Divide returns a rational point whose n-th multiple is p, which has infinite order, or nil if there is none.
func (e Curve) Divide(ctx context.Context, p Point, n int) (*Point, error) {
	return run(ctx, func(s *session) *Point {
		slot, quotient := s.output()
		if s.callLong(C.ellisdivisible, s.curve(e, curveBits), s.point(p), s.small(n), slot) == 0 {
			return nil
		}
		return new(s.toPoint(quotient()))
	})
}

// Periods returns the least positive real period of the model, and the imaginary part of tau, where
// the lattice is that period times Z + Z tau.
func (e Curve) Periods(ctx context.Context, bits int) (omega, imaginary *big.Float, err error) {
	omega, err = run(ctx, func(s *session) *big.Float {
		curve, prec := s.realCurve(e, bits)
		w := s.call(C.ellR_omega, curve, prec)
		imaginary = s.toFloat(s.call(C.gdiv, s.call(C.gimag, w.at(2)), w.at(1)), bits)
		imaginary.Abs(imaginary)
		return s.toFloat(w.at(1), bits)
	})
	return omega, imaginary, err
}
