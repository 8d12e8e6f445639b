package mazurtate

import (
	"context"
	"math/big"

	"desc/internal/curve/ec"
)

// reduction is the curve modulo a place above f, as Y^2 = x^3 + a2 x^2 + a4 x + a6 with 2Y = 2y + a1 x + a3.
type reduction struct {
	k      residueField
	e      *ec.Curve
	a2, a4 scalar
	size   int
}

// residuePoint is a point of a reduction. The zero value is the origin.
type residuePoint struct {
	affine bool
	x, y   scalar
}

func newReduction(ctx context.Context, e *ec.Curve, v place) (c reduction, err error) {
	c = reduction{k: v.residues(), e: e}
	if c.a2, err = c.k.reduce(ctx, e.B2.Over(4)); err != nil {
		return c, err
	}
	if c.a4, err = c.k.reduce(ctx, e.B4.Over(2)); err != nil {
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
	if r.x, err = c.k.reduce(ctx, p.X); err != nil {
		return r, err
	}
	r.y, err = c.k.reduce(ctx, c.e.Ordinate(p).Over(2))
	r.affine = true
	return r, err
}

func (c reduction) opposed(p, q residuePoint) bool { return p.x == q.x && p.y == c.k.neg(q.y) }

// derivative returns 3x^2 + 2 a2 x + a4.
func (c reduction) derivative(x scalar) scalar {
	k := c.k
	return k.add(k.mul(x, k.add(k.mul(k.small(3), x), k.add(c.a2, c.a2))), c.a4)
}

// slope is that of the line through two affine points that are not opposed.
func (c reduction) slope(p, q residuePoint) scalar {
	if p.x == q.x {
		return c.k.div(c.derivative(p.x), c.k.add(p.y, p.y))
	}
	return c.k.div(c.k.sub(p.y, q.y), c.k.sub(p.x, q.x))
}

func (c reduction) add(p, q residuePoint) residuePoint {
	switch {
	case !p.affine:
		return q
	case !q.affine:
		return p
	case c.opposed(p, q):
		return residuePoint{}
	}
	k, slope := c.k, c.slope(p, q)
	x := k.sub(k.mul(slope, slope), k.add(c.a2, k.add(p.x, q.x)))
	return residuePoint{true, x, k.sub(k.mul(slope, k.sub(p.x, x)), p.y)}
}

func (c reduction) group() group[residuePoint] { return group[residuePoint]{add: c.add} }

// cube returns the function of the theorem of the cube,
//
//	sigma(P+Q) sigma(Q+R) sigma(R+P) / (sigma(P) sigma(Q) sigma(R) sigma(P+Q+R)) = zeta(P) + zeta(Q) + zeta(R) - zeta(P+Q+R),
//
// where a sigma that vanishes stands for its leading coefficient in the parameter -x/y. It is never 0.
func (c reduction) cube(p, q, r residuePoint) scalar {
	k := c.k
	switch {
	case !p.affine || !q.affine || !r.affine:
		return k.small(1)
	case c.opposed(q, r):
	case c.opposed(p, q):
		p, r = r, p
	case c.opposed(p, r):
		p, q = q, p
	case c.opposed(p, c.add(q, r)):
		return k.small(-1)
	default: // zeta(Q+R) - zeta(Q) - zeta(R) is the slope
		return k.neg(k.add(c.slope(q, r), c.slope(p, c.add(q, r))))
	}
	// Now Q + R = O, and the value is x(P) - x(Q) or the limit of it.
	switch {
	case p.x != q.x:
		return k.sub(p.x, q.x)
	case p.y != scalar{}:
		return k.add(p.y, p.y)
	}
	return c.derivative(p.x)
}
