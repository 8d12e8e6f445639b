package quartic

import (
	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
)

// The algebra of a quartic holds over any field. This file gives it to the arithmetic over number fields.

// Substituted returns the curve, with its map, after the linear forms x and z are put for the variables and y
// times the scale for y. Each form is given by its value at z = 1.
func (q *Quartic) Substituted(x, z nf.Poly, scale nf.Elem) *Quartic {
	return q.changed(change{x, z, scale})
}

// Covariants returns the Hessian and the covariant of degree 6.
func (q *Quartic) Covariants() (g4, g6 nf.Poly) { return q.covariants() }

// OfCurve returns an elliptic curve as the quartic y^2 = Cubic(x), with the identity for its map.
func OfCurve(e *ec.Curve) *Quartic {
	q, one := withInvariants(e.Cubic()), nf.Ints(1)
	q.Map = Map{e, Ratio{nf.Ints(0, 1), one, 1}, Ratio{one, one, 2}}
	return q
}
