package fourpairing

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/parallel"
	"desc/internal/base/seq"
	"desc/internal/model"
	"desc/internal/model/quadrics"
	"desc/internal/numbers/quadnorm"
)

// Each pushout form is made in two steps. First comes a form A of the right divisor over a quadratic extension
// of k. Its product with its conjugate is c R^2 on the curve, for a number c and a quadratic form R over k. If
// g has norm c, then F = Tr(gA) + 2cR lies over k, and F gA = (gA + cR)^2.

// pushouts returns a pushout form over each field.
func (c covering) pushouts(ctx context.Context, fields []torsionField) (forms []poly.Poly, err error) {
	if len(fields) == 3 {
		return parallel.Map(ctx, fields, c.throughQuotient)
	}
	plane, primes, err := c.tangentPlane(ctx)
	if err != nil {
		return nil, err
	}
	for _, k := range fields {
		h, err := factorOf(ctx, c.G(), k)
		if err != nil {
			return nil, err
		}
		// The plane is u + v t modulo h, and A is its norm.
		var u, v []nf.Elem
		for _, coefficient := range plane {
			_, rest := nf.Poly(coefficient.Coeffs()).Add(nil).DivMod(h)
			u, v = append(u, rest.Coeff(0)), append(v, rest.Coeff(1))
		}
		linearU, linearV := poly.Form(quadrics.Vars, 1, u), poly.Form(quadrics.Vars, 1, v)
		a := linearU.Mul(linearU.Sub(linearV.Scale(h[1]))).Add(linearV.Pow(2).Scale(h[0]))
		f, err := c.descend(ctx, k.Order, a, h[1].Field(), primes)
		if err != nil {
			return nil, err
		}
		forms = append(forms, f)
	}
	return forms, nil
}

// tangentPlane returns a plane over the algebra of the quartic that is tangent to the cone t M1 + M2. It cuts
// twice a divisor of degree 2, and two conjugates of that divisor add up to a plane section and a point of order 2.
// The plane is primitive outside the primes that are also returned.
func (c covering) tangentPlane(ctx context.Context) (plane []nf.Elem, primes []*big.Int, err error) {
	algebra, err := nf.Split(ctx, c.G(), "t")
	if err != nil {
		return nil, nil, err
	}
	m, planes := c.Matrices(), make([]matrix.Vector, len(algebra.Roots))
	for i, root := range algebra.Roots {
		order, err := root.Field().MaximalOrder(ctx, c.known)
		if err != nil {
			return nil, nil, err
		}
		if planes[i], err = c.tangentToCone(ctx, order, m[0].Scale(root).Add(m[1])); err != nil {
			return nil, nil, err
		}
		content, rest, err := c.content(ctx, order, planes[i])
		if err != nil {
			return nil, nil, err
		}
		planes[i], primes = seq.Map(planes[i], content.Inv().Mul), arith.Union(primes, rest)
	}
	return seq.Map(matrix.New(planes...).Transpose().Rows(), algebra.Combine), primes, nil
}

// factorOf returns a monic quadratic factor of g that belongs to a point of order 2, over its field k or over
// a quadratic extension. For g = a(x^2 + sx + t)(x^2 + s'x + t'), the root phi is 3a(t + t') - c.
func factorOf(ctx context.Context, g nf.Poly, k torsionField) (nf.Poly, error) {
	a, b, c, d := g[4], g[3], g[2], g[1]
	sum := k.phi.Add(c).Div(a).Over(3)
	z := b.Square().Add(a.Mul(a.Mul(sum).Sub(c)).Times(4)).In(k.Field()) // the square of a(s - s')
	root, ok, err := k.Field().Root(ctx, z, 2)
	if !ok {
		root = nf.Radical(k.Field(), 2, z, "r").Gen()
	}
	s := b.Add(root).Div(a).Over(2)
	return nf.Poly{s.Mul(sum).Mul(a).Sub(d).Div(root), s, nf.Int(1)}, err
}

