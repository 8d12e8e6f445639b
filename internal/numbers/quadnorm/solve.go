package quadnorm

import (
	"cmp"
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/numbers/idealsieve"
)

// Solve returns x and y in the field of a maximal order with x^2 - d y^2 = b. There must be such, and outside
// the primes both d and b must have even valuations. The solution is checked, so it does not rest on GRH.
func Solve(ctx context.Context, o *nf.Order, d, b nf.Elem, primes []*big.Int, known *arith.Primes) (x, y nf.Elem, err error) {
	k := o.Field()
	if root, ok, err := k.Root(ctx, d, 2); ok || err != nil {
		return b.Add(nf.Int(1)).Over(2), b.Sub(nf.Int(1)).Over(2).Div(root), err
	}
	small, err := seq.Try([]nf.Elem{d, b}, func(a nf.Elem) (nf.Elem, error) { return o.Shrink(ctx, a, 2, primes) })
	if err != nil {
		return x, y, err
	}
	e := Extension{Order: o, B: small[0], Primes: primes, Known: known}
	if x, y, err = e.overAnyField(ctx, small[1]); err != nil {
		return x, y, err
	}
	scaleY, okY, errY := k.Root(ctx, e.B.Div(d), 2)
	scale, ok, err := k.Root(ctx, b.Div(x.Square().Sub(e.B.Mul(y.Square()))), 2)
	if !ok || !okY {
		return x, y, cmp.Or(err, errY, fault.New(fault.Internal, "found no norm %.200s for %.200s over %s", b, d, k))
	}
	return x.Mul(scale), y.Mul(scale).Mul(scaleY), nil
}

// overAnyField is WithNorm for every K. Beyond degree 2 it costs the S-units of the extension.
func (e Extension) overAnyField(ctx context.Context, n nf.Elem) (x, y nf.Elem, err error) {
	k := e.Order.Field()
	if k.Dim() == 2 && k.Base() == nf.Q {
		ramified, err := e.Order.SupportOf(ctx, e.Known, k.Gen().Sub(k.Gen().Conj()))
		if err != nil {
			return x, y, err
		}
		e.Primes = arith.Union(e.Primes, ramified)
		x, y, _, err = e.WithNorm(ctx, n)
		return x, y, err
	}
	l := nf.Radical(k, 2, e.B, k.FreshName("s"))
	var xi nf.Elem
	if k == nf.Q {
		xi, err = Field{D: e.B, Root: l.Gen(), Primes: e.Primes}.WithNorm(ctx, n)
	} else {
		xi, err = e.byUnits(ctx, l, n)
	}
	if err != nil {
		return x, y, err
	}
	parts := xi.In(l).Coeffs()
	return parts[0], parts[1], nil
}

// byUnits uses that a solution can be scaled to an S-unit times a square, once S generates both class groups modulo 2.
func (e Extension) byUnits(ctx context.Context, l *nf.Field, n nf.Elem) (nf.Elem, error) {
	ramified, err := e.Order.SupportOf(ctx, e.Known, e.B, nf.Int(2))
	if err != nil {
		return n, err
	}
	top, err := e.Order.Extension(ctx, l, l.Gen(), ramified)
	if err != nil {
		return n, err
	}
	top.Probable = true
	below, _, err := idealsieve.AnyUnits(ctx, e.Order, e.Primes, 2)
	if err != nil {
		return n, err
	}
	units, _, err := idealsieve.AnyUnits(ctx, top, below.Primes, 2)
	if err != nil {
		return n, err
	}
	num, den, err := units.Generators(ctx)
	if err != nil {
		return n, err
	}
	norms := zmat.Build(units.Dim, func(i int) nf.Elem { return num[i].In(l).Norm().Mul(den[i].In(l).Norm()) })
	// Quadratic characters turn the equation into a linear one. The spare ones make a false solution, which
	// the caller would notice, as unlikely as 2^-40.
	var columns fp.Matrix
	_, err = e.Order.Characters(ctx, append(norms, n), 2, units.Dim+40, func(values fp.Vector) bool {
		columns = append(columns, values)
		return false
	})
	rows := fp.Transpose(columns, units.Dim+1)
	exponents, ok := fp.Field(2).Span(rows[:units.Dim]).Solve(rows[units.Dim])
	if !ok || err != nil {
		return n, cmp.Or(err, fault.New(fault.Internal, "%.200s is not a norm where %s", n, l.Relations()))
	}
	products, err := units.Products(ctx, fp.Matrix{exponents})
	if err != nil {
		return n, err
	}
	return products[0], nil
}
