package quartic

import (
	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
)

// Map is a map from a quartic to an elliptic curve, on which x = X and 2y + a1 x + a3 = y Y.
type Map struct {
	Curve *ec.Curve
	X, Y  Ratio
}

// Ratio is a quotient of binary forms, each kept as its value at z = 1. The numerator of a Map's Y has
// degree 2 less than the denominator.
type Ratio struct {
	Num, Den nf.Poly
	degree   int // of the denominator
}

// Back composes with the inverse of an isomorphism onto the curve.
func (m Map) Back(iso ec.Isomorphism) Map {
	m.Curve = iso.From
	m.X.Num = m.X.Num.Scale(iso.U.Square()).Add(m.X.Den.Scale(iso.R))
	m.Y.Num = m.Y.Num.Scale(iso.U.Pow(3))
	return m
}

// Apply maps a point of the quartic to the curve.
func (m Map) Apply(p Point) ec.Point {
	den := value(m.X.Den, m.X.degree, p.X, p.Z)
	if den.IsZero() {
		return ec.Point{}
	}
	ordinate := p.Y.Mul(value(m.Y.Num, m.Y.degree-2, p.X, p.Z)).Div(value(m.Y.Den, m.Y.degree, p.X, p.Z))
	return m.Curve.WithOrdinate(value(m.X.Num, m.X.degree, p.X, p.Z).Div(den), ordinate)
}

// value returns f(x, z) for the form of degree n with the given f(x, 1).
func value(f nf.Poly, n int, x, z nf.Elem) nf.Elem {
	if z.IsZero() {
		return f.Coeff(n).Mul(x.Pow(n))
	}
	return f.Eval(x.Div(z)).Mul(z.Pow(n))
}

// A Change substitutes the linear forms X and Z for the variables, and y times a scale for y. It serves over any field.
type Change struct {
	X, Z  nf.Poly
	Scale nf.Elem
}

// form returns the form f of degree n in the new variables.
func (c Change) form(f nf.Poly, n int) nf.Poly {
	var sum nf.Poly
	for i, power := n, nf.Ints(1); i >= 0; i, power = i-1, power.Mul(c.Z) {
		sum = sum.Mul(c.X).Add(power.Scale(f.Coeff(i)))
	}
	return sum
}

func (c Change) quartic(g nf.Poly) nf.Poly { return c.form(g, 4).Scale(c.Scale.Pow(-2)) }

// Changed returns the quartic in the new variables, with its map.
func (q *Quartic) Changed(c Change) *Quartic {
	ratio := func(r Ratio, weight int, factor nf.Elem) Ratio {
		num, den := c.form(r.Num, r.degree-weight), c.form(r.Den, r.degree)
		unit := nf.Content(den...).Inv()
		return Ratio{num.Scale(factor.Mul(unit)), den.Scale(unit), r.degree}
	}
	result := withInvariants(c.quartic(q.G))
	result.Map = Map{q.Map.Curve, ratio(q.Map.X, 0, nf.Int(1)), ratio(q.Map.Y, 2, c.Scale)}
	return result
}
