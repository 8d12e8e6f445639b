package fourpairing

import (
	"cmp"
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/model/quadrics"
	"desc/internal/numbers/quadnorm"
)

// throughQuotient returns the pushout form of a rational point T of order 2, with no field of degree above 2.
//
// Translation by T acts on P^3 by a matrix S whose square is a scalar. The quadratic forms that S preserves,
// modulo the pencil, map the covering onto a pair of quadrics that covers the isogenous curve. Of the four cones
// through that pair, two come from the eigenspaces of S. A tangent plane to one of the other two is a quadratic
// form on the covering with the divisor that we need.
func (c covering) throughQuotient(ctx context.Context, k torsionField) (poly.Poly, error) {
	quotient, err := c.quotientBy(ctx, k)
	if err != nil {
		return poly.Poly{}, err
	}
	// The field of the cone is Q(sqrt d).
	discriminant := quotient.cones[1].Square().Sub(quotient.cones[0].Times(4))
	d, scale, ok := quadnorm.Squarefree(discriminant, c.primes)
	if !ok {
		return poly.Poly{}, fault.New(fault.Internal, "the cones of a quotient of %s are ramified at a good prime", c)
	}
	root := nf.Int(1)
	if !d.IsOne() {
		root = nf.Radical(nf.Q, 2, d, "r").Gen()
	}
	order, err := root.Field().MaximalOrder(ctx, c.known)
	if err != nil {
		return poly.Poly{}, err
	}
	m := quotient.Matrices()
	plane, err := c.tangentToCone(ctx, order, m[0].Scale(root.Mul(scale).Sub(quotient.cones[1]).Over(2)).Add(m[1]))
	if err != nil {
		return poly.Poly{}, err
	}
	a, primes, err := c.primitive(ctx, order, poly.Form(quadrics.Vars, 1, plane).Substitute(quadrics.Vars, quotient.coordinates))
	if err != nil {
		return a, err
	}
	return c.descend(ctx, k.Order, a, root.Field(), primes)
}

// quotient is a covering modulo the translation by a point of order 2, as a small pair of quadrics.
type quotient struct {
	*quadrics.Pair
	coordinates []poly.Poly // quadratic forms on the covering
	cones       nf.Poly     // the monic quadratic factor of its quartic that does not come from the eigenspaces
}

func (c covering) quotientBy(ctx context.Context, k torsionField) (q quotient, err error) {
	forms, err := c.invariantForms(ctx, k)
	if err != nil {
		return q, err
	}
	// The equations are the relations among the products of the forms.
	random := arith.NewRandom(0)
	values := make([]matrix.Vector, 10)
	for range sections {
		p := c.Section(random)
		image := seq.Map(forms, func(f poly.Poly) nf.Elem { return f.Eval(quadrics.Vars, p) })
		for n, exponents := range poly.Monomials(4, 2) {
			values[n] = append(values[n], nf.PowerProduct(image, exponents).In(p[0].Field()).Coeffs()...)
		}
	}
	equations, err := matrix.New(values...).Relations(ctx)
	if err != nil || len(equations) != 2 {
		return q, cmp.Or(err, fault.New(fault.Internal, "a quotient of %s lies on %d quadrics", c, len(equations)))
	}
	raw, err := quadrics.New(equations[0], equations[1])
	if err != nil {
		return q, err
	}
	change, err := c.smallCoordinates(ctx, raw, forms)
	if err != nil {
		return q, err
	}
	// The forms 0 and 1 are the coordinates of the quartic. The cones that we want are singular on their line.
	for n := 0; q.cones.Degree() < 2; n++ {
		turn := matrix.New(matrix.Vector{nf.Int(1), nf.Int(n)}, matrix.Vector{nf.Int(0), nf.Int(1)}).Mul(change.Pencil)
		m := seq.Map(turn.Rows(), func(row matrix.Vector) matrix.Matrix {
			return raw.Matrices()[0].Scale(row[0]).Add(raw.Matrices()[1].Scale(row[1]))
		})
		entry := func(i, j int) nf.Poly { return nf.Poly{m[1].At(i, j), m[0].At(i, j)} }
		q.cones = entry(0, 0).Mul(entry(1, 1)).Sub(entry(0, 1).Mul(entry(0, 1))).Monic()
		if q.Pair, err = raw.Transform(quadrics.Change{Pencil: turn, Matrix: change.Matrix}); err != nil {
			return q, err
		}
	}
	inverse, _, err := change.Matrix.Inverse(ctx)
	q.coordinates = seq.Map(inverse.Mul(matrix.New(seq.Map(forms, coeffs)...)).Rows(), quadratic)
	return q, err
}

