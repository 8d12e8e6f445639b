package fourpairing

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/numbers/conic"
)

// tangentToCone returns a tangent plane to a quadric of rank 3 over a field, which has points everywhere
// locally. Up to squares, the determinant of its conic is a unit outside the bad primes.
//
// The cost is that of the field that splits the form on the first two vectors, so we choose those.
func (c covering) tangentToCone(ctx context.Context, o *nf.Order, cone matrix.Matrix) (matrix.Vector, error) {
	content, extra, err := c.content(ctx, o, slices.Concat(cone.Rows()...))
	if err != nil {
		return nil, err
	}
	cone = cone.Scale(content.Inv())
	pair := func(u, v matrix.Vector) nf.Elem { return matrix.Dot(u, cone.Apply(v)).In(o.Field()) }
	u, v := bestLine(pair, c.primes)
	basis, _ := conic.Orthogonal(cone, append([]matrix.Vector{u, v}, matrix.Identity(4).Rows()...))
	basis = slices.DeleteFunc(basis, func(w matrix.Vector) bool { return pair(w, w).IsZero() })
	values := seq.Map(basis, func(w matrix.Vector) nf.Elem { return pair(w, w) })
	point, err := conic.PointOn(ctx, o, c.known, basis, values, arith.Union(c.primes, extra))
	if err != nil {
		return nil, err
	}
	if !pair(point, point).IsZero() {
		return nil, fault.New(fault.Internal, "%v is not on the cone %v", point, cone.Rows())
	}
	return cone.Apply(point), nil
}

// bestLine returns two short vectors. The form is not zero on the first, and its discriminant on both is not
// zero and has the least norm, where even powers of the bad primes do not count.
func bestLine(pair func(u, v matrix.Vector) nf.Elem, primes []*big.Int) (u, v matrix.Vector) {
	// The vectors with entries 0, 1 and -1, up to sign. Those with at most two entries are enough to choose from.
	var short []matrix.Vector
	for n := range 40 {
		w := zmat.Ints(n%3-1, n/3%3-1, n/9%3-1, n/27-1)
		if zmat.Dot(w, w).Cmp(zmat.Of(2)) <= 0 {
			short = append(short, zmat.Elems(w))
		}
	}
	values, least := seq.Map(short, func(w matrix.Vector) nf.Elem { return pair(w, w) }), math.Inf(1)
	for i := range short {
		for j := range i {
			first, second := i, j
			if values[i].IsZero() {
				first, second = j, i
			}
			norm := pair(short[i], short[j]).Square().Sub(values[i].Mul(values[j])).AbsoluteNorm()
			if norm.IsZero() || values[first].IsZero() {
				continue
			}
			if size := logOddPart(norm, primes); size < least {
				u, v, least = short[first], short[second], size
			}
		}
	}
	return u, v
}

// logOddPart returns the logarithm of the height of a rational, less the even powers of some primes.
func logOddPart(q nf.Elem, primes []*big.Int) float64 {
	powers, rest := arith.Divide(arith.Mul(q.Num(), q.Den()), primes)
	size := arith.LogAbs(rest)
	for _, power := range powers {
		size += float64(power.Exponent%2) * arith.LogAbs(power.Base)
	}
	return size
}
