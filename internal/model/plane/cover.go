// Package plane studies a curve f(x, y) = 0 over Q that may be singular: its genus, and its shape as a double
// cover of the line.
package plane

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/seq"
)

// Vars names the coordinates.
var Vars = []string{"x", "y"}

// Exchanged returns f(y, x).
func Exchanged(f poly.Poly) poly.Poly {
	return f.Substitute(Vars, []poly.Poly{poly.Var("y"), poly.Var("x")})
}

// CoeffsInY returns the coefficients of the powers of y, as polynomials in x.
func CoeffsInY(f poly.Poly) []nf.Poly {
	return seq.Map(f.CoeffsIn("y"), func(c poly.Poly) nf.Poly {
		dense, _ := c.Dense()
		return dense
	})
}

// DoubleCover is the curve A(x) y^2 + B(x) y + C(x) = 0, where B^2 - 4AC = Q^2 G and G is squarefree.
// With w = (2Ay + B)/Q it is birational to w^2 = G(x). Its singular points lie above the roots of Q, which is
// primitive over Z. So G has integer coefficients if the equation does.
type DoubleCover struct{ A, B, C, Q, G nf.Poly }

// NewDoubleCover takes a polynomial of degree 2 in y. G is 0 if it is a square.
func NewDoubleCover(ctx context.Context, f poly.Poly) (*DoubleCover, error) {
	coeffs := CoeffsInY(f)
	d := &DoubleCover{A: coeffs[2], B: coeffs[1], C: coeffs[0], Q: nf.Ints(1)}
	if d.G = d.B.Mul(d.B).Sub(d.A.Mul(d.C).Scale(nf.Int(4))); d.G.Degree() < 2 {
		return d, nil
	}
	factors, err := nf.Q.Factor(ctx, d.G)
	for _, p := range factors {
		for range p.Exponent / 2 {
			d.Q = d.Q.Mul(p.Poly.Scale(nf.Content(p.Poly...).Inv()))
		}
	}
	d.G, _ = d.G.DivMod(d.Q.Mul(d.Q))
	return d, err
}

// HasGenusOne reports whether the curve is irreducible and of genus one.
func (d *DoubleCover) HasGenusOne() bool {
	return (d.G.Degree() == 3 || d.G.Degree() == 4) && d.A.GCD(d.B).GCD(d.C).Degree() == 0
}

// W returns w at a point of the curve, unless the point is singular.
func (d *DoubleCover) W(x, y nf.Elem) (w nf.Elem, ok bool) {
	q := d.Q.Eval(x)
	if q.IsZero() {
		return w, false
	}
	return d.A.Eval(x).Mul(y).Times(2).Add(d.B.Eval(x)).Div(q), true
}

// Y returns y at a point of w^2 = G(x), unless y has a pole there.
func (d *DoubleCover) Y(x, w nf.Elem) (y nf.Elem, ok bool) {
	a, b, root := d.A.Eval(x), d.B.Eval(x), d.Q.Eval(x).Mul(w)
	switch {
	case !a.IsZero():
		return root.Sub(b).Div(a.Times(2)), true
	case !b.IsZero() && root.Equal(b):
		return d.C.Eval(x).Div(b).Neg(), true
	}
	return y, false
}

// SingularPoints returns the rational points [x, y] at which the curve is singular.
func (d *DoubleCover) SingularPoints(ctx context.Context) (points [][]nf.Elem, err error) {
	if d.Q.Degree() == 0 {
		return nil, nil
	}
	roots, err := nf.Q.Roots(ctx, d.Q)
	for _, x := range roots {
		if y, ok := d.Y(x, nf.Int(0)); ok {
			points = append(points, []nf.Elem{x, y})
		}
	}
	return points, err
}

// Formulas returns w as a function of x and y, and y as a function of x and w. Each calls its second variable y.
func (d *DoubleCover) Formulas() (w, y poly.Ratio) {
	twiceA, b, q := poly.Univariate(d.A.Scale(nf.Int(2)), "x"), poly.Univariate(d.B, "x"), poly.Univariate(d.Q, "x")
	second := poly.Var("y")
	return poly.Ratio{Num: twiceA.Mul(second).Add(b), Den: q}, poly.Ratio{Num: q.Mul(second).Sub(b), Den: twiceA}
}

// AsDoubleCover returns a curve as a double cover of genus one, if it is one, perhaps after exchanging x and y.
func AsDoubleCover(ctx context.Context, f poly.Poly) (d *DoubleCover, exchanged bool, err error) {
	for i, g := range []poly.Poly{f, Exchanged(f)} {
		if g.DegreeIn("y") != 2 {
			continue
		}
		if d, err = NewDoubleCover(ctx, g); err != nil || d.HasGenusOne() {
			return d, i == 1, err
		}
	}
	return nil, false, nil
}
