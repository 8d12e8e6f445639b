package ec

import (
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/grouplaw"
)

// Point is a point of a curve, over its field or an extension. The zero value is the origin O.
type Point struct{ X, Y nf.Elem }

// IsZero reports whether p is the origin.
func (p Point) IsZero() bool { return p.X.Field() == nil }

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

// elements is the arithmetic of number fields, as the group law takes it.
type elements struct{}

func (elements) Add(a, b nf.Elem) nf.Elem { return a.Add(b) }
func (elements) Sub(a, b nf.Elem) nf.Elem { return a.Sub(b) }
func (elements) Mul(a, b nf.Elem) nf.Elem { return a.Mul(b) }
func (elements) Div(a, b nf.Elem) nf.Elem { return a.Div(b) }
func (elements) Equal(a, b nf.Elem) bool  { return a.Equal(b) }

func (e *Curve) law() grouplaw.Law[nf.Elem] {
	return grouplaw.Law[nf.Elem]{K: elements{}, A1: e.A1, A2: e.A2, A3: e.A3, A4: e.A4}
}

func (p Point) inLaw() grouplaw.Point[nf.Elem] {
	return grouplaw.Point[nf.Elem]{X: p.X, Y: p.Y, Affine: !p.IsZero()}
}

func fromLaw(p grouplaw.Point[nf.Elem]) Point { return Point{p.X, p.Y} }

// Neg returns -p.
func (e *Curve) Neg(p Point) Point { return fromLaw(e.law().Neg(p.inLaw())) }

// Slope returns the slope of the chord or tangent through affine points whose sum is not O.
func (e *Curve) Slope(p, q Point) nf.Elem { return e.law().Slope(p.inLaw(), q.inLaw()) }
