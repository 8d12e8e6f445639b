package threedescent

import (
	"context"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/model/cubic"
)

// translation is a matrix that moves a cubic by a point of order 3. Its cube is its determinant.
type translation struct {
	matrix matrix.Matrix
	det    nf.Elem
}

// translation returns the action of the point of an orbit on a form with the invariants of the minimal model.
//
// The matrices N that kill the triangle H + xi F, as derivations, are the U + V where U translates by T and
// V by -T. By the identity of invariantCubic, 4Y det(v, Nv, N^2 v) is det U - det V times the triangle,
// and det N is their sum. Then UV is a scalar s, and s(N^2 - 2s) - (det U) N = (det V - det U) U.
func (h *Cohomology) translation(ctx context.Context, form poly.Poly, o *Orbit) (translation, error) {
	lines := cubic.Hessian(form).Add(form.Scale(h.xi(o)))
	var columns []matrix.Vector
	for _, row := range cubic.Vars {
		for _, column := range cubic.Vars {
			columns = append(columns, cubic.Coeffs(lines.Derivative(row).Mul(poly.Var(column))))
		}
	}
	kernel, err := matrix.FromColumns(columns, 10).Kernel(ctx)
	if err != nil {
		return translation{}, err
	}
	coeffs := cubic.Coeffs(lines)
	first := slices.IndexFunc(coeffs, func(c nf.Elem) bool { return !c.IsZero() })
	// At most four members of the pencil have det U equal to 0 or to det V.
	for t := 0; t < 5 && len(kernel) == 2; t++ {
		n := matrix.Build(3, 3, func(i, j int) nf.Elem { return kernel[0][3*i+j].Add(kernel[1][3*i+j].Times(t)) })
		square := n.Mul(n)
		difference := cubic.Coeffs(triangle(n))[first].Mul(o.Y).Times(4).Div(coeffs[first])
		det := square.Mul(n).Trace().Over(3).Add(difference).Over(2)
		if det.IsZero() || difference.IsZero() {
			continue
		}
		s := square.Trace().Over(6)
		u := n.Scale(det).Sub(square.Sub(matrix.Identity(3).Scale(s.Times(2))).Scale(s)).Scale(difference.Inv())
		return translation{u, det}, nil
	}
	return translation{}, fault.New(fault.Internal, "found no translation of the cubic %s by %s", form, o.T)
}

// scale returns the u > 0 for which the form of a cubic, divided by u, has the invariants of the minimal model.
func (h *Cohomology) scale(ctx context.Context, c *cubic.Cubic) (nf.Elem, error) {
	m, ok, err := c.Jacobian().IsomorphismTo(ctx, h.Curve())
	if err != nil {
		return nf.Elem{}, err
	}
	if !ok {
		return nf.Elem{}, fault.New(fault.Value, "the Jacobian of the cubic %.200s is not %.200s", c, h.Model.From)
	}
	return m.U.Over(6 * m.U.Sign()), nil
}

// ClassOf returns the class of a cubic over Q whose Jacobian is E: the determinants of its translations.
// Changing the sign of the form inverts the class.
func (h *Cohomology) ClassOf(ctx context.Context, c *cubic.Cubic) (Class, error) {
	u, err := h.scale(ctx, c)
	if err != nil {
		return Class{}, err
	}
	var rep []nf.Elem
	for _, o := range h.Generators() {
		t, err := h.translation(ctx, c.Form.Scale(u.Inv()), o)
		if err != nil {
			return Class{}, err
		}
		rep = append(rep, t.det)
	}
	// The class is unramified where the primitive form has good reduction.
	u = u.Div(nf.Content(c.Form.Coeffs()...))
	primes, err := h.Curve().Primes.Support(ctx, u.Num(), u.Den())
	if err != nil {
		return Class{}, err
	}
	return h.Trusted(rep...).Reduced(ctx, primes...)
}

// triangle returns det(v, Mv, M^2 v).
func triangle(m matrix.Matrix) poly.Poly {
	once, twice := cubic.LinearForms(m), cubic.LinearForms(m.Mul(m))
	var det poly.Poly
	for i, name := range cubic.Vars {
		j, k := (i+1)%3, (i+2)%3
		det = det.Add(poly.Var(name).Mul(once[j].Mul(twice[k]).Sub(once[k].Mul(twice[j]))))
	}
	return det
}
