// Package quadrics is the genus one models of degree 4 over Q: smooth intersections of two quadrics in P^3.
//
// A quadric is Q(v) = v.Mv/2 for a symmetric matrix M. The pair has the binary quartic
// G(X, Z) = det(X M1 + Z M2), and is a 2-covering of Y^2 = G, which is a 2-covering of the Jacobian.
package quadrics

import (
	"context"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/model"
	"desc/internal/model/quartic"
)

// Vars names the coordinates of P^3.
var Vars = []string{"x1", "x2", "x3", "x4"}

// Pair is two quadratic forms that cut out a smooth curve. Its c4 and c6 are the I and J/2 of its quartic.
type Pair struct {
	model.Invariants
	forms pencil   // the forms, times den
	den   zmat.Int // positive
}

// New returns the pair with the given rational coefficients, in the order x1^2, x1x2, x1x3, x1x4, x2^2, ..., x4^2.
func New(q1, q2 []nf.Elem) (*Pair, error) {
	if len(q1) != terms || len(q2) != terms {
		return nil, fault.New(fault.Value, "each quadric has %d coefficients, that of x1^2 first, not %d and %d", terms, len(q1), len(q2))
	}
	coeffs := seq.Map(slices.Concat(q1, q2), nf.Elem.Lowest)
	if slices.ContainsFunc(coeffs, func(c nf.Elem) bool { return !c.IsRational() }) {
		return nil, fault.New(fault.Unsupported, "pairs of quadrics are supported over Q only")
	}
	num, den := zmat.Integral(coeffs)
	p := pairOf(pencil{num[:terms], num[terms:]}, den)
	if p.Disc().IsZero() {
		return nil, fault.New(fault.Value, "the intersection %.300s is %w: %s", p, fault.ErrSingular, p.degeneracy())
	}
	return p, nil
}

// FromMatrices returns the pair with the given rational symmetric matrices of size 4.
func FromMatrices(m1, m2 matrix.Matrix) (*Pair, error) {
	coeffs := func(m matrix.Matrix) []nf.Elem {
		return seq.Map(monomials[:], func(t [2]int) nf.Elem {
			if t[0] == t[1] {
				return m.At(t[0], t[1]).Over(2)
			}
			return m.At(t[0], t[1])
		})
	}
	return New(coeffs(m1), coeffs(m2))
}

func pairOf(forms pencil, den zmat.Int) *Pair {
	p := &Pair{forms: forms, den: den}
	i, j := quartic.InvariantsOf(zmat.Rational(forms.minor(allIndices, allIndices), den.Pow(4)))
	p.C4, p.C6 = i, j.Over(2)
	return p
}

// degeneracy says why the discriminant vanishes.
func (p *Pair) degeneracy() string {
	switch {
	case p.forms.index().IsZero():
		return "the two forms are not independent"
	case p.G().Degree() < 0:
		return "every quadric through it is a cone"
	}
	return "the quartic det(X M1 + Z M2) has a repeated root"
}

// Coeffs returns the two lists that New takes.
func (p *Pair) Coeffs() [][]nf.Elem {
	return seq.Map(p.forms[:], func(f form) []nf.Elem { return zmat.Rational(f, p.den) })
}

// Forms returns the two forms in Vars.
func (p *Pair) Forms() []poly.Poly {
	return seq.Map(p.Coeffs(), func(c []nf.Elem) poly.Poly { return poly.Form(Vars, 2, c) })
}

// Matrices returns M1 and M2.
func (p *Pair) Matrices() []matrix.Matrix {
	return seq.Map(p.forms[:], func(f form) matrix.Matrix {
		return matrix.New(seq.Map(f.matrix(), func(row zmat.Vector) matrix.Vector { return zmat.Rational(row, p.den) })...)
	})
}

// G returns the quartic det(X M1 + M2).
func (p *Pair) G() nf.Poly {
	return nf.Poly(zmat.Rational(p.forms.minor(allIndices, allIndices), p.den.Pow(4))).Add(nil)
}

// Equal reports whether the equations are the same.
func (p *Pair) Equal(q *Pair) bool { return slices.EqualFunc(p.Forms(), q.Forms(), poly.Poly.Equal) }

// String writes the equations.
func (p *Pair) String() string {
	forms := p.Forms()
	return forms[0].String() + " = " + forms[1].String() + " = 0"
}

// CheckPoint returns an error unless the coordinates are those of a point of the curve.
func (p *Pair) CheckPoint(v model.Point) error {
	return model.CheckZero(v, Vars, p.Forms(), func() string { return "the curve " + p.String() })
}

// Down maps a point v, over any field, to the curve Y^2 = G(X, Z).
//
// One member M = X M1 + Z M2 of the pencil contains the tangent line at v. If w is a second point of that
// line, then (X : Z) = (Q2(w) : -Q1(w)). On a basis v, w, e, f the matrix M has a block of zeros, so its
// determinant is the square of that of the block that pairs v, w with e, f.
func (p *Pair) Down(ctx context.Context, v model.Point) (quartic.Point, error) {
	m := p.Matrices()
	tangent, err := matrix.New(m[0].Apply(v), m[1].Apply(v)).Kernel(ctx)
	if err != nil {
		return quartic.Point{}, err
	}
	for _, w := range tangent {
		for _, c := range evenPermutations {
			// The determinant of the basis v, w and the unit vectors c[2] and c[3].
			det := v[c[0]].Mul(w[c[1]]).Sub(v[c[1]].Mul(w[c[0]]))
			if !det.IsUnit() {
				continue
			}
			x, z := matrix.Dot(w, m[1].Apply(w)), matrix.Dot(w, m[0].Apply(w)).Neg()
			xz := model.Normalise(model.Point{x, z})
			member := m[0].Scale(xz[0]).Add(m[1].Scale(xz[1]))
			mv, mw := member.Apply(v), member.Apply(w)
			y := mv[c[2]].Mul(mw[c[3]]).Sub(mv[c[3]].Mul(mw[c[2]])).Div(det)
			return quartic.Point{X: xz[0], Y: y.Lowest(), Z: xz[1]}, nil
		}
	}
	return quartic.Point{}, fault.New(fault.Internal, "the curve %s has no tangent at %v", p, v)
}

// evenPermutations holds one that begins with each two indices.
var evenPermutations = [][4]int{{0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}, {1, 2, 0, 3}, {1, 3, 2, 0}, {2, 3, 0, 1}}
