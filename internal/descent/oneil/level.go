// Package oneil is O'Neil's explicit descent over X(3) and X(5): curves whose p-torsion is all rational,
// over a number field with the p-th roots of unity.
package oneil

import (
	"context"
	"strings"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/model/cubic"
	"desc/internal/model/quintic"
)

// Level is the curve E_lambda in P^(p-1), on which S acts as diag(1, zeta, ...) and T as the shift
// x_i -> x_(i+1), together with a Weierstrass model of it.
type Level struct {
	P            int
	Field        *nf.Field
	Zeta, Lambda nf.Elem
	Vars         []string
	Equations    []poly.Poly
	Origin       matrix.Vector

	Curve *ec.Curve
	S, T  ec.Point

	// forms has for rows the linear forms H (1, x, y, x^2, xy), where H meets the curve only at the
	// origin; the last two only for p = 5.
	forms, inverse matrix.Matrix
}

// New returns E_lambda over k, for p = 3 (O'Neil 3.1) or p = 5 (O'Neil 4.1).
func New(ctx context.Context, p int, lambda nf.Elem, k *nf.Field) (*Level, error) {
	if p != 3 && p != 5 {
		return nil, fault.New(fault.Value, "the level must be 3 or 5, not %d", p)
	}
	zeta, ok, err := k.RootOfUnity(ctx, p)
	if err != nil {
		return nil, err
	}
	if !ok {
		return nil, fault.New(fault.Value, "%s lacks the roots of unity of order %d", k, p)
	}
	l := &Level{P: p, Field: k, Zeta: zeta, Lambda: lambda}
	one, cusps := nf.Int(1), lambda.Pow(3).Add(nf.Int(27))
	if p == 3 {
		l.Vars, l.Origin = cubic.Vars, matrix.Vector{one, one.Neg(), nf.Int(0)}
		x, y, z := l.coordinate(0), l.coordinate(1), l.coordinate(2)
		l.Equations = []poly.Poly{poly.Sum(x.Pow(3), y.Pow(3), z.Pow(3), x.Mul(y).Mul(z).Scale(lambda))}
	} else {
		// The origin printed in 4.1 has the signs of its middle entries exchanged.
		l.Vars, l.Origin = quintic.Vars, matrix.Vector{nf.Int(0), lambda, one.Neg(), one, lambda.Neg()}
		for i := range 5 {
			pair := func(j int) poly.Poly { return l.coordinate(i + j).Mul(l.coordinate(i + 5 - j)) }
			l.Equations = append(l.Equations, poly.Sum(pair(0).Scale(lambda), pair(2).Scale(lambda.Square()), pair(1).Neg()))
		}
		cusps = lambda.Mul(nf.Ints(-1, 11, 1).Eval(lambda.Pow(5)))
	}
	if cusps.IsZero() {
		return nil, fault.New(fault.Value, "lambda = %s is a cusp of X(%d): the curve is %w", lambda, p, fault.ErrSingular)
	}
	return l, l.findWeierstrass(ctx)
}

func (l *Level) coordinate(i int) poly.Poly { return poly.Var(l.Vars[i%l.P]) }

// torsion returns the coordinates of iS + jT.
func (l *Level) torsion(i, j int) matrix.Vector {
	point := make(matrix.Vector, l.P)
	for k := range point {
		point[k] = l.Origin[(k+j)%l.P].Mul(l.Zeta.Pow(i * k % l.P))
	}
	return point
}

// Point returns the point of the Weierstrass model with the given coordinates on E_lambda.
func (l *Level) Point(coordinates matrix.Vector) (ec.Point, error) {
	if model.CheckZero(coordinates, l.Vars, l.Equations, l.Curve.String) != nil {
		return ec.Point{}, fault.New(fault.Value, "(%s) is not a point of E_lambda in P^%d", strings.Join(seq.Map(coordinates, nf.Elem.String), " : "), l.P-1)
	}
	v := l.forms.Apply(coordinates)
	return model.Affine(model.Point{v[1], v[2], v[0]}), nil
}

// Coordinates is the inverse of Point. The first nonzero coordinate is 1.
func (l *Level) Coordinates(p ec.Point) matrix.Vector {
	if p.IsZero() {
		return model.Monic(l.Origin)
	}
	return model.Monic(l.inverse.Apply(monomials(p)[:l.P]))
}

// monomials returns 1, x, y, x^2, xy, x^3, y^2.
func monomials(p ec.Point) matrix.Vector {
	return matrix.Vector{nf.Int(1), p.X, p.Y, p.X.Square(), p.X.Mul(p.Y), p.X.Pow(3), p.Y.Square()}
}

// Descent returns (f_S, f_T) at a point, which is its class in K*/K*^p x K*/K*^p.
func (l *Level) Descent(p ec.Point) []nf.Elem {
	return seq.Map([]ec.Point{l.S, l.T}, func(t ec.Point) nf.Elem {
		return l.Curve.Connect(l.Curve.TorsionFunction(t, l.P), t, p)
	})
}

// Hyperplanes returns the linear forms H_O, f_S H_O and f_T H_O. They are derived from the Weierstrass
// model, on which f has leading coefficient 1, as O'Neil's Lemma 2.1 asks.
func (l *Level) Hyperplanes() []poly.Poly {
	e := l.Curve
	functions := []ec.Function{{U: nf.Ints(1)}, e.TorsionFunction(l.S, l.P), e.TorsionFunction(l.T, l.P)}
	scale := nf.Content(l.forms.Rows()[0]...).Inv()
	return seq.Map(functions, func(f ec.Function) poly.Poly {
		u, v := f.U.Add(f.V.Mul(nf.Poly{e.A3, e.A1})), f.V.Scale(nf.Int(2))
		onMonomials := matrix.Vector{u.Coeff(0), u.Coeff(1), v.Coeff(0), u.Coeff(2), v.Coeff(1)}
		return poly.Form(l.Vars, 1, l.forms.Transpose().Apply(onMonomials[:l.P])).Scale(scale)
	})
}
