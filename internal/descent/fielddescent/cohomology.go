// Package fielddescent is descent over a number field K: by multiplication by 2, and by isogenies of degree 2 and 3.
//
// All three have one shape. The curve has points S of prime order p over a few fields L that extend K. The function
// with divisor p(S) - p(O) maps the points over K to the product of the L*/L*^p, and the cohomology group is a subgroup
// of that product. For multiplication by 2 the S are all the points of order 2. For an isogeny onto the curve, S
// generates the kernel of the dual.
package fielddescent

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
)

// Cohomology is H^1(K, E[2]), or H^1(K, E[phi]) for an isogeny phi: E -> F.
type Cohomology struct {
	Curve   *ec.Curve   // whose points it receives: E for E[2], and F for an isogeny
	Isogeny *ec.Isogeny // nil for E[2]
	Dual    *Cohomology // that of the dual isogeny
	P       fp.Field
	Ring    *nf.Field  // the product of the fields L, in which representatives are written
	Order   *nf.Order  // the integers of K
	Primes  []*big.Int // p, and those below the places at which a model is singular
	Memo    lazy.Memo

	model  ec.Isomorphism // from Curve to its NearMinimal model, on which the work is done
	fields []field
	locals lazy.Map[string, *Local]
}

// A field is one of the L, with its point S on the small model.
type field struct {
	*nf.Order
	s        ec.Point
	function ec.Function
	gen      nf.Elem    // the image of the generator of Ring
	support  []nf.Prime // the prime ideals above Primes
}

var cohomologySlot lazy.Slot[*Cohomology]

func newCohomology(ctx context.Context, e *ec.Curve, p int) (h *Cohomology, err error) {
	h = &Cohomology{Curve: e, P: fp.Field(p), Ring: e.Field()}
	if h.Order, err = e.Integers(ctx); err != nil {
		return nil, err
	}
	if h.model, err = e.NearMinimal(ctx); err != nil {
		return nil, err
	}
	bad, err := e.Support(ctx)
	h.Primes = arith.Union(bad, []*big.Int{arith.Int(p)})
	return h, err
}

// addField adds the field of a point s of the small model.
func (h *Cohomology) addField(ctx context.Context, o *nf.Order, s ec.Point, gen nf.Elem) error {
	support, err := o.PrimesAbove(ctx, h.Primes...)
	h.fields = append(h.fields, field{o, s, h.model.To.TorsionFunction(s, int(h.P)), gen, support})
	return err
}

// OfTwo returns H^1(K, E[2]): the classes of square norm in the algebra K[t]/(f), where the roots of the monic
// cubic f are the x of the points of order 2. A point maps to x - t. It computes no class group.
func OfTwo(ctx context.Context, e *ec.Curve) (*Cohomology, error) {
	return cohomologySlot.Get(&e.Memo, func() (*Cohomology, error) {
		k := e.Field()
		if 3*k.Dim() > nf.MaxDegree {
			return nil, fault.New(fault.Limit, "a 2-descent over %s needs an algebra of degree %d, and the limit is %d", k, 3*k.Dim(), nf.MaxDegree)
		}
		h, err := newCohomology(ctx, e, 2)
		if err != nil {
			return nil, err
		}
		name := k.FreshName("t")
		h.Ring = nf.Extend(k, e.Cubic(), name)
		factors, err := k.Factor(ctx, e.Cubic())
		for _, factor := range factors {
			o, root := h.Order, factor.Poly[0].Neg().In(k)
			if n := factor.Poly.Degree(); n == 3 {
				root = h.Ring.Gen()
			} else if n == 2 {
				root = nf.Extend(k, factor.Poly, name).Gen()
			}
			s := h.model.Apply(e.WithOrdinate(root, nf.Int(0)))
			if factor.Poly.Degree() > 1 { // on an integral model, 4x is integral at a point of order 2
				if o, err = o.Extension(ctx, root.Field(), s.X.Times(4), h.Primes); err != nil {
					return nil, err
				}
			}
			if err := h.addField(ctx, o, s, root); err != nil {
				return nil, err
			}
		}
		return h, err
	})
}

// OfIsogeny returns H^1(K, E[phi]), and with it the group of the dual. For degree 2 that is K*/K*^2. For degree 3,
// let S lie over M, which is K or a quadratic extension. Then it is K*/K*^3, or the classes of M*/M*^3 whose norm is a cube.
func OfIsogeny(ctx context.Context, phi *ec.Isogeny) (*Cohomology, error) {
	return cohomologySlot.Get(&phi.Memo, func() (*Cohomology, error) {
		if phi.Degree > 3 {
			return nil, fault.New(fault.Unsupported, "descent by an isogeny of degree %d works only over Q; over %s the degree must be 2 or 3", phi.Degree, phi.Domain.Field())
		}
		dual, err := phi.Dual(ctx)
		if err != nil {
			return nil, err
		}
		h, err := newCohomology(ctx, phi.Codomain, phi.Degree)
		if err != nil {
			return nil, err
		}
		if h.Dual, err = newCohomology(ctx, phi.Domain, phi.Degree); err != nil {
			return nil, err
		}
		h.Isogeny, h.Dual.Isogeny, h.Dual.Dual = phi, dual, h
		h.Primes = arith.Union(h.Primes, h.Dual.Primes)
		h.Dual.Primes = h.Primes
		for _, side := range []*Cohomology{h, h.Dual} {
			if err := side.addKernel(ctx); err != nil {
				return nil, err
			}
		}
		_, err = cohomologySlot.Get(&dual.Memo, func() (*Cohomology, error) { return h.Dual, nil })
		return h, err
	})
}

