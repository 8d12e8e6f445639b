package quadnorm

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
)

// Extension is K(sqrt b), for a b in K that is no square.
type Extension struct {
	Order  *nf.Order // the integers of K
	B      nf.Elem
	Primes []*big.Int // S
	Known  *arith.Primes
}

// WithNorm serves for a quadratic K, when S holds the primes of the discriminant of its polynomial. It returns x and y
// in K for which x^2 - b y^2 is n times a square. There must be such. The element x + y sqrt(b) has even valuations
// outside S and a few other primes, which it also returns. They come from an ideal class of K, so they are
// below the square root of its discriminant.
func (e Extension) WithNorm(ctx context.Context, n nf.Elem) (x, y nf.Elem, others []*big.Int, err error) {
	// On the conic bn X^2 = n Y^2 + b Z^2, the norm of bX + Y sqrt(b) is (bZ)^2/n. Its determinant is a square.
	c := diagonalConic{diagonal: vector{e.B.Mul(n), n.Neg(), e.B.Neg()}, field: e.Order.Field(), primes: e.Primes}
	var lattice []vector
	var root []nf.Elem // generators, outside S, of the ideal whose square is (b)
	for i, a := range c.diagonal {
		basis, dual, err := e.Order.Multipliers(ctx, a, 2, e.Primes)
		if len(basis) == 0 {
			return x, y, nil, cmp.Or(err, fault.New(fault.Internal, "%s has an odd valuation outside the primes %v", a, e.Primes))
		}
		for _, u := range basis {
			v := vector{nf.Int(0), nf.Int(0), nf.Int(0)}
			v[i] = u
			lattice = append(lattice, v)
		}
		root = dual
	}
	point, err := c.point(ctx, lattice)
	if err != nil {
		return x, y, nil, err
	}
	// Once x and y sqrt(b) have no common factor at a prime of K, only one prime above it divides the element.
	x, y = e.B.Mul(point[0]), point[1]
	content, norm, err := e.Order.Content(ctx, slices.DeleteFunc([]nf.Elem{x, y.Mul(root[0]), y.Mul(root[1])}, nf.Elem.IsZero)...)
	if err != nil {
		return x, y, nil, err
	}
	others, err = e.Known.Support(ctx, norm)
	return x.Div(content), y.Div(content), others, err
}
