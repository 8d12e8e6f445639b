package oneil

import (
	"context"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
)

func (l *Level) failure(err error) error {
	if err != nil {
		return err
	}
	return fault.New(fault.Internal, "found no Weierstrass model of E_lambda for p = %d, lambda = %s", l.P, l.Lambda)
}

// expand returns the coefficients of t^0, ..., t^(p-2) in a parametrisation of the curve at the origin.
// Each comes from the linear equations of the tangent space, with the lower terms on the right.
func (l *Level) expand(ctx context.Context) ([]matrix.Vector, error) {
	jacobian := matrix.Build(len(l.Equations), l.P, func(i, j int) nf.Elem { return l.Equations[i].Derivative(l.Vars[j]).Eval(l.Vars, l.Origin) })
	// The second coordinate of the origin is not zero, and is held fixed.
	fixed := matrix.New(append(slices.Clone(jacobian.Rows()), matrix.Identity(l.P).Rows()[1])...)
	tangent, err := fixed.Kernel(ctx)
	if len(tangent) != 1 {
		return nil, l.failure(err)
	}
	terms := []matrix.Vector{l.Origin, tangent[0]}
	for n := 2; n <= l.P-2; n++ {
		series := seq.Map(matrix.New(terms...).Transpose().Rows(), func(c matrix.Vector) poly.Poly { return poly.Univariate(c, "t") })
		residual := seq.Map(l.Equations, func(f poly.Poly) nf.Elem { return f.Substitute(l.Vars, series).Coeff([]string{"t"}, n).Neg() })
		next, ok, err := fixed.Solve(ctx, append(residual, nf.Int(0)))
		if !ok {
			return nil, l.failure(err)
		}
		terms = append(terms, next)
	}
	return terms, nil
}

// findWeierstrass takes linear forms H, X and Y that vanish at the origin to the orders p, p - 2 and
// p - 3. The relations among the monomials in X/H and Y/H are read off at the torsion points.
func (l *Level) findWeierstrass(ctx context.Context) error {
	terms, err := l.expand(ctx)
	if err != nil {
		return err
	}
	var hxy []matrix.Vector
	for order := l.P - 1; order >= l.P-3; order-- {
		kernel, err := matrix.FromRows(terms[:order], l.P).Kernel(ctx)
		i := slices.IndexFunc(kernel, func(form matrix.Vector) bool { return order == l.P-1 || !matrix.Dot(form, terms[order]).IsZero() })
		if i < 0 {
			return l.failure(err)
		}
		hxy = append(hxy, kernel[i])
	}
	var scaled []matrix.Vector // the affine torsion points, with H = 1
	for n := 1; n < l.P*l.P; n++ {
		v := l.torsion(n/l.P, n%l.P)
		scaled = append(scaled, seq.Map(v, matrix.Dot(hxy[0], v).Inv().Mul))
	}
	values := func(scale nf.Elem) matrix.Matrix {
		return matrix.New(seq.Map(scaled, func(v matrix.Vector) matrix.Vector {
			return monomials(ec.Point{X: matrix.Dot(hxy[1], v).Mul(scale), Y: matrix.Dot(hxy[2], v).Mul(scale)})
		})...)
	}
	relations, err := values(nf.Int(1)).Kernel(ctx)
	if len(relations) != 1 {
		return l.failure(err)
	}
	// The relation ends in y^2. Scaling x and y by k makes the coefficient of x^3 equal to -1.
	c := relations[0]
	k := c[5].Neg()
	if l.Curve, err = ec.New([5]nf.Elem{c[4], c[3].Neg(), c[2].Mul(k), c[1].Mul(k).Neg(), c[0].Mul(k.Square()).Neg()}); err != nil {
		return l.failure(nil)
	}
	all := values(k)
	forms, ok, err := matrix.New(scaled...).SolveAll(ctx, matrix.Build(len(scaled), l.P, all.At))
	if !ok {
		return l.failure(err)
	}
	l.forms = forms.Transpose()
	if l.inverse, ok, err = l.forms.Inverse(ctx); !ok {
		return l.failure(err)
	}
	if l.S, err = l.Point(l.torsion(1, 0)); err == nil {
		l.T, err = l.Point(l.torsion(0, 1))
	}
	return err
}
