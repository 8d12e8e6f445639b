package cohom

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
)

// OfTwo returns H^1(K, E[2]): the classes of square norm in the algebra K[t]/(f), where the roots of the monic
// cubic f are the x of the points of order 2. A point maps to x - t, and a change of model multiplies that by a
// square. It factors the discriminant, and computes no class group.
func OfTwo(ctx context.Context, e *ec.Curve) (*Group, error) {
	return groupSlot.Get(&e.Memo, func() (*Group, error) {
		k := e.Field()
		if 3*k.Dim() > nf.MaxDegree {
			return nil, fault.New(fault.Limit, "a 2-descent over %s needs an algebra of degree %d, and the limit is %d",
				k, 3*k.Dim(), nf.MaxDegree)
		}
		h, err := newGroup(ctx, e, 2)
		if err != nil {
			return nil, err
		}
		h.ring = nf.Extend(k, e.Cubic().Monic(), k.FreshName("t"))
		factors, err := k.Factor(ctx, e.Cubic())
		if err != nil {
			return nil, err
		}
		for _, factor := range factors {
			o, root, err := h.fieldOfRoot(ctx, factor.Poly)
			if err != nil {
				return nil, err
			}
			h.addFactor(o, h.Model.Apply(e.WithOrdinate(root, nf.Int(0))), root)
		}
		return h, nil
	})
}

// fieldOfRoot returns a root t of a monic irreducible factor of the cubic, and the integers of its field.
// On the small model the point has the abscissa theta = (t - r)/u^2, and 4 theta is an algebraic integer.
func (h *Group) fieldOfRoot(ctx context.Context, factor nf.Poly) (o *nf.Order, t nf.Elem, err error) {
	switch factor.Degree() {
	case 1:
		return h.Base, factor[0].Neg().In(h.BaseField()), nil
	case 2:
		t = nf.Extend(h.BaseField(), factor, h.ring.Name()).Gen()
	default:
		t = h.ring.Gen()
	}
	o, err = h.Base.Extension(ctx, t.Field(), t.Sub(h.Model.R).Div(h.Model.U.Square()).Times(4), h.Primes)
	return o, t, err
}

// Coefficient serves for E[2]. It takes a polynomial over the algebra by its image in each field, and writes it in
// powers of theta, the x of the point S on the small model. It returns the coefficient of theta^n.
func (h *Group) Coefficient(parts []nf.Poly, n int) (sum nf.Poly) {
	for i, l := range h.Factors {
		sum = sum.Add(nf.Each(parts[i].Scale(h.Weight(l, n)), l.Trace))
	}
	return sum
}

// Weight returns the element whose products have the coefficient of theta^n for their trace. For n = 2 it is
// 1/F'(theta), where F is the monic cubic of the small model.
func (h *Group) Weight(l *Factor, n int) nf.Elem {
	dual, _ := l.dual.Get(func() (nf.Poly, error) { return lagrange(h.Curve().Cubic(), l.S.X), nil })
	return dual[n]
}
