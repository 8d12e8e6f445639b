package cubic

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/pari"
)

// LocalPoint returns integers that agree modulo p^digits with a point over Q_p; they need not be coprime.
// Every precision gives the same point. If there is none, the error is of kind Insoluble.
func (c *Cubic) LocalPoint(ctx context.Context, p *big.Int, digits int) (matrix.Vector, error) {
	q := zmat.Big(p)
	m, soluble, err := c.smoothModel(ctx, q)
	if err != nil {
		return nil, err
	}
	if !soluble {
		return nil, fault.New(fault.Insoluble, "the cubic %.200s has no point over Q_%s", c, p)
	}
	// A random line often passes through a smooth point. The 30 further bits keep clear of special points.
	random, bound := arith.NewRandom(0), new(big.Int).Lsh(p, 30)
	pick := func() zmat.Vector {
		return zmat.Build(3, func(int) zmat.Int { return zmat.Big(arith.Below(random, bound)) })
	}
	for {
		v, w := pick(), pick()
		section := m.form.along(v, w)
		if zmat.IsZero(zmat.Mod(section[1:], q)) {
			continue
		}
		roots, err := zmat.RootsMod(ctx, section, q)
		if err != nil {
			return nil, err
		}
		for _, root := range roots {
			if slope := nf.Poly(zmat.Elems(section)).Derivative().Eval(nf.Integer(root)); arith.Mod(slope.Num(), p).Sign() == 0 {
				continue
			}
			t, err := pari.LiftRoot(ctx, zmat.Bigs(section), root.Big(), p, max(1, digits))
			if err != nil {
				return nil, err
			}
			point := zmat.Combine(zmat.Vector{zmat.Big(t), zmat.Of(1)}, zmat.Matrix{v, w})
			return zmat.Elems(zmat.Mod(zmat.Combine(point, m.basis), q.Pow(digits))), nil
		}
	}
}
