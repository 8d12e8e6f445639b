package mazurtate

import (
	"context"
	"math/big"

	"desc/internal/curve/ec"
	"desc/internal/curve/grouplaw"
)

// reduction is the curve modulo a place above f, as Y^2 = x^3 + a2 x^2 + a4 x + a6 with 2Y = 2y + a1 x + a3.
type reduction struct {
	grouplaw.Law[scalar]
	k    residueField
	e    *ec.Curve
	size int
}

// residuePoint is a point of a reduction. The zero value is the origin.
type residuePoint = grouplaw.Point[scalar]

func newReduction(ctx context.Context, e *ec.Curve, v place) (c reduction, err error) {
	c = reduction{k: v.residues(), e: e}
	c.K = c.k
	if c.A2, err = c.k.reduce(ctx, e.B2.Over(4)); err != nil {
		return c, err
	}
	if c.A4, err = c.k.reduce(ctx, e.B4.Over(2)); err != nil {
		return c, err
	}
	traces, err := e.Pari().Traces(ctx, []*big.Int{v.p})
	if err != nil {
		return c, err
	}
	f, trace := int(c.k.fp), int(traces[0].Int64())
	if c.size = f + 1 - trace; v.sign == 0 {
		c.size *= f + 1 + trace
	}
	return c, nil
}

func (c reduction) reduce(ctx context.Context, p ec.Point) (r residuePoint, err error) {
	if p.IsZero() {
		return r, nil
	}
	if v, err := c.k.valuation(ctx, p.X); err != nil || v < 0 {
		return r, err
	}
	if r.X, err = c.k.reduce(ctx, p.X); err != nil {
		return r, err
	}
	r.Y, err = c.k.reduce(ctx, c.e.Ordinate(p).Over(2))
	r.Affine = true
	return r, err
}

func (c reduction) group() group[residuePoint] { return group[residuePoint]{add: c.Add} }

// cube returns the function of the theorem of the cube,
//
//	sigma(P+Q) sigma(Q+R) sigma(R+P) / (sigma(P) sigma(Q) sigma(R) sigma(P+Q+R)) = zeta(P) + zeta(Q) + zeta(R) - zeta(P+Q+R),
//
// where a sigma that vanishes stands for its leading coefficient in the parameter -x/y. It is never 0.
func (c reduction) cube(p, q, r residuePoint) scalar {
	k := c.k
	switch {
	case !p.Affine || !q.Affine || !r.Affine:
		return k.small(1)
	case c.Opposed(q, r):
	case c.Opposed(p, q):
		p, r = r, p
	case c.Opposed(p, r):
		p, q = q, p
	case c.Opposed(p, c.Add(q, r)):
		return k.small(-1)
	default: // zeta(Q+R) - zeta(Q) - zeta(R) is the slope
		return k.neg(k.Add(c.Slope(q, r), c.Slope(p, c.Add(q, r))))
	}
	// Now Q + R = O, and the value is x(P) - x(Q) or the limit of it.
	switch {
	case p.X != q.X:
		return k.Sub(p.X, q.X)
	case p.Y != scalar{}:
		return k.Add(p.Y, p.Y)
	}
	return c.Derivative(p.X)
}
