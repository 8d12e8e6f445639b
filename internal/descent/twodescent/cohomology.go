// Package twodescent is descent by multiplication by 2 over Q: the 2-Selmer group, its classes as quartics,
// and the Cassels-Tate pairing on it.
package twodescent

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/descent/cubicdescent"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/quadnorm"
)

// F2 is the field over which the Selmer group is a vector space.
const F2 = fp.Field(2)

// Cohomology is H^1(Q, E[2]): the classes of square norm in L*/L*^2, where L = Q[t]/(f) and the roots of
// the monic cubic f are the x of the points of order 2. A point maps to x - t.
//
// The work is done on the minimal model, where that x is called theta, and in the fields of which L is
// the product. A change of model multiplies x - t by a square.
type Cohomology struct {
	Curve  *ec.Curve
	L      *nf.Etale
	Primes []*big.Int // 2 and the bad primes

	model      ec.Isomorphism                     // to the minimal model
	fields     []field                            // by rising degree
	cubic      *cubicdescent.Field                // nil if there is a point of order 2
	conditions lazy.Map[string, selmer.Condition] // by place
}

// A field is a factor of L, presented by a small polynomial.
type field struct {
	*nf.Order
	factor   nf.Poly // of f
	t, theta nf.Elem
	// weight is 1/F'(theta), where F is the monic cubic of the minimal model. For an element of L written as
	// a quadratic in theta, the traces of its products with weight add up to the coefficient of theta^2.
	weight  nf.Elem
	support *lazy.Value[[]nf.Prime] // the ideals above Primes
}

var cohomologySlot lazy.Slot[*Cohomology]

// CohomologyOf returns H^1(Q, E[2]). It factors the discriminant, and computes no class group.
func CohomologyOf(ctx context.Context, e *ec.Curve) (*Cohomology, error) {
	return cohomologySlot.Get(&e.Memo, func() (*Cohomology, error) {
		model, err := e.Minimal(ctx)
		if err != nil {
			return nil, err
		}
		bad, err := e.BadPrimes(ctx)
		if err != nil {
			return nil, err
		}
		f := e.Cubic().Monic()
		h := &Cohomology{Curve: e, Primes: arith.Union(bad, []*big.Int{arith.Int(2)}), model: model}
		if h.cubic, err = cubicdescent.Of(ctx, e); err != nil {
			return nil, err
		}
		factors, err := nf.Q.Factor(ctx, f)
		if err != nil {
			return nil, err
		}
		for _, factor := range factors {
			k, err := h.newField(ctx, factor.Poly)
			if err != nil {
				return nil, err
			}
			h.fields = append(h.fields, k)
		}
		h.L = nf.NewEtale(f, "t", nf.Each(h.fields, func(k field) nf.Elem { return k.t }))
		return h, nil
	})
}

func (h *Cohomology) newField(ctx context.Context, factor nf.Poly) (k field, err error) {
	// t = u^2 theta + r, and 4 theta is an algebraic integer.
	line := nf.Poly{h.model.R, h.model.U.Square().Over(4)}
	order, root, err := fieldOfRoot(ctx, factor.Compose(line).Monic(), h.Primes, h.Curve.Primes)
	if err != nil {
		return k, err
	}
	k = field{Order: order, factor: factor, t: line.Eval(root), theta: root.Over(4), support: new(lazy.Value[[]nf.Prime])}
	k.weight = h.model.To.Cubic().Monic().Derivative().Eval(k.theta).Inv()
	return k, nil
}

// fieldOfRoot returns the integers of the field of a monic irreducible f over Z, and a root of f. The primes
// include 2 and those of its discriminant. A quadratic field is that of the root of a squarefree integer.
func fieldOfRoot(ctx context.Context, f nf.Poly, primes []*big.Int, known *arith.Primes) (*nf.Order, nf.Elem, error) {
	switch f.Degree() {
	case 1:
		order, err := nf.Q.MaximalOrder(ctx, known)
		return order, f[0].Neg(), err
	case 2:
		d, root, _ := quadnorm.Squarefree(f[1].Square().Sub(f[0].Times(4)), primes)
		k := nf.Radical(nf.Q, 2, d, "r")
		order, err := k.OrderAt(ctx, primes)
		return order, k.Gen().Mul(root).Sub(f[1]).Over(2), err
	}
	return nf.SimplifiedOrder(ctx, f, primes, "r")
}

// Torsion returns the dimension of E[2](Q).
func (h *Cohomology) Torsion() int { return len(h.fields) - 1 }

// Algebra returns the fields of which L is the product.
func (h *Cohomology) Algebra() selmer.Algebra {
	return selmer.Algebra{P: F2, Orders: nf.Each(h.fields, func(k field) *nf.Order { return k.Order })}
}

// Ambient writes the group of classes in which this one lies.
func (h *Cohomology) Ambient() string { return "L*/L*^2, where L = Q[t] with " + h.L.Relations() }

func (k field) trace(a nf.Elem) nf.Elem { return a.In(k.Field()).AbsoluteTrace() }

// connect returns x - theta, for the x of a point of the minimal model. At a point of order 2 that vanishes in
// one field, where the square norm puts F'(theta) in its place.
func (h *Cohomology) connect(x nf.Elem) selmer.Element {
	return nf.Each(h.fields, func(k field) nf.Elem {
		if a := x.Sub(k.theta); !a.IsZero() {
			return a
		}
		return k.weight
	})
}

// Connect represents the class of a rational point.
func (h *Cohomology) Connect(p ec.Point) selmer.Element {
	if p.IsZero() {
		return h.Algebra().Product(nil, nil)
	}
	x := h.model.Apply(p).X
	// A square makes it an integer, whose roots are the quicker to find.
	scale := nf.Big(x.Den()).Times(2).Square()
	return nf.Each(h.connect(x), scale.Mul)
}

// ideals returns the prime ideals of a field above Primes and above the others given.
func (h *Cohomology) ideals(ctx context.Context, k field, others []*big.Int) ([]nf.Prime, error) {
	if len(others) > 0 {
		return k.PrimesAbove(ctx, arith.Union(h.Primes, others)...)
	}
	return k.support.Get(func() ([]nf.Prime, error) { return k.PrimesAbove(ctx, h.Primes...) })
}
