package cohom

import (
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/numbers/local"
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

// discsAroundRoots covers F(Q_v) for an isogeny of degree 2. The class of x(x^2 + ax + b) modulo squares
// changes only near its roots, which are 0 and a pair about -a/2. Discs of every radius about those two
// centres, down to the distance between the roots, meet each component, however far along an I_n or I_n*.
// The exception is a component on which x is closer than that to one of the pair, which then lies in Q_v.
func (l *Local) discsAroundRoots(ctx context.Context) ([]disc, error) {
	normal, v := l.Group.Normal(), l.Place.Prime
	a, b := normal.To.A2, normal.To.A4
	outermost, margin := -2, 0 // the outermost disc is in the formal group, and holds the trivial class
	if arith.Equals(v, 2) {
		outermost, margin = -4, 3
	}
	var discs []disc
	around := func(centre nf.Elem, from, to int) {
		for digits := from; digits <= to+margin; digits++ {
			discs = append(discs, disc{normal.R.Add(centre.Mul(normal.U.Square())), digits + 2*normal.U.Valuation(v)})
		}
	}
	around(nf.Int(0), outermost, b.Valuation(v)+2)
	delta := a.Square().Sub(b.Times(4))
	distance := (delta.Valuation(v) + 1) / 2
	around(a.Over(-2), 1, distance)
	if !local.IsSquare(delta, v) {
		return discs, nil
	}
	root, err := local.Sqrt(ctx, delta, v, 3+margin)
	if err != nil {
		return nil, err
	}
	around(root.Value.Sub(a).Over(2), distance+1, distance+2)
	around(root.Value.Add(a).Over(-2), distance+1, distance+2)
	return discs, nil
}
