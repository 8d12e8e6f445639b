package quartic

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
	"desc/internal/model"
)

// The models of a quartic at a prime p are the vertices of a tree, in which the neighbours of a chart are its
// zooms at the p + 1 points of the line modulo p. A zoom that also multiplies y by p keeps the invariants, and
// multiplies the content by p^(k-2). So the model is minimal where the content, a concave function on the
// tree, is largest. It rises only towards a triple root, and stays level only towards a double root.

// An integralModel is the quartic content * g, in which y has been multiplied by scale.
type integralModel struct {
	chart
	content, scale nf.Elem
}

func integralModelOf(g nf.Poly) integralModel {
	c, content := chartOf(g)
	den := nf.Big(content.Den())
	return integralModel{c, content.Mul(den.Square()), den.Inv()}
}

// neighbours returns the zooms that do not lower the content: those that raise it, and those that keep it.
// After a zoom, the way back is at infinity, which is tried only if everywhere is set.
func (m integralModel) neighbours(p *big.Int, everywhere bool) (higher, level []integralModel) {
	prime := nf.Big(p)
	try := func(c chart, r *big.Int) {
		if next, k := c.zoomed(p, r); k > 2 {
			higher = append(higher, integralModel{next, m.content.Mul(prime.Pow(k - 2)), m.scale.Mul(prime)})
		} else if k == 2 {
			level = append(level, integralModel{next, m.content, m.scale.Mul(prime)})
		}
	}
	for _, r := range m.g.multipleRoots(p) {
		try(m.chart, r)
	}
	if everywhere && len(modulo(m.g[3:], p)) == 0 {
		try(m.swapped(), new(big.Int))
	}
	return higher, level
}

// summit climbs to a model whose content at p is largest, and returns it with its level neighbours.
func (m integralModel) summit(ctx context.Context, p *big.Int) (integralModel, []integralModel, error) {
	for first := true; ; first = false {
		higher, level := m.neighbours(p, first)
		if err := context.Cause(ctx); len(higher) == 0 || err != nil {
			return m, level, err
		}
		m = higher[0]
	}
}

// withoutSquare moves the even powers of p from the content into y, and reports whether there were any.
func (m integralModel) withoutSquare(p *big.Int) (integralModel, bool) {
	root := nf.Big(p).Pow(m.content.Valuation(p) / 2)
	return integralModel{m.chart, m.content.Div(root.Square()), m.scale.Mul(root)}, !root.IsOne()
}

// Minimise returns an equivalent quartic with integer coefficients and the least discriminant that
// such a one can have. It factors the denominators and the common factor of I and J.
func (q *Quartic) Minimise(ctx context.Context) (model.Arithmetic, error) {
	primes, err := q.doubtfulPrimes(ctx)
	if err != nil {
		return nil, err
	}
	m := integralModelOf(q.G)
	for _, p := range primes {
		top, _, err := m.summit(ctx, p)
		if err != nil {
			return nil, err
		}
		if smaller, ok := top.withoutSquare(p); ok {
			m = smaller
		}
	}
	return q.Changed(m.change(m.scale)), nil
}

// doubtfulPrimes returns those at which the quartic, once integral, may not be minimal.
func (q *Quartic) doubtfulPrimes(ctx context.Context) ([]*big.Int, error) {
	den := nf.Denominator(q.G...)
	square := nf.Big(den).Square()
	return q.Map.Curve.Primes.Support(ctx, den, arith.GCD(q.I.Mul(square.Square()).Num(), q.J.Mul(square.Pow(3)).Num()))
}

// centred returns the middle one of the minimal models at p. At a prime of type I_n they make a path of about
// n/2 steps. Each rational point is smallest on one of them, and grows by a factor of p with each step away.
func (m integralModel) centred(ctx context.Context, p *big.Int) (integralModel, error) {
	top, ways, err := m.summit(ctx, p)
	path := []integralModel{top}
	for _, next := range ways {
		slices.Reverse(path)
		for onward := []integralModel{next}; len(onward) > 0 && err == nil; err = context.Cause(ctx) {
			path = append(path, onward[0])
			_, onward = onward[0].neighbours(p, false)
		}
	}
	m, _ = path[(len(path)-1)/2].withoutSquare(p)
	return m, err
}

// small centres the model at each prime, and then reduces it.
func (m integralModel) small(ctx context.Context, primes []*big.Int) (_ integralModel, err error) {
	for _, p := range primes {
		if m, err = m.centred(ctx, p); err != nil {
			return m, err
		}
	}
	m.chart, err = m.reduced(ctx)
	return m, err
}

// SmallCovering is Covering followed by model.Small at the given primes alone, and factors nothing. Of the minimal models it
// takes the one on which a point is likeliest to be small, so it pays to give every bad prime.
func SmallCovering(ctx context.Context, g nf.Poly, e *ec.Curve, primes []*big.Int) (*Quartic, error) {
	if _, err := smooth(g); err != nil {
		return nil, err
	}
	m, err := integralModelOf(g).small(ctx, primes)
	if err != nil {
		return nil, err
	}
	return Covering(ctx, m.g.poly().Scale(m.content), e)
}
