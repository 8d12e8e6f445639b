package ec

import (
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
)

// Point is a point of a curve, over its field or an extension. The zero value is the origin O.
type Point struct{ X, Y nf.Elem }

// IsZero reports whether p is the origin.
func (p Point) IsZero() bool { return p.X.Field() == nil }

// IsRational reports whether p is defined over Q.
func (p Point) IsRational() bool { return p.IsZero() || p.X.IsRational() && p.Y.IsRational() }

// Equal reports whether the points are the same.
func (p Point) Equal(q Point) bool {
	if p.IsZero() || q.IsZero() {
		return p.IsZero() == q.IsZero()
	}
	return p.X.Equal(q.X) && p.Y.Equal(q.Y)
}

// Map applies a map of fields to the coordinates.
func (p Point) Map(f func(nf.Elem) nf.Elem) Point {
	if p.IsZero() {
		return p
	}
	return Point{f(p.X), f(p.Y)}
}

func (p Point) String() string {
	if p.IsZero() {
		return "O"
	}
	return "(" + p.X.String() + ", " + p.Y.String() + ")"
}

// Point returns (x, y), after checking that it lies on the curve.
func (e *Curve) Point(x, y nf.Elem) (Point, error) {
	p := Point{x.Lowest(), y.Lowest()}
	if !e.Contains(p) {
		return Point{}, fault.New(fault.Value, "%s is not on %s", p, e)
	}
	return p, nil
}

// Contains reports whether p satisfies the equation.
func (e *Curve) Contains(p Point) bool {
	return p.IsZero() || e.Ordinate(p).Square().Equal(e.Cubic().Eval(p.X))
}

// Ordinate returns 2y + a1 x + a3, the coordinate that changes sign with an affine point.
func (e *Curve) Ordinate(p Point) nf.Elem { return nf.Sum(p.Y.Times(2), e.A1.Mul(p.X), e.A3) }

// WithOrdinate returns the point with the given x and 2y + a1 x + a3.
func (e *Curve) WithOrdinate(x, ordinate nf.Elem) Point {
	return Point{x, ordinate.Sub(e.A1.Mul(x)).Sub(e.A3).Over(2)}
}

// Neg returns -p.
func (e *Curve) Neg(p Point) Point {
	if p.IsZero() {
		return p
	}
	return Point{p.X, p.Y.Sub(e.Ordinate(p))}
}

// Slope returns the slope of the chord or tangent through affine points whose sum is not O.
func (e *Curve) Slope(p, q Point) nf.Elem {
	if !p.X.Equal(q.X) {
		return q.Y.Sub(p.Y).Div(q.X.Sub(p.X))
	}
	return nf.Poly{e.A4, e.A2.Times(2), nf.Int(3)}.Eval(p.X).Sub(e.A1.Mul(p.Y)).Div(e.Ordinate(p))
}

// Add returns p + q.
func (e *Curve) Add(p, q Point) Point {
	switch {
	case p.IsZero():
		return q
	case q.IsZero():
		return p
	case p.Equal(e.Neg(q)):
		return Point{}
	}
	slope := e.Slope(p, q)
	x := slope.Mul(slope.Add(e.A1)).Sub(nf.Sum(e.A2, p.X, q.X))
	return e.Neg(Point{x, p.Y.Add(slope.Mul(x.Sub(p.X)))})
}

// Mul returns n*p.
func (e *Curve) Mul(n int, p Point) Point {
	switch {
	case n < 0:
		return e.Mul(-n, e.Neg(p))
	case n == 0:
		return Point{}
	}
	half := e.Mul(n/2, p)
	if n%2 == 1 {
		return e.Add(e.Add(half, half), p)
	}
	return e.Add(half, half)
}
