package cohom

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/numbers/local"
	"desc/internal/pari"
)

var normalSlot lazy.Slot[ec.Isomorphism]

// Normal returns, for an isogeny of degree 2, the isomorphism from Curve to an integral model
// y^2 = x(x^2 + ax + b) with S = (0, 0). There the class of a point is that of its x.
func (h *Group) Normal() ec.Isomorphism {
	m, _ := normalSlot.Get(&h.Memo, func() (ec.Isomorphism, error) {
		e := h.Curve()
		m := e.Change(nf.Int(1), h.S.X, e.A1.Over(-2), h.S.Y)
		if !m.To.A2.IsInt() || !m.To.A4.IsInt() {
			m = e.Change(nf.Frac(1, 2), m.R, m.S, m.T)
		}
		return m, nil
	})
	return m
}

// atReal returns the cohomology at the real place, which is 0 unless the degree is 2.
func (h *Group) atReal(ctx context.Context) (*Local, error) {
	powers, err := h.Powers(ctx, local.Real)
	if err != nil {
		return nil, err
	}
	l := &Local{Powers: powers, Group: h, Size: powers.Dim, Torsion: min(1, h.Dual.Order.Pari.Real)}
	if h.P == 2 {
		if _, ok := h.RealPoint(-1); ok {
			l.ImageDim = 1
		}
	}
	return l, nil
}

// RealPoint returns the x of a real point of the Normal model, not of order 2, that has the given
// sign; and whether there is one.
func (h *Group) RealPoint(sign int) (nf.Elem, bool) {
	a, b := h.Normal().To.A2, h.Normal().To.A4
	bound := a.Times(a.Sign()).Add(b.Times(b.Sign())).Add(nf.Int(1)) // on the roots of x^2 + ax + b
	switch {
	case sign > 0:
		return bound, true
	case b.Sign() < 0:
		return bound.Inv().Neg(), true
	}
	return a.Over(-2), a.Sign() > 0 && a.Square().Sub(b.Times(4)).Sign() > 0
}

// discsAroundRoots covers E(Q_v) modulo 2. The class of a point depends on x only through its distances from
// the roots of the cubic, so the discs follow each root down, however long the chain of an I_n or an I_n*.
// They end a few digits after the root is alone in its disc, where the class is that of the point of order 2.
func discsAroundRoots(ctx context.Context, e *ec.Curve, v *big.Int) ([]disc, error) {
	origin, prime := nf.Int(0), nf.Big(v)
	// The formal group holds the trivial class. At 2 it holds others too, and a root may have 4 for denominator.
	first, formal, margin := disc{origin, 0}, []disc{{origin, -2}}, 1
	if arith.Equals(v, 2) {
		first, formal, margin = disc{origin, -2}, []disc{{origin, -4}, {origin, -6}}, 4
	}
	type branch struct {
		disc
		cubic []*big.Int // at centre + v^digits X, and primitive at v
		alone int        // the digits since it has had a single root
	}
	cubic := e.Cubic().Compose(nf.Monomial(prime.Pow(first.digits), 1))
	tree := []branch{{first, cubic.Scale(nf.Content(cubic...).Inv()).Vector().Num, 0}}
	for i := 0; i < len(tree); i++ {
		b := tree[i]
		if b.alone == margin {
			continue
		}
		residues := nf.Each(b.cubic, func(c *big.Int) *big.Int { return arith.Mod(c, v) })
		if residues[2].Sign() == 0 && residues[3].Sign() == 0 {
			b.alone++
		}
		roots, err := pari.RootsMod(ctx, residues, v)
		if err != nil {
			return nil, err
		}
		for _, r := range roots {
			inner := disc{b.centre.Add(nf.Big(r).Mul(prime.Pow(b.digits))), b.digits + 1}
			closer, _ := arith.Zoom(b.cubic, v, r)
			tree = append(tree, branch{inner, closer, b.alone})
		}
	}
	return append(nf.Each(tree, func(b branch) disc { return b.disc }), formal...), nil
}
