package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"

	"desc/internal/base/seq"
)

// FieldCurve is a nonsingular Weierstrass model over a field with its maximal order.
type FieldCurve struct {
	Field *Field
	A     [5]Vector
}

// FieldPoint is an affine point of a FieldCurve.
type FieldPoint [2]Vector

func (s *session) fieldCurve(e FieldCurve) (curve, nf gen) {
	nf = s.load(e.Field.nf)
	return s.withCache(s.call(C.ellinit, s.polmods(nf, e.A[:]), nf, precision(curveBits))), nf
}

func (s *session) polmods(nf gen, elements []Vector) gen {
	return s.vec(seq.Map(elements, func(x Vector) gen { return s.call(C.gmodulo, s.polynomial(x, varY), nf.at(1)) })...)
}

// Tate runs Tate's algorithm at a prime ideal. It also returns the change [u, r, s, t] to a model that is
// minimal there.
func (e FieldCurve) Tate(ctx context.Context, w *Prime) (r Reduction, change []Vector, err error) {
	change, err = run(ctx, func(s *session) []Vector {
		curve, nf := s.fieldCurve(e)
		data := s.call(C.elllocalred, curve, s.load(w.pr))
		r = Reduction{w.P, s.toSmall(data.at(1)), s.toSmall(data.at(2)), s.toSmall(data.at(4))}
		return s.toElements(nf, data.at(3))
	})
	return r, change, err
}

// Trace returns the trace of Frobenius at a prime ideal.
func (e FieldCurve) Trace(ctx context.Context, w *Prime) (*big.Int, error) {
	return run(ctx, func(s *session) *big.Int {
		curve, _ := s.fieldCurve(e)
		return s.toInteger(s.call(C.ellap, curve, s.load(w.pr)))
	})
}

// Torsion returns the invariants of the torsion subgroup, largest first, and generators.
func (e FieldCurve) Torsion(ctx context.Context) (invariants []int, generators []FieldPoint, err error) {
	generators, err = run(ctx, func(s *session) []FieldPoint {
		curve, nf := s.fieldCurve(e)
		t := s.call(C.elltors, curve)
		invariants = seq.Map(t.at(2).items(), s.toSmall)
		return seq.Map(t.at(3).items(), func(p gen) FieldPoint { return FieldPoint(s.toElements(nf, p)) })
	})
	return invariants, generators, err
}

// Order returns the order of a point, or 0 if it is infinite.
func (e FieldCurve) Order(ctx context.Context, p FieldPoint) (int, error) {
	return run(ctx, func(s *session) int {
		curve, nf := s.fieldCurve(e)
		return s.toSmall(s.call(C.ellorder, curve, s.polmods(nf, p[:]), null))
	})
}

// Divide returns a point whose n-th multiple is p, which has infinite order, or nil if there is none.
func (e FieldCurve) Divide(ctx context.Context, p FieldPoint, n int) (*FieldPoint, error) {
	return run(ctx, func(s *session) *FieldPoint {
		curve, nf := s.fieldCurve(e)
		slot, quotient := s.output()
		if s.callLong(C.ellisdivisible, curve, s.polmods(nf, p[:]), s.small(n), slot) == 0 {
			return nil
		}
		return new(FieldPoint(s.toElements(nf, quotient())))
	})
}

// DivisionPolynomial returns the polynomial whose roots are the x of the points of order n, constant term first.
func (e FieldCurve) DivisionPolynomial(ctx context.Context, n int) ([]Vector, error) {
	return run(ctx, func(s *session) []Vector {
		curve, nf := s.fieldCurve(e)
		return seq.Map(s.call(C.elldivpol, curve, long(n), varX).items()[1:], func(c gen) Vector { return s.toElement(nf, c) })
	})
}

// TracesModulo returns the traces of Frobenius of curves over prime fields: row i holds five coefficients
// and then the prime.
func TracesModulo(ctx context.Context, rows [][6]int) ([]int, error) {
	return run(ctx, func(s *session) []int {
		return seq.Map(rows, func(row [6]int) int {
			curve := s.withCache(s.call(C.ellinit, s.vec(seq.Map(row[:5], s.small)...), s.small(row[5]), precision(curveBits)))
			return s.toSmall(s.call(C.ellap, curve, null))
		})
	})
}
