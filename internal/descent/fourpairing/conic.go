package fourpairing

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/quadnorm"
)

// tangentToCone returns a tangent plane to a quadric of rank 3 over a field, which has points everywhere
// locally. Up to squares, the determinant of its conic is a unit outside the bad primes.
//
// On orthogonal vectors the form is a X^2 + b Y^2 + c Z^2. With d = -ab it vanishes at Z = 1 when
// (aX)^2 - d Y^2 = -ac. The cost is that of the field of sqrt(d), so the first two vectors span the line on
// which d has the least norm, among the short ones.
func (c covering) tangentToCone(ctx context.Context, o *nf.Order, cone matrix.Matrix) (matrix.Vector, error) {
	content, extra, err := c.content(ctx, o, slices.Concat(cone.Rows()...))
	if err != nil {
		return nil, err
	}
	cone = cone.Scale(content.Inv())
	pair := func(u, v matrix.Vector) nf.Elem { return matrix.Dot(u, cone.Apply(v)).In(o.Field()) }
	u, v := bestLine(pair, c.primes)
	var basis []matrix.Vector
	var values []nf.Elem
	for _, w := range append([]matrix.Vector{u, v}, matrix.Identity(4).Rows()...) {
		for j, value := range values {
			w = matrix.FromColumns([]matrix.Vector{w, basis[j]}, 4).Apply(matrix.Vector{nf.Int(1), pair(w, basis[j]).Div(value).Neg()})
		}
		if value := pair(w, w); !value.IsZero() {
			basis, values = append(basis, w), append(values, value)
		}
	}
	a, d := values[0], values[0].Mul(values[1]).Neg()
	primes, err := o.SupportOf(ctx, c.known, a, d)
	if err != nil {
		return nil, err
	}
	x, y, err := c.withNorm(ctx, o, d, a.Mul(values[2]).Neg(), arith.Union(c.primes, extra, primes))
	if err != nil {
		return nil, err
	}
	point := matrix.FromColumns(basis, 4).Apply(matrix.Vector{x.Div(a), y, nf.Int(1)})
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

// withNorm returns x and y in a field with x^2 - d y^2 = b. There must be such, and outside the primes both
// d and b must have even valuations.
func (c covering) withNorm(ctx context.Context, o *nf.Order, d, b nf.Elem, primes []*big.Int) (x, y nf.Elem, err error) {
	k := o.Field()
	if root, ok, err := k.Root(ctx, d, 2); ok || err != nil {
		return b.Add(nf.Int(1)).Over(2), b.Sub(nf.Int(1)).Over(2).Div(root), err
	}
	support, err := o.PrimesAbove(ctx, primes...)
	if err != nil {
		return x, y, err
	}
	small := []nf.Elem{d, b}
	for i, value := range small {
		var ok bool
		if small[i], ok, err = o.ReduceModPowers(ctx, value.In(k), 2, support); !ok {
			return x, y, cmp.Or(err, fault.New(fault.Internal, "%.200s has an odd valuation outside the primes %v", value, primes))
		}
	}
	if x, y, err = c.normModuloSquares(ctx, o, small[0], small[1], primes); err != nil {
		return x, y, err
	}
	scaleY, okY, errY := k.Root(ctx, small[0].Div(d), 2)
	scale, ok, err := k.Root(ctx, b.Div(x.Square().Sub(small[0].Mul(y.Square()))), 2)
	if !ok || !okY {
		return x, y, cmp.Or(err, errY, fault.New(fault.Internal, "the norm equation for %.200s and %.200s over %s was not solved", d, b, k))
	}
	return x.Mul(scale), y.Mul(scale).Mul(scaleY), nil
}

// normModuloSquares returns x and y for which x^2 - d y^2 is b times a square. Over Q and over Q(sqrt n) that is
// a conic. Over any other field it takes the class group of the extension.
func (c covering) normModuloSquares(ctx context.Context, o *nf.Order, d, b nf.Elem, primes []*big.Int) (x, y nf.Elem, err error) {
	switch k := o.Field(); {
	case k == nf.Q:
		xi, err := quadnorm.Field{D: d, Root: nf.Radical(nf.Q, 2, d, "s").Gen(), Primes: primes}.WithNorm(ctx, b)
		parts := nf.Poly(xi.Coeffs())
		return parts.Coeff(0), parts.Coeff(1), err
	case k.Dim() == 2 && k.Gen().Square().IsInt():
		x, y, _, err = quadnorm.Extension{Order: o, B: d, Primes: primes, Known: c.known}.WithNorm(ctx, b)
		return x, y, err
	}
	top, err := nf.Radical(o.Field(), 2, d, "s").MaximalOrder(ctx, c.known)
	if err != nil {
		return x, y, err
	}
	o.Probable, top.Probable = true, true // the solution is checked
	// A solution can be scaled to an S-unit times a square once S generates both class groups modulo 2.
	below, err := selmer.Algebra{P: F2, Orders: []*nf.Order{o}}.Units(ctx, primes)
	if err != nil {
		return x, y, err
	}
	units, err := selmer.Algebra{P: F2, Orders: []*nf.Order{top}}.Units(ctx, below.Primes)
	if err != nil {
		return x, y, err
	}
	// Quadratic characters turn the equation into a linear one. The spare ones make a false solution, which
	// the caller would notice, as unlikely as 2^-40.
	var target fp.Vector
	rows, err := units.Rows(ctx, func(ctx context.Context, elements ...selmer.Element) (fp.Matrix, error) {
		norms := append(seq.Map(elements, func(e selmer.Element) nf.Elem { return e[0].In(top.Field()).Norm() }), b)
		var columns fp.Matrix
		_, err := o.Characters(ctx, norms, 2, len(elements)/2+40, func(values fp.Vector) bool {
			columns = append(columns, values)
			return false
		})
		rows := fp.Transpose(columns, len(norms))
		target = rows[len(elements)]
		return rows[:len(elements)], err
	})
	if err != nil {
		return x, y, err
	}
	exponents, ok := F2.Span(rows).Solve(target)
	if !ok {
		return x, y, fault.New(fault.Internal, "%.200s is not a norm where %s", b, top.Field().Relations())
	}
	xi, err := units.Products(ctx, fp.Matrix{exponents})
	if err != nil {
		return x, y, err
	}
	parts := xi[0][0].In(top.Field()).Coeffs()
	return parts[0], parts[1], nil
}
