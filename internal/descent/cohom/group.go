// Package cohom is the Galois cohomology of the kernel of an isogeny, inside the multiplicative group
// of a number field (van Beek 2.3), globally and at each prime.
package cohom

import (
	"context"
	"fmt"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
)

// MaxDegree is the largest degree of an isogeny whose cohomology is computed.
const MaxDegree = 13

// Group is H^1(Q, E[phi]) for an isogeny phi: E -> F of prime degree p.
//
// Let S generate the kernel of the dual, and let the automorphism sigma of the cyclic field K = Q(S)
// send S to gS. The Weil pairing with S identifies the group with the classes a in K*/K*^p that have
// sigma(a) = a^g. A point P of F maps to f(P), where f has divisor p(S) - p(O).
type Group struct {
	Isogeny  *ec.Isogeny
	Dual     *Group
	P        fp.Field
	Order    *nf.Order
	Model    ec.Isomorphism // from F to its minimal model, on which S and the function lie
	S        ec.Point
	Function ec.Function // f
	Primes   []*big.Int  // p and the bad primes
	Memo     lazy.Memo

	sigma       nf.Elem // the image of the field's generator
	eigenvalue  int     // g
	locals      lazy.Map[string, *Local]
	completions lazy.Map[string, *local.Powers]
}

var groupSlot lazy.Slot[*Group]

// Of returns H^1(Q, E[phi]), and with it the group of the dual.
func Of(ctx context.Context, phi *ec.Isogeny) (*Group, error) {
	return groupSlot.Get(&phi.Memo, func() (*Group, error) {
		if phi.Degree > MaxDegree {
			return nil, fault.New(fault.Unsupported, "descent by an isogeny of degree %d is unsupported: the degree must be at most %d", phi.Degree, MaxDegree)
		}
		dual, err := phi.Dual(ctx)
		if err != nil {
			return nil, err
		}
		h, err := newGroup(ctx, phi, dual)
		if err != nil {
			return nil, err
		}
		if h.Dual, err = newGroup(ctx, dual, phi); err != nil {
			return nil, err
		}
		h.Dual.Dual = h
		_, err = groupSlot.Get(&dual.Memo, func() (*Group, error) { return h.Dual, nil })
		return h, err
	})
}

func newGroup(ctx context.Context, phi, dual *ec.Isogeny) (*Group, error) {
	h := &Group{Isogeny: phi, P: fp.Field(phi.Degree)}
	bad, err := phi.Codomain.BadPrimes(ctx)
	if err != nil {
		return nil, err
	}
	h.Primes = arith.Union(bad, []*big.Int{arith.Int(phi.Degree)})
	if h.Model, err = phi.Codomain.Minimal(ctx); err != nil {
		return nil, err
	}
	k, s, err := kernelField(ctx, dual, phi)
	if err != nil {
		return nil, err
	}
	if h.Order, err = k.MaximalOrder(ctx, phi.Domain.Primes); err != nil {
		return nil, err
	}
	h.S = h.Model.Apply(s)
	h.Function = h.Model.To.TorsionFunction(h.S, phi.Degree)
	return h, h.findSigma(ctx)
}

// Places returns the real place and Primes.
func (h *Group) Places() []local.Place { return local.OfQ(h.Primes) }

// Field returns K.
func (h *Group) Field() *nf.Field { return h.Order.Field() }

// Algebra returns K as the Selmer engine takes it.
func (h *Group) Algebra() selmer.Algebra { return selmer.Algebra{P: h.P, Orders: []*nf.Order{h.Order}} }

// Curve returns the minimal model of the codomain, whose points the group receives.
func (h *Group) Curve() *ec.Curve { return h.Model.To }

// Equal reports whether the groups belong to the same isogeny.
func (h *Group) Equal(g *Group) bool { return h.Isogeny.Equal(g.Isogeny) }

// Twist returns sigma(a) and g: the class of a lies in the group when sigma(a)/a^g is a p-th power.
func (h *Group) Twist(a nf.Elem) (nf.Elem, int) {
	return a.In(h.Field()).At(h.sigma), h.eigenvalue
}

// Ambient writes the group of classes in which this one lies.
func (h *Group) Ambient() string {
	if h.Field() == nf.Q {
		return fmt.Sprintf("Q*/Q*^%d", h.P)
	}
	return fmt.Sprintf("%s*/%[1]s*^%d, where %s", h.Field(), h.P, h.Field().Relations())
}

// Project returns the component of a nonzero a in the group: the product of sigma^i(a)^(1/(n g^i))
// over the n automorphisms. A class of the group is its own component.
func (h *Group) Project(a nf.Elem) nf.Elem {
	n, result := h.Field().Dim(), nf.Int(1)
	for i := range n {
		result = result.Mul(a.Pow(h.P.Centre(h.P.Inv(n * h.P.Pow(h.eigenvalue, i)))))
		a, _ = h.Twist(a)
	}
	return result
}
