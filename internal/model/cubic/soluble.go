package cubic

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
)

// InsolublePrimes returns the primes p for which the cubic has no point over Q_p. It always has real points.
func (c *Cubic) InsolublePrimes(ctx context.Context, known *arith.Primes) ([]*big.Int, error) {
	minimal, _, err := c.Minimise(ctx, known)
	if err != nil {
		return nil, err
	}
	f, _ := zmat.Integral(Coeffs(minimal.Form))
	suspects, err := known.Support(ctx, arith.Int(6), integerForm(f).threeLinesModulus().Big())
	if err != nil {
		return nil, err
	}
	return seq.Filter(suspects, func(p *big.Int) (bool, error) {
		soluble, err := minimal.IsSolubleAt(ctx, p)
		return !soluble, err
	})
}

// threeLinesModulus returns the largest number modulo which the Hessian is a multiple of a primitive f.
// Above 3, its primes are those at which f is a product of three lines. At any other there is a smooth point.
func (f integerForm) threeLinesModulus() zmat.Int {
	h := f.hessian()
	return zmat.Content(zmat.Flat(zmat.Build(10, func(i int) zmat.Vector { return zmat.Sub(zmat.Scale(h, f[i]), zmat.Scale(f, h[i])) })))
}

// IsSolubleAt reports whether the cubic has a point over Q_p, for a prime p.
func (c *Cubic) IsSolubleAt(ctx context.Context, p *big.Int) (bool, error) {
	_, soluble, err := c.smoothModel(ctx, zmat.Big(p))
	return soluble, err
}

// smoothModel returns a model that has a smooth point modulo p, and whether there is one.
func (c *Cubic) smoothModel(ctx context.Context, p zmat.Int) (restriction, bool, error) {
	f, _, err := c.primitive()
	if err != nil {
		return restriction{}, false, err
	}
	// A smooth point lifts, by Hensel's lemma. Failing that the points modulo p form a subspace, so every
	// primitive solution lies in one smaller lattice, until that has no primitive vector.
	for m := restrictionOf(f); !zmat.IsZero(zmat.Mod(zmat.Flat(m.basis), p)); {
		locus, smooth, err := m.form.residualPoints(ctx, p)
		if err != nil || smooth {
			return m, smooth, err
		}
		m = m.restrict(locus, p)
	}
	return restriction{}, false, nil
}

// residualPoints reports whether f has a smooth point over F_p, and if not returns the span of its points.
func (f integerForm) residualPoints(ctx context.Context, p zmat.Int) (locus zmat.Subspace, smooth bool, err error) {
	if err := context.Cause(ctx); err != nil {
		return locus, false, err
	}
	if isTiny(p) {
		points, singular := f.pointsMod(p)
		locus, err = zmat.Span(singular, 3, p)
		return locus, len(points) > 0, err
	}
	if !p.Divides(f.threeLinesModulus()) {
		return locus, true, nil
	}
	if locus, err = f.vertex(p); err != nil || locus.Dim() == 2 {
		return locus, false, err
	}
	// Three lines, not all the same. Either one is rational and simple, and meets every line in a rational
	// point, or they are conjugate, and have no rational point but a common one. So try a line that avoids that.
	i, axes := 0, identity()
	if locus.Dim() == 1 {
		i = locus.Free[0]
	}
	section := zmat.Mod(f.along(axes[(i+1)%3], axes[(i+2)%3]), p)
	if section[3].Sign() == 0 {
		return locus, true, nil
	}
	roots, err := zmat.RootsMod(ctx, section, p)
	return locus, len(roots) > 0, err
}