// descend returns the pushout form over k, given one over a field l that is k or k(sqrt z). Outside the bad
// primes and the given ones, that form is primitive, and z is a unit times a square.
func (c covering) descend(ctx context.Context, k *nf.Order, a poly.Poly, l *nf.Field, primes []*big.Int) (poly.Poly, error) {
	if l.Dim() <= k.Field().Dim() {
		return a, nil
	}
	a = a.Map(func(x nf.Elem) nf.Elem { return x.In(l) })
	scalar, root, err := c.squareRoot(ctx, a.Mul(a.Map(nf.Elem.Conj)).Map(nf.Elem.Lowest))
	if err != nil {
		return a, err
	}
	z := l.Gen().Square().Lowest()
	x, y, err := quadnorm.Solve(ctx, k, z, scalar, arith.Union(c.primes, primes), c.known)
	if err != nil {
		return a, err
	}
	return a.Scale(l.FromCoeffs(x, y)).Map(nf.Elem.Trace).Add(root.Scale(scalar.Times(2))), nil
}

// sections is the number of planes on which a quartic form is tested. Unless it vanishes on the curve, it has only 16 zeros.
const sections = 5

// squareRoot writes a rational quartic form as a scalar times the square of a primitive quadratic form R on the curve.
// The quotient of the form by R^2 is constant, so the gradients of the form, of R and of the two equations are
// dependent at every point. That is a linear condition on R.
func (c covering) squareRoot(ctx context.Context, w poly.Poly) (scalar nf.Elem, root poly.Poly, err error) {
	random, m := arith.NewRandom(0), c.Matrices()
	points := zmat.Build(sections, func(int) model.Point { return c.Section(random) })
	monomials := seq.Map(matrix.Identity(10).Rows(), quadratic)
	var conditions []matrix.Vector
	for _, p := range points {
		gradient := func(f poly.Poly) matrix.Vector {
			return seq.Map(quadrics.Vars, func(x string) nf.Elem { return f.Derivative(x).Eval(quadrics.Vars, p) })
		}
		cofactors := crossProduct(m[0].Apply(p), m[1].Apply(p), gradient(w))
		conditions = append(conditions, matrix.New(seq.Map(monomials, func(f poly.Poly) matrix.Vector {
			return matrix.Dot(cofactors, gradient(f)).In(p[0].Field()).Coeffs()
		})...).Transpose().Rows()...)
	}
	// R is taken orthogonal to the pencil.
	conditions = append(conditions, c.Coeffs()...)
	kernel, err := matrix.New(conditions...).Kernel(ctx)
	if err != nil || len(kernel) != 1 {
		return scalar, root, cmp.Or(err, c.notSquare(w))
	}
	rationals, err := nf.Q.MaximalOrder(ctx, c.known)
	if err != nil {
		return scalar, root, err
	}
	if root, _, err = c.primitive(ctx, rationals, quadratic(kernel[0]).Primitive()); err != nil {
		return scalar, root, err
	}
	values := matrix.New(seq.Map([]poly.Poly{root.Pow(2), w}, func(f poly.Poly) matrix.Vector {
		return slices.Concat(seq.Map(points, func(p model.Point) matrix.Vector { return f.Eval(quadrics.Vars, p).In(p[0].Field()).Coeffs() })...)
	})...)
	ratio, ok, err := matrix.New(values.Rows()[0]).Transpose().Solve(ctx, values.Rows()[1])
	if !ok {
		return scalar, root, cmp.Or(err, c.notSquare(w))
	}
	return ratio[0], root, nil
}

func (c covering) notSquare(w poly.Poly) error {
	return fault.New(fault.Internal, "%.500s is not a constant times a square on %s", w, c)
}

// crossProduct returns the vector whose product with x is the determinant of u, v, w and x, up to sign.
func crossProduct(u, v, w matrix.Vector) matrix.Vector {
	return zmat.Build(4, func(i int) nf.Elem {
		drop := func(x matrix.Vector) matrix.Vector { return slices.Concat(x[:i], x[i+1:]) }
		return matrix.Dot(drop(u), matrix.Cross(drop(v), drop(w))).Times(1 - 2*(i%2))
	})
}
