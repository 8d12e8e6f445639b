// Package csa is central simple algebras over Q of degree 2, 3 and 5: their maximal orders, their
// ramified places, and explicit isomorphisms with matrix algebras, after Cremona, Fisher, O'Neil,
// Simon and Stoll, Explicit n-descent III (CFOSS), section 6.
package csa

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
)

// Algebra is a central simple algebra over Q with a basis. Its elements are vectors of rational
// coordinates on that basis.
type Algebra struct {
	Degree int // the dimension is its square

	scaled   table    // the structure constants times den
	den      zmat.Int // their common denominator
	one      matrix.Vector
	maximal  lazy.Value[*Order]
	matrices lazy.Value[[]matrix.Matrix]
}

// New returns the algebra in which basis element i times basis element j has the coordinates
// products[i][j]. The basis need not hold 1, nor span an order.
func New(ctx context.Context, products [][]matrix.Vector) (*Algebra, error) {
	dim := len(products)
	var constants []nf.Elem
	for _, row := range products {
		if len(row) != dim || slices.ContainsFunc(row, func(v matrix.Vector) bool { return len(v) != dim }) {
			return nil, fault.New(fault.Value, "the structure constants must be %d lists of %d lists of %d numbers", dim, dim, dim)
		}
		constants = append(constants, slices.Concat(row...)...)
	}
	n := int(new(big.Int).Sqrt(arith.Int(dim)).Int64())
	switch {
	case dim == 0 || n*n != dim:
		return nil, fault.New(fault.Value, "the dimension of a central simple algebra is a positive square, not %d", dim)
	case !slices.Contains(degrees, n):
		return nil, unsupportedDegree(n)
	case slices.ContainsFunc(constants, func(c nf.Elem) bool { return !c.IsRational() }):
		return nil, fault.New(fault.Unsupported, "the structure constants must be rational")
	}
	flat, den := zmat.Integral(constants)
	a := &Algebra{Degree: n, den: den, scaled: slices.Collect(slices.Chunk(slices.Collect(slices.Chunk(flat, dim)), dim))}
	if !a.scaled.isAssociative() {
		return nil, fault.New(fault.Value, "the multiplication is not associative")
	}
	if err := a.findOne(ctx); err != nil {
		return nil, err
	}
	return a, nil
}

// OfOrder is New for the integer constants of a basis that starts with 1, in an algebra that is known to be
// central simple. It still checks that they are associative, as they may have been rounded.
func OfOrder(degree int, products []zmat.Matrix) (*Algebra, error) {
	a := &Algebra{Degree: degree, den: zmat.Of(1), scaled: products, one: zmat.Elems(products[0][0])}
	if !a.scaled.isAssociative() {
		return nil, fault.New(fault.Internal, "the multiplication %v is not associative", products)
	}
	return a, nil
}

var degrees = []int{2, 3, 5}

func unsupportedDegree(n int) error {
	return fault.New(fault.Unsupported, "algebras of degree 2, 3 and 5 are supported, not %d", n)
}

// findOne finds the identity, after checking that the algebra is semisimple and central.
func (a *Algebra) findOne(ctx context.Context) error {
	t, dim := a.scaled, a.Dim()
	// In characteristic 0 the trace form is nondegenerate just for semisimple algebras. They have an
	// identity, which the form pairs with x to give the trace of x.
	traces := t.traces()
	inverse, den, err := zmat.Inverse(ctx, t.form(traces))
	if err != nil {
		return err
	}
	if inverse == nil {
		return fault.New(fault.Value, "the algebra is not simple: it has a nilpotent ideal")
	}
	a.one = zmat.Rational(zmat.Scale(zmat.Apply(inverse, traces), a.den), den)
	rank, err := zmat.Rank(ctx, seq.Map(t.commutators(), zmat.Flat))
	if err == nil && rank != dim-1 {
		return fault.New(fault.Value, "the algebra is not central: its centre has dimension %d", dim-rank)
	}
	return err
}

// Dim returns the dimension over Q.
func (a *Algebra) Dim() int { return len(a.scaled) }

// Scalar returns a rational as an element.
func (a *Algebra) Scalar(c nf.Elem) matrix.Vector { return seq.Map(a.one, c.Mul) }

// Basis returns the basis.
func (a *Algebra) Basis() []matrix.Vector { return matrix.Identity(a.Dim()).Rows() }

// Products returns the structure constants, as New takes them.
func (a *Algebra) Products() [][]matrix.Vector {
	return seq.Map(a.scaled, func(m zmat.Matrix) []matrix.Vector { return rationalRows(m, a.den) })
}

// Equal reports whether the algebras have the same structure constants.
func (a *Algebra) Equal(b *Algebra) bool {
	return a == b || a.den.Cmp(b.den) == 0 && slices.EqualFunc(a.scaled, b.scaled, func(m, n zmat.Matrix) bool { return slices.EqualFunc(m, n, zmat.Equal) })
}

// Mul returns x*y.
func (a *Algebra) Mul(x, y matrix.Vector) matrix.Vector {
	u, d := zmat.Integral(x)
	v, e := zmat.Integral(y)
	return zmat.Rational(a.scaled.mul(u, v), a.den.Mul(d).Mul(e))
}

// CharPoly returns the reduced characteristic polynomial, whose degree is that of the algebra.
func (a *Algebra) CharPoly(x matrix.Vector) nf.Poly {
	traces := zmat.Rational(a.scaled.traces(), a.den.Times(a.Degree))
	sums, power := make([]nf.Elem, a.Degree), a.one
	for i := range sums {
		power = a.Mul(power, x)
		sums[i] = matrix.Dot(traces, power)
	}
	return nf.FromPowerSums(sums)
}

// Trace returns the reduced trace.
func (a *Algebra) Trace(x matrix.Vector) nf.Elem { return a.CharPoly(x)[a.Degree-1].Neg() }

// Norm returns the reduced norm.
func (a *Algebra) Norm(x matrix.Vector) nf.Elem { return a.CharPoly(seq.Map(x, nf.Elem.Neg))[0] }

// Inverse returns 1/x, and false for zero and for zero divisors.
func (a *Algebra) Inverse(x matrix.Vector) (matrix.Vector, bool) {
	f := a.CharPoly(x)
	if f[0].IsZero() {
		return nil, false
	}
	sum := a.one
	for k := a.Degree - 1; k > 0; k-- {
		sum = a.Mul(sum, x)
		for i, c := range a.Scalar(f[k]) {
			sum[i] = sum[i].Add(c)
		}
	}
	return seq.Map(sum, f[0].Inv().Neg().Mul), true
}