// smallCoordinates returns the change that minimises and reduces the quotient. It first passes to a basis of
// all the integer forms in the span of the given ones, on which the quotient has no new bad primes.
func (c covering) smallCoordinates(ctx context.Context, raw *quadrics.Pair, forms []poly.Poly) (t quadrics.Change, err error) {
	modulo, err := c.moduloPencil(ctx)
	if err != nil {
		return t, err
	}
	rationals, err := nf.Q.MaximalOrder(ctx, c.known)
	if err != nil {
		return t, err
	}
	basis, err := rationals.ShortInSpan(ctx, seq.Map(forms, func(f poly.Poly) []nf.Elem { return modulo.Apply(coeffs(f)) }))
	if err != nil {
		return t, err
	}
	t.Pencil = matrix.Identity(2)
	if t.Matrix, _, err = matrix.New(basis...).Inverse(ctx); err != nil {
		return t, err
	}
	saturated, err := raw.Transform(t)
	if err != nil {
		return t, err
	}
	minimal, second, err := saturated.Minimise(ctx, c.known)
	if err != nil {
		return t, err
	}
	_, third, err := minimal.Reduce(ctx)
	if err != nil {
		return t, err
	}
	return t.Then(second).Then(third), nil
}

// invariantForms returns a basis, modulo the pencil, of the quadratic forms that the translation preserves.
//
// Let N = -M1^-1 M2, whose characteristic polynomial is the quartic. In coordinates w_i on its eigenvectors, the
// translation has the signs (+, +, -, -), so it preserves the squares, w1 w2 and w3 w4. The squares are spanned
// by the pencil and the first two forms, M2 N and M2 N^2. For a quadratic factor h of the quartic, u = h(N) v lies
// in one eigenspace, and the minors of u and Nu are multiples of w1 w2 or of w3 w4.
func (c covering) invariantForms(ctx context.Context, k torsionField) ([]poly.Poly, error) {
	m := c.Matrices()
	n, _, err := m[0].SolveAll(ctx, m[1].Scale(nf.Int(-1)))
	if err != nil {
		return nil, err
	}
	h, err := factorOf(ctx, c.G(), k)
	if err != nil {
		return nil, err
	}
	other, _ := c.G().DivMod(h)
	vector := seq.Map(quadrics.Vars, poly.Var)
	apply := func(a matrix.Matrix) []poly.Poly {
		return seq.Map(a.Rows(), func(row matrix.Vector) poly.Poly { return poly.Form(quadrics.Vars, 1, row) })
	}
	var forms, areas []poly.Poly
	for _, a := range []matrix.Matrix{m[1].Mul(n), m[1].Mul(n).Mul(n)} {
		image := apply(a)
		forms = append(forms, poly.Sum(zmat.Build(4, func(i int) poly.Poly { return vector[i].Mul(image[i]) })...))
	}
	for _, f := range []nf.Poly{h, other} {
		onto := n.Mul(n).Scale(f[2]).Add(n.Scale(f[1])).Add(matrix.Identity(4).Scale(f[0]))
		u, v := apply(onto), apply(n.Mul(onto))
		var area poly.Poly
		for i := 0; area.IsZero(); i++ {
			area = u[i/4].Mul(v[i%4]).Sub(u[i%4].Mul(v[i/4]))
		}
		areas = append(areas, area)
	}
	if l := h[1].Field(); l != nf.Q { // the two are conjugate, so take the parts of one
		areas = zmat.Build(2, func(i int) poly.Poly { return areas[0].Map(func(x nf.Elem) nf.Elem { return x.In(l).Coeffs()[i] }) })
	}
	return seq.Map(append(forms, areas...), poly.Poly.Primitive), nil
}
