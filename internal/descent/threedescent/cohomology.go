// Package threedescent is full 3-descent over Q: the 3-Selmer group, its elements as plane cubics, and the
// Cassels-Tate pairing that they allow. It follows Cremona, Fisher, O'Neil, Simon and Stoll, Explicit
// n-descent III (CFOSS), and chapter 7 of van Beek.
package threedescent

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/lift"
	"desc/internal/descent/selmer"
)

// F3 is the field of coordinates.
const F3 = fp.Field(3)

// Cohomology is H^1(Q, E[3]). A class is a Galois-equivariant function alpha on the points of order 3,
// modulo cubes of such functions, that is a homomorphism modulo cubes (CFOSS 2.3). A point P of E maps
// to the function T -> f_T(P), where f_T is the tangent at T.
//
// A class is kept by its values on the first orbits. Without a 3-isogeny these are all the orbits; with
// one they are those of the basis S, T of the fibre, so that a class is a lift.Pair.
type Cohomology struct {
	Model  ec.Isomorphism // from E to its minimal model, on which the orbits lie
	Fibre  *lift.Fibre    // nil without a 3-isogeny
	Orbits []*Orbit
	Primes []*big.Int // 3 and the bad primes
	Memo   lazy.Memo

	derived [][2]int // each later orbit is that of iS + jT
}

// Orbit is a Galois orbit of points of order 3, as one point over the field that it generates.
type Orbit struct {
	*nf.Order
	T       ec.Point
	Y       nf.Elem // 2y + a1 x + a3
	Tangent ec.Function

	traces lazy.Value[coordinates]
}

var cohomologySlot lazy.Slot[*Cohomology]

// CohomologyOf returns H^1(Q, E[3]), presented through the first 3-isogeny if there is one.
func CohomologyOf(ctx context.Context, e *ec.Curve) (*Cohomology, error) {
	return cohomologySlot.Get(&e.Memo, func() (*Cohomology, error) {
		isogenies, err := e.Isogenies(ctx, 3)
		if err != nil {
			return nil, err
		}
		if len(isogenies) == 0 {
			return irreducible(ctx, e)
		}
		h, err := cohom.OfIsogeny(ctx, isogenies[0])
		if err != nil {
			return nil, err
		}
		f, err := lift.FibreOf(ctx, h.Dual)
		if err != nil {
			return nil, err
		}
		return OfFibre(ctx, f)
	})
}

func irreducible(ctx context.Context, e *ec.Curve) (*Cohomology, error) {
	model, err := e.Minimal(ctx)
	if err != nil {
		return nil, err
	}
	bad, err := e.BadPrimes(ctx)
	if err != nil {
		return nil, err
	}
	h := &Cohomology{Model: model, Primes: arith.Union(bad, []*big.Int{arith.Int(3)})}
	e = h.Curve()
	factors, err := nf.Q.Factor(ctx, slopePolynomial(e.C4, e.C6))
	if err != nil {
		return nil, err
	}
	for i, factor := range factors {
		order, u, err := slopeField(ctx, e, factor.Poly, []string{"u", "v"}[i])
		if err != nil {
			return nil, err
		}
		h.addOrbit(order, e.WithOrdinate(u.Square().Sub(e.B2).Over(12), u.Pow(4).Sub(e.C4).Div(u.Times(24))))
	}
	return h, nil
}

// slopeField returns the integers of the field of a slope, and the slope. Its discriminant has only the
// primes of 6, c4 and the curve's.
func slopeField(ctx context.Context, e *ec.Curve, f nf.Poly, name string) (*nf.Order, nf.Elem, error) {
	primes, err := e.Primes.Support(ctx, arith.Int(6), e.C4.Num(), e.Disc.Num())
	if err != nil {
		return nil, nf.Elem{}, err
	}
	return nf.SimplifiedOrder(ctx, f, primes, name)
}

// OfFibre returns H^1(Q, E[3]) in the presentation of a fibre of degree 3.
func OfFibre(ctx context.Context, f *lift.Fibre) (*Cohomology, error) {
	return cohomologySlot.Get(&f.Memo, func() (*Cohomology, error) {
		h := &Cohomology{Model: f.H.Model, Fibre: f, Primes: f.H.Primes}
		e, t := h.Curve(), f.T.Map(f.Restrict)
		atT, err := f.MaximalOrder(ctx)
		if err != nil {
			return nil, err
		}
		h.addOrbit(f.H.Order, f.H.S)
		h.addOrbit(atT, t)
		derive := func(order *nf.Order, i, j int, p ec.Point) {
			h.derived = append(h.derived, [2]int{i, j})
			h.addOrbit(order, p)
		}
		if f.H.Field() == nf.Q {
			derive(f.H.Order, -1, 0, e.Neg(f.H.S))
		}
		if f.H.Dual.Field() == nf.Q {
			derive(atT, 0, -1, e.Neg(t))
		}
		if f.Splits() {
			derive(f.N, 1, 1, e.Add(t, f.S))
		}
		switch {
		case !f.Splits():
		case f.H.Field() == nf.Q:
			derive(f.N, -1, 1, e.Add(t, e.Neg(f.S)))
		case f.H.Dual.Field() == nf.Q:
			derive(f.N, -1, -1, e.Neg(e.Add(t, f.S)))
		}
		return h, nil
	})
}

func (h *Cohomology) addOrbit(order *nf.Order, t ec.Point) {
	e := h.Curve()
	t = t.Map(func(c nf.Elem) nf.Elem { return c.In(order.Field()) })
	h.Orbits = append(h.Orbits, &Orbit{Order: order, T: t, Y: e.Ordinate(t), Tangent: e.TorsionFunction(t, 3)})
}

// slope returns dY/dx at the point.
func (o *Orbit) slope() nf.Elem { return o.Tangent.U.Coeff(1).Times(-2) }

// Curve returns the minimal model.
func (h *Cohomology) Curve() *ec.Curve { return h.Model.To }

// Generators returns the orbits on which a class is kept.
func (h *Cohomology) Generators() []*Orbit { return h.Orbits[:len(h.Orbits)-len(h.derived)] }

// Algebra returns the fields of the generating orbits.
func (h *Cohomology) Algebra() selmer.Algebra {
	return selmer.Algebra{P: F3, Orders: seq.Map(h.Generators(), func(o *Orbit) *nf.Order { return o.Order })}
}

// Equal reports whether the groups have the same minimal model and the same presentation, so that their
// classes can be compared.
func (h *Cohomology) Equal(g *Cohomology) bool {
	return h == g || h.Curve().Equal(g.Curve()) && slices.EqualFunc(h.Generators(), g.Generators(), func(a, b *Orbit) bool {
		return a.Field().Equal(b.Field()) && a.T.Equal(b.T)
	})
}

// Ambient writes the group of classes in which this one lies.
func (h *Cohomology) Ambient() string {
	var groups, relations []string
	for _, o := range h.Generators() {
		k := o.Field()
		groups = append(groups, k.String()+"*/"+k.String()+"*^3")
		if k != nf.Q {
			relations = append(relations, k.Relations())
		}
	}
	return strings.Join(groups, " x ") + ", where " + strings.Join(relations, "; ")
}
