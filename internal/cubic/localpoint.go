package cubic

import (
	"context"
	"math/big"

	"desc/internal/arith"
	"desc/internal/fault"
	"desc/internal/matrix"
	"desc/internal/nf"
	"desc/internal/pari"
	"desc/internal/zmat"
)

// LocalPoint returns integers that agree modulo p^digits with a point over Q_p; they need not be coprime.
// Every precision gives the same point. If there is none, the error is of kind Insoluble.
func (c *Cubic) LocalPoint(ctx context.Context, p *big.Int, digits int) (matrix.Vector, error) {
	m, soluble, err := c.smoothModel(ctx, p)
	if err != nil {
		return nil, err
	}
	if !soluble {
		return nil, fault.New(fault.Insoluble, "the cubic %.200s has no point over Q_%s", c, p)
	}
	// A random line often passes through a smooth point. The 30 further bits keep clear of special points.
	random, bound := arith.NewRandom(0), new(big.Int).Lsh(p, 30)
	pick := func() zmat.Vector { return zmat.Build(3, func(int) *big.Int { return arith.Below(random, bound) }) }
	for {
		v, w := pick(), pick()
		section := m.form.along(v, w)
		if zmat.IsZero(zmat.Mod(section[1:], p)) {
			continue
		}
		roots, err := pari.RootsMod(ctx, section, p)
		if err != nil {
			return nil, err
		}
		for _, root := range roots {
			if t, ok := newton(section, root, p, digits); ok {
				point := zmat.Combine(zmat.Vector{t, arith.Int(1)}, zmat.Matrix{v, w})
				return nf.Each(zmat.Mod(zmat.Combine(point, m.basis), arith.Pow(p, digits)), nf.Big), nil
			}
		}
	}
}

// newton lifts a root modulo p of an integer polynomial, and reports false if the root is not simple.
func newton(coeffs zmat.Vector, root, p *big.Int, digits int) (*big.Int, bool) {
	f := nf.Poly(nf.Each(coeffs, nf.Big))
	if arith.Mod(f.Derivative().Eval(nf.Big(root)).Num(), p).Sign() == 0 {
		return nil, false
	}
	for known := 1; known < digits; known *= 2 {
		t := nf.Big(root)
		root = arith.RatMod(t.Sub(f.Eval(t).Div(f.Derivative().Eval(t))).Rat(), arith.Pow(p, 2*known))
	}
	return root, true
}
