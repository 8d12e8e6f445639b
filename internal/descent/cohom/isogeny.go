package cohom

import (
	"context"
	"fmt"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/model/quartic"
)

// The largest degrees of an isogeny whose cohomology is computed.
const (
	MaxDegree      = 13
	MaxFieldDegree = 3 // over a field other than Q
)

// OfIsogeny returns H^1(K, E[phi]), and with it the group of the dual.
func OfIsogeny(ctx context.Context, phi *ec.Isogeny) (*Group, error) {
	return groupSlot.Get(&phi.Memo, func() (*Group, error) {
		k, p := phi.Domain.Field(), phi.Degree
		if k != nf.Q && p > MaxFieldDegree {
			return nil, fault.New(fault.Unsupported,
				"descent by an isogeny of degree %d works only over Q; over %s the degree must be 2 or 3", p, k)
		} else if p > MaxDegree {
			return nil, fault.New(fault.Unsupported,
				"descent by an isogeny of degree %d is unsupported: the degree must be at most %d", p, MaxDegree)
		}
		dual, err := phi.Dual(ctx)
		if err != nil {
			return nil, err
		}
		h, err := newGroup(ctx, phi.Codomain, p)
		if err != nil {
			return nil, err
		}
		if h.Dual, err = newGroup(ctx, phi.Domain, p); err != nil {
			return nil, err
		}
		h.Isogeny, h.Dual.Isogeny, h.Dual.Dual = phi, dual, h
		h.Primes = arith.Union(h.Primes, h.Dual.Primes)
		h.Dual.Primes = h.Primes
		for _, side := range []*Group{h, h.Dual} {
			if err := side.addKernel(ctx); err != nil {
				return nil, err
			}
		}
		_, err = groupSlot.Get(&dual.Memo, func() (*Group, error) { return h.Dual, nil })
		return h, err
	})
}

// addKernel adds the field of a generator of the kernel of the dual.
func (h *Group) addKernel(ctx context.Context) error {
	find := h.kernelOverK
	if h.OverQ() {
		find = h.kernelOverQ
	}
	o, s, err := find(ctx)
	if err != nil {
		return err
	}
	h.ring.Field = o.Field()
	h.addFactor(o, s, h.ring.Gen())
	if h.OverQ() {
		return h.findSigma(ctx)
	}
	return nil
}

func (h *Group) kernelOverQ(ctx context.Context) (*nf.Order, ec.Point, error) {
	k, s, err := kernelField(ctx, h.Dual.Isogeny, h.Isogeny)
	if err != nil {
		return nil, s, err
	}
	o, err := k.MaximalOrder(ctx, h.Isogeny.Domain.Primes)
	return o, h.Model.Apply(s), err
}

// kernelOverK serves for degrees 2 and 3, where the x of S lies in K, and its y in a quadratic extension.
func (h *Group) kernelOverK(ctx context.Context) (o *nf.Order, s ec.Point, err error) {
	e, k := h.Curve(), h.BaseField()
	x := h.Dual.Isogeny.Kernel[0].Neg().Sub(h.Model.R).Div(h.Model.U.Square())
	square := e.Cubic().Eval(x)
	ordinate, ok, err := k.Root(ctx, square, 2)
	if err != nil {
		return nil, s, err
	} else if ok {
		return h.Base, e.WithOrdinate(x, ordinate), nil
	}
	radicand := nf.Int(-3)
	factor, ok, err := k.Root(ctx, square.Div(radicand), 2)
	if err == nil && !ok {
		if radicand, err = h.Base.Shrink(ctx, square, 2, h.Primes); err == nil {
			factor, _, err = k.Root(ctx, square.Div(radicand), 2)
		}
	}
	if err != nil {
		return nil, s, err
	}
	if o, err = h.Radical(ctx, h.Base, 2, radicand, "r"); err != nil {
		return nil, s, err
	}
	return o, e.WithOrdinate(x, o.Field().Gen().Mul(factor)), nil
}

var radicalSlot lazy.Slots[string, *nf.Order]

// Radical returns the integers of the field of an n-th root of an integer that is no n-th power. They are
// kept with the order below, since many curves share them, and with them their class group.
func (h *Group) Radical(ctx context.Context, o *nf.Order, n int, a nf.Elem, name string) (*nf.Order, error) {
	return radicalSlot.Get(&o.Memo, fmt.Sprint(n, name, a), func() (*nf.Order, error) {
		k := o.Field()
		if n*k.Dim() > nf.MaxDegree {
			return nil, fault.New(fault.Limit, "this needs a field of degree %d, and the limit is %d", n*k.Dim(), nf.MaxDegree)
		}
		primes, err := o.SupportOf(ctx, h.Curve().Primes, a, nf.Int(n))
		if err != nil {
			return nil, err
		}
		l := nf.Radical(k, n, a, k.FreshName(name))
		return o.Extension(ctx, l, l.Gen(), primes)
	})
}

var normalSlot lazy.Slot[ec.Isomorphism]

// Normal returns, for an isogeny of degree 2, the isomorphism from Curve to a model y^2 = x(x^2 + ax + b)
// with S = (0, 0), which over Q is integral. There the class of a point is that of its x.
func (h *Group) Normal() ec.Isomorphism {
	m, _ := normalSlot.Get(&h.Memo, func() (ec.Isomorphism, error) {
		e := h.Curve()
		m := e.Change(nf.Int(1), h.S.X, e.A1.Over(-2), h.S.Y)
		if h.OverQ() && (!m.To.A2.IsInt() || !m.To.A4.IsInt()) {
			m = e.Change(nf.Frac(1, 2), m.R, m.S, m.T)
		}
		return m, nil
	})
	return m
}

// Quartic returns, for an isogeny of degree 2, the covering y^2 = d x^4 + a x^2 z^2 + (b/d) z^4 of the class d, with
// its map to the codomain. Exchanging x and z gives the curve C_d of Aggarwal, section 7.
func (c Class) Quartic() *quartic.Quartic {
	normal := c.Group.Normal()
	q := quartic.OfTwoIsogeny(normal.To, c.Rep())
	q.Map = q.Map.Back(normal).Back(c.Group.Model)
	return q
}

// RealPoint returns the x of a real point of the Normal model over Q, not of order 2, that has the given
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
