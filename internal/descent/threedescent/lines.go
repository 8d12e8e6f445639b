package threedescent

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/descent/selmer"
)

// lines is the eight lines that meet the curve in three affine points of order 3, for a curve without a
// 3-isogeny. The tangents at the three points have slopes u whose sum is -v, where v/sqrt(-3) is the
// slope at a fourth point. Dividing slopePolynomial by u^2 + v^2/3 and splitting what is left shows that
// they are the roots of u^3 + v u^2 + (v^2/3) u + 3 c4/v.
type lines struct {
	fields []*nf.Absolute // of v, one for each orbit of lines
	slopes []nf.Elem      // u, in a cubic algebra over each
	points []*nf.Absolute // the fields of the orbits of points, presented by u
}

var linesSlot lazy.Slot[lines]

func (h *Cohomology) lines(ctx context.Context) (lines, error) {
	return linesSlot.Get(&h.Memo, func() (l lines, err error) {
		e := h.Curve()
		factors, err := nf.Q.Factor(ctx, slopePolynomial(e.C4.Times(9), e.C6.Times(-27)))
		if err != nil {
			return l, err
		}
		for _, factor := range factors {
			k := nf.Extend(nf.Q, factor.Poly, "v")
			field, err := k.Absolute(ctx)
			if err != nil {
				return l, err
			}
			v := k.Gen()
			above := nf.Extend(k, nf.Poly{e.C4.Times(3).Div(v), v.Square().Over(3), v, nf.Int(1)}, "u")
			l.fields, l.slopes = append(l.fields, field), append(l.slopes, above.Gen())
		}
		for _, o := range h.Orbits {
			field, err := o.Field().AbsoluteBy(ctx, o.slope())
			if err != nil {
				return l, err
			}
			l.points = append(l.points, field)
		}
		return l, nil
	})
}

// homomorphisms returns a basis of the exponents for which a product of functions on the orbits is a
// class: its product along each line is a cube, and so is that over all eight points. For the odd part of
// a function the first says that it is a homomorphism; on the even part the two leave only 1.
func (h *Cohomology) homomorphisms(ctx context.Context, functions []Class) (fp.Matrix, error) {
	if len(functions) == 0 {
		return nil, nil
	}
	l, err := h.lines(ctx)
	if err != nil {
		return nil, err
	}
	rationals, err := nf.Q.Absolute(ctx)
	if err != nil {
		return nil, err
	}
	return selmer.Relations(ctx, F3, append([]*nf.Absolute{rationals}, l.fields...), seq.Map(functions, func(c Class) []nf.Elem {
		alpha := l.interpolate(c)
		products := []nf.Elem{nf.Product(seq.Map(c.Rep, nf.Elem.Norm)...)}
		for _, u := range l.slopes {
			products = append(products, alpha.Eval(u).In(u.Field()).Norm())
		}
		return products
	}))
}

// interpolate writes a function as one polynomial in the slope.
func (l lines) interpolate(c Class) nf.Poly {
	var sum nf.Poly
	for k, o := range c.H.Orbits {
		other := nf.Ints(1)
		if len(c.Rep) == 2 {
			other = nf.PolyOf(l.points[1-k].T)
		}
		sum = sum.Add(other.Mul(nf.PolyOf(l.points[k].Vector(c.Rep[k].Div(other.Eval(o.slope()))))))
	}
	return sum
}
