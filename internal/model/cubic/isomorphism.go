package cubic

import (
	"context"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model"
)

// branchTerms terms of a series decide whether a bilinear form vanishes on the graph of an isomorphism
// of cubics, where it has degree 6.
const branchTerms = 7

// branch expands a cubic near a point in the parameter t for which dt is the invariant differential,
// dx/F_y in the chart z = 1. An isomorphism that keeps the differential matches the branches term by
// term. Row i is the series of coordinate i. Some coordinate of the point is 1; tidy is applied to each term.
func branch(form poly.Poly, point matrix.Vector, tidy func(nf.Elem) nf.Elem) []matrix.Vector {
	k := slices.IndexFunc(point, nf.Elem.IsOne)
	v := seq.Map(point, func(x nf.Elem) matrix.Vector { return matrix.Vector{x} })
	i, j := (k+1)%3, (k+2)%3
	di, dj := form.Derivative(Vars[i]).FormCoeffs(Vars, 2), form.Derivative(Vars[j]).FormCoeffs(Vars, 2)
	for n := range branchTerms - 1 {
		var squares matrix.Vector
		for a := range 3 {
			for b := a; b < 3; b++ {
				squares = append(squares, productTerm(v[a], v[b], n))
			}
		}
		v[i] = append(v[i], tidy(matrix.Dot(dj, squares).Over(n+1)))
		v[j] = append(v[j], tidy(matrix.Dot(di, squares).Over(-n-1)))
		v[k] = append(v[k], nf.Int(0))
	}
	return v
}

// productTerm returns the coefficient of t^n in a product of series.
func productTerm(f, g matrix.Vector, n int) nf.Elem {
	return nf.Sum(zmat.Build(n+1, func(i int) nf.Elem { return f[i].Mul(g[n-i]) })...)
}

// products returns the series v_i w_j as the columns 3i + j.
func products(v, w []matrix.Vector) matrix.Matrix {
	return matrix.Build(branchTerms, 9, func(n, column int) nf.Elem { return productTerm(v[column/3], w[column%3], n) })
}

// Isomorphism identifies a cubic that has a point P with its Jacobian, sending Q to the class of Q - P.
// So the covering map takes Q to three times its image plus what it takes P to.
type Isomorphism struct {
	Cubic *Cubic
	Curve *ec.Curve

	// Three bilinear forms cut out the graph. At a point of either curve they have rank 2, so there are
	// no exceptional points.
	graph []matrix.Matrix
}

// IsomorphismAt returns the isomorphism to a model e of the Jacobian that sends a point to O. The
// coordinates must lie in a field.
func (c *Cubic) IsomorphismAt(ctx context.Context, point matrix.Vector, e *ec.Curve) (*Isomorphism, error) {
	if err := c.CheckPoint(point); err != nil {
		return nil, err
	}
	iso, err := model.ToJacobian(ctx, e, c)
	if err != nil {
		return nil, err
	}
	zero, one := nf.Int(0), nf.Int(1)
	weierstrass := poly.Form(Vars, 3, []nf.Elem{one.Neg(), zero, e.A2.Neg(), zero, e.A1, e.A4.Neg(), zero, one, e.A3, e.A6.Neg()})
	source := branch(c.Form.Scale(iso.U.Times(6)), model.Monic(point), nf.Elem.Lowest)
	forms, err := products(source, branch(weierstrass, projective(ec.Point{}), nf.Elem.Lowest)).Kernel(ctx)
	if err != nil {
		return nil, err
	}
	if len(forms) != 3 {
		return nil, fault.New(fault.Internal, "%d bilinear forms relate %s at %v to %s, not 3", len(forms), c, point, e)
	}
	return &Isomorphism{c, e, seq.Map(forms, square)}, nil
}

// square arranges nine entries in three rows.
func square(entries matrix.Vector) matrix.Matrix {
	return matrix.New(entries[:3], entries[3:6], entries[6:])
}

func projective(p ec.Point) matrix.Vector {
	if p.IsZero() {
		return matrix.Vector{nf.Int(0), nf.Int(1), nf.Int(0)}
	}
	return matrix.Vector{p.X, p.Y, nf.Int(1)}
}

// Apply maps a point of the cubic to the curve.
func (m *Isomorphism) Apply(point matrix.Vector) ec.Point {
	return model.Affine(commonPoint(seq.Map(m.graph, func(b matrix.Matrix) matrix.Vector { return b.Transpose().Apply(point) })))
}

// Back maps a point of the curve to the cubic.
func (m *Isomorphism) Back(p ec.Point) matrix.Vector {
	return model.Normalise(commonPoint(seq.Map(m.graph, func(b matrix.Matrix) matrix.Vector { return b.Apply(projective(p)) })))
}

// Inverse returns the coordinates of Back as polynomials in x and y. They vanish together at some points.
func (m *Isomorphism) Inverse() (point []poly.Poly) {
	general := []poly.Poly{poly.Var("x"), poly.Var("y"), poly.Const(nf.Int(1))}
	lines := seq.Map(m.graph, func(b matrix.Matrix) []poly.Poly {
		return seq.Map(LinearForms(b), func(f poly.Poly) poly.Poly { return f.Substitute(Vars, general) })
	})
	for i, v := range lines {
		w := lines[(i+1)%3]
		point = zmat.Build(3, func(j int) poly.Poly {
			return v[(j+1)%3].Mul(w[(j+2)%3]).Sub(v[(j+2)%3].Mul(w[(j+1)%3]))
		})
		if !point[0].IsZero() {
			break
		}
	}
	return point
}

// commonPoint returns the point in which three lines, not all the same, meet.
func commonPoint(lines []matrix.Vector) (point matrix.Vector) {
	for i := range lines {
		if point = matrix.Cross(lines[i], lines[(i+1)%3]); slices.ContainsFunc(point, nf.Elem.IsUnit) {
			break
		}
	}
	return point
}
