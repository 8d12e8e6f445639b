package quadrics

import (
	"context"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
)

// A pair whose quartic has degree 4 is a structure on the algebra F = Q[t]/(g), where g(x) = G(x, 1).
// Let t act on Q^4 as -M1^-1 M2, which makes it a copy of F. On that copy, for some d in F,
//
//	u.M1 v = Tr(d u v/g'(t))  and  u.M2 v = -Tr(t d u v/g'(t)),
//
// with g made monic. The two traces are the coefficients of t^3 and nearly of t^2, so a point is a u for which
// d u^2 has the form x - tz. The class of d in F*/Q*F*^2 determines the pair as a covering of Y^2 = G.

// FromClass returns the pair of the class d, in coordinates on a basis of F over Q.
func FromClass(d nf.Elem, basis []nf.Elem) (*Pair, error) {
	f := d.Field()
	m := seq.Map([]nf.Elem{d, d.Mul(f.Gen()).Neg()}, func(c nf.Elem) matrix.Matrix {
		scaled := seq.Map(basis, c.Mul)
		return matrix.Build(4, 4, func(i, j int) nf.Elem { return nf.Poly(scaled[i].Mul(basis[j]).Coeffs()).Coeff(3) })
	})
	return FromMatrices(m[0], m[1])
}

// class is the inverse of FromClass, for the algebra of the pair's quartic. The columns of frame are the
// vectors that stand for 1, t, t^2 and t^3.
func (p *Pair) class(ctx context.Context, f *nf.Field) (d nf.Elem, frame matrix.Matrix, err error) {
	m := p.Matrices()
	t, _, err := m[0].SolveAll(ctx, m[1].Scale(nf.Int(-1)))
	if err != nil {
		return d, frame, err
	}
	// A vector generates unless it lies in one of four planes. Each meets the curve (1, n, n^2, n^3) thrice.
	for n := 0; ; n++ {
		columns := []matrix.Vector{nf.Int(n).Powers(4)}
		for k := range 3 {
			columns = append(columns, t.Apply(columns[k]))
		}
		// The polynomials g/x^(k+1), without their poles, are the basis dual to the powers of t.
		d = f.Int(0)
		for k, v := range columns {
			d = d.Add(f.Modulus()[k+1:].Eval(f.Gen()).Mul(matrix.Dot(columns[0], m[0].Apply(v))))
		}
		if d.IsUnit() {
			return d, matrix.FromColumns(columns, 4), nil
		}
	}
}

// withFullDegree returns a change of the pencil, of determinant 1, after which the quartic has degree 4.
func (p *Pair) withFullDegree() Change {
	t := Change{matrix.Identity(2), matrix.Identity(4)}
	if g := p.G(); g.Degree() < 4 {
		n := 0
		for g.Eval(nf.Int(n)).IsZero() {
			n++
		}
		t.Pencil = matrix.New(matrix.Vector{nf.Int(n), nf.Int(1)}, matrix.Vector{nf.Int(-1), nf.Int(0)})
	}
	return t
}
