package cohom

import (
	"context"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cubicdescent"
	"desc/internal/descent/selmer"
	"desc/internal/model/quartic"
	"desc/internal/numbers/quadnorm"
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
		h.ring.Field = nf.Extend(k, e.Cubic().Monic(), k.FreshName("t"))
		if h.OverQ() {
			if h.Cubic, err = cubicdescent.Of(ctx, e); err != nil {
				return nil, err
			}
		}
		factors, err := k.Factor(ctx, h.ring.Modulus())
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
// Over Q that field is presented by a small polynomial, which for degree 2 is r^2 - d with d squarefree.
func (h *Group) fieldOfRoot(ctx context.Context, factor nf.Poly) (*nf.Order, nf.Elem, error) {
	if factor.Degree() == 1 {
		return h.Base, factor[0].Neg().In(h.BaseField()), nil
	}
	// With theta for the x on the small model, t = u^2 theta + r, and y = 4 theta is an algebraic integer.
	line := nf.Poly{h.Model.R, h.Model.U.Square().Over(4)}
	if !h.OverQ() {
		t := h.ring.Gen()
		if factor.Degree() == 2 {
			t = nf.Extend(h.BaseField(), factor, h.ring.Name()).Gen()
		}
		o, err := h.Base.Extension(ctx, t.Field(), t.Sub(line[0]).Div(line[1]), h.Primes)
		return o, t, err
	}
	f := factor.Compose(line).Monic()
	if f.Degree() == 3 {
		o, y, err := nf.SimplifiedOrder(ctx, f, h.Primes, "r")
		if err != nil {
			return nil, y, err
		}
		return o, line.Eval(y), nil
	}
	d, root, _ := quadnorm.Squarefree(f[1].Square().Sub(f[0].Times(4)), h.Primes)
	k := nf.Radical(nf.Q, 2, d, "r")
	o, err := k.OrderAt(ctx, h.Primes)
	return o, line.Eval(k.Gen().Mul(root).Sub(f[1]).Over(2)), err
}

// Coefficient serves for E[2]. It takes a polynomial over the algebra by its image in each field, and writes it in
// powers of theta, the x of the point S on the small model. It returns the coefficient of theta^n.
func (h *Group) Coefficient(parts []nf.Poly, n int) (sum nf.Poly) {
	for i, l := range h.Factors {
		sum = sum.Add(seq.Map(parts[i].Scale(h.Weight(l, n)), l.Trace))
	}
	return sum
}

// Weight returns the element whose products have the coefficient of theta^n for their trace. For n = 2 it is
// 1/F'(theta), where F is the monic cubic of the small model.
func (h *Group) Weight(l *Factor, n int) nf.Elem {
	dual, _ := l.dual.Get(func() (nf.Poly, error) { return nf.Lagrange(h.Curve().Cubic(), l.S.X), nil })
	return dual[n]
}

// A Mark is a 2-covering y^2 = g with a base point on its line. If the covering maps to x = X/g, then in each
// field the form X - t g is the class of the covering times the square of a quadratic.
type Mark struct {
	Value nf.Elem        // of g at the base point, which is not 0
	Class selmer.Element // the values of the forms there
	Roots []nf.Poly      // the quadratics whose squares are the forms over those values
}

// MarkOf takes the first base point that serves, from 0 up.
func (h *Group) MarkOf(q *quartic.Quartic) (m Mark) {
	g, ratio := q.G, q.Map.X
	numerator := ratio.Num.Scale(g[g.Degree()].Div(ratio.Den[g.Degree()]))
	scale := h.Model.U.Pow(-2)
	forms := seq.Map(h.Factors, func(l *Factor) nf.Poly { return numerator.Sub(g.Scale(l.Root)).Scale(scale) })
	x, one := nf.Int(0), nf.Int(1)
	for ; ; x = x.Add(one) {
		m.Value, m.Class = g.Eval(x), seq.Map(forms, func(f nf.Poly) nf.Elem { return f.Eval(x) })
		if !m.Value.IsZero() && !slices.ContainsFunc(m.Class, nf.Elem.IsZero) {
			break
		}
	}
	// Each quadratic is the start of the series for the square root, about the base point.
	for i, form := range forms {
		series := form.Compose(nf.Poly{x, one}).Scale(m.Class[i].Inv())
		half := series.Coeff(1).Over(2)
		root := nf.Poly{one, half, series.Coeff(2).Sub(half.Square()).Over(2)}
		m.Roots = append(m.Roots, root.Compose(nf.Poly{x.Neg(), one}))
	}
	return m
}