// addKernel adds the field of a generator of the kernel of the dual.
func (h *Cohomology) addKernel(ctx context.Context) error {
	e, k := h.model.To, h.Ring
	x := h.Dual.Isogeny.Kernel[0].Neg().Sub(h.model.R).Div(h.model.U.Square())
	square := e.Cubic().Eval(x)
	if ordinate, ok, err := k.Root(ctx, square, 2); err != nil {
		return err
	} else if ok {
		return h.addField(ctx, h.Order, e.WithOrdinate(x, ordinate), k.Gen())
	}
	radicand := nf.Int(-3)
	if _, ok, err := k.Root(ctx, square.Div(radicand), 2); err != nil {
		return err
	} else if !ok {
		if radicand, err = h.shrink(ctx, square, 2); err != nil {
			return err
		}
	}
	o, err := h.radical(ctx, h.Order, 2, radicand, "r")
	if err != nil {
		return err
	}
	factor, _, err := k.Root(ctx, square.Div(radicand), 2)
	if err != nil {
		return err
	}
	h.Ring = o.Field()
	return h.addField(ctx, o, e.WithOrdinate(x, h.Ring.Gen().Mul(factor)), h.Ring.Gen())
}

// shrink returns a small integer in the class modulo n-th powers of an element of K that is unramified outside Primes.
func (h *Cohomology) shrink(ctx context.Context, x nf.Elem, n int) (nf.Elem, error) {
	support, err := h.Order.PrimesAbove(ctx, h.Primes...)
	if err != nil {
		return x, err
	}
	small, ok, err := h.Order.ReduceModPowers(ctx, x, n, support)
	if !ok && err == nil {
		err = fault.New(fault.Internal, "the torsion of %s is ramified at a good prime", h.Curve)
	}
	return small.Lowest(), err
}

var radicalSlot lazy.Slots[string, *nf.Order]

// radical returns the integers of the field of an n-th root of an integer that is no n-th power. They are kept with
// the order below, since many curves share them, and with them their class group.
func (h *Cohomology) radical(ctx context.Context, o *nf.Order, n int, a nf.Elem, name string) (*nf.Order, error) {
	return radicalSlot.Get(&o.Memo, fmt.Sprint(n, name, a), func() (*nf.Order, error) {
		k := o.Field()
		if n*k.Dim() > nf.MaxDegree {
			return nil, fault.New(fault.Limit, "this needs a field of degree %d, and the limit is %d", n*k.Dim(), nf.MaxDegree)
		}
		primes, err := o.SupportOf(ctx, h.Curve.Primes, a, nf.Int(n))
		if err != nil {
			return nil, err
		}
		l := nf.Radical(k, n, a, k.FreshName(name))
		return o.Extension(ctx, l, l.Gen(), primes)
	})
}

// Algebra returns the fields L.
func (h *Cohomology) Algebra() selmer.Algebra {
	return selmer.Algebra{P: h.P, Orders: nf.Each(h.fields, func(l field) *nf.Order { return l.Order })}
}

// Field returns K.
func (h *Cohomology) Field() *nf.Field { return h.Curve.Field() }

// Places returns the real places of K, and those above Primes.
func (h *Cohomology) Places(ctx context.Context) ([]local.Place, error) {
	return local.Of(ctx, h.Order, h.Primes)
}

// Name writes the group.
func (h *Cohomology) Name() string {
	if h.Isogeny == nil {
		return fmt.Sprintf("H^1(%s, E[2])", h.Field())
	}
	return fmt.Sprintf("H^1(%s, E[phi])", h.Field())
}

// Ambient writes the group of classes in which this one lies.
func (h *Cohomology) Ambient() string {
	if h.Isogeny == nil {
		return fmt.Sprintf("L*/L*^2, where L = %s[%s] with %s", h.Field(), h.Ring.Name(), h.Ring.Relations())
	}
	return fmt.Sprintf("%s*/%[1]s*^%d, where %s", h.Ring, h.P, h.Ring.Relations())
}

// Equal reports whether the groups belong to the same curve or isogeny.
func (h *Cohomology) Equal(g *Cohomology) bool {
	if h.Isogeny == nil || g.Isogeny == nil {
		return h.Isogeny == g.Isogeny && h.Curve.Equal(g.Curve)
	}
	return h.Isogeny.Equal(g.Isogeny)
}

// Connect represents the class of a point over K.
func (h *Cohomology) Connect(p ec.Point) selmer.Element {
	p = h.model.Apply(p)
	return nf.Each(h.fields, func(l field) nf.Elem { return h.model.To.Connect(l.function, l.s, p).In(l.Field()) })
}

// KernelDim returns the dimension of E[2](K), or of E[phi](K).
func (h *Cohomology) KernelDim() int {
	switch {
	case h.Isogeny == nil:
		return len(h.fields) - 1
	case h.Dual.Ring.Equal(h.Field()):
		return 1
	}
	return 0
}

// hasNormCondition reports whether the group is the kernel of the norm to K, and not all the classes.
func (h *Cohomology) hasNormCondition() bool { return !h.Ring.Equal(h.Field()) }

// norm returns the norm of an element to K.
func (h *Cohomology) norm(x selmer.Element) nf.Elem {
	x = slices.Clone(x)
	for i, l := range h.fields {
		if l.Order != h.Order {
			x[i] = x[i].In(l.Field()).Norm()
		}
	}
	return nf.Product(x...)
}

// trace returns the trace to K of an element of a field.
func (h *Cohomology) trace(l field, x nf.Elem) nf.Elem {
	if l.Order == h.Order {
		return x
	}
	return x.In(l.Field()).Trace()
}
