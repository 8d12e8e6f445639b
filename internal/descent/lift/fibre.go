// Package lift lifts a class of H^1(Q, E[phi]) to the p-torsion of the codomain F, by a norm equation.
package lift

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/numbers/local"
)

// Fibre is a coset T + <S> of p-torsion points of F with Weil pairing e(S, T) = zeta, as one point
// over a cyclic algebra M/N of degree p. The field N holds zeta and both kernels. The generator sigma
// of Gal(M/N) sends T to T + S. When the p-torsion splits, M is a product of p copies of N.
type Fibre struct {
	H      *cohom.Group
	N      *nf.Order
	M      *nf.Field
	S, T   ec.Point  // on the minimal model of F
	Field  *nf.Field // the field of T alone: the field of the dual group, or an extension of degree p
	Kummer nf.Elem   // M is N with a p-th root of this
	Memo   lazy.Memo

	inN, sigma nf.Elem // the images of the generators of K and of M
	resolvent  nf.Elem // for p > 3, a p-th root of Kummer in M
	root       nf.Elem // the image in Field of the generator of M
	solve      func(ctx context.Context, a nf.Elem) (nf.Elem, error)
	powers     lazy.Map[string, *local.Powers]
	locals     lazy.Map[string, *Local]
	order      lazy.Value[*nf.Order] // of Field, maximal at the bad primes and p
	absolute   lazy.Value[*nf.Absolute]
	maximal    lazy.Value[*nf.Order]
}

var fibreSlot lazy.Slot[*Fibre]

// Supported returns an error unless the classes of h can be lifted.
func Supported(h *cohom.Group) error {
	if !h.OverQ() || h.Isogeny == nil {
		return fault.New(fault.Unsupported, "lifts are unsupported in %s: they need an isogeny over Q", h.Name())
	}
	if h.P == 2 {
		return fault.New(fault.Unsupported, "for an isogeny of degree 2, lifts are unsupported: the pairing uses conics in their place, and selmer(E, 2) has the classes of E[2]")
	}
	if h.P == 3 || h.Field() == nf.Q {
		return nil
	}
	return fault.New(fault.Unsupported,
		"for an isogeny of degree %d, lifts and the method \"weil\" are unsupported except on the group inside Q*/Q*^%[1]d", h.P)
}

// FibreOf returns the fibre through which the classes of h are lifted.
func FibreOf(ctx context.Context, h *cohom.Group) (*Fibre, error) {
	return fibreSlot.Get(&h.Memo, func() (*Fibre, error) {
		if err := Supported(h); err != nil {
			return nil, err
		}
		if h.P == 3 {
			return cubicFibre(ctx, h)
		}
		return higherFibre(ctx, h)
	})
}

// Embed maps an element of K, the field of the group's classes, into N.
func (f *Fibre) Embed(a nf.Elem) nf.Elem { return a.In(f.H.Field()).At(f.inN) }

// Sigma applies sigma to an element of M.
func (f *Fibre) Sigma(x nf.Elem) nf.Elem { return x.In(f.M).At(f.sigma) }

// Orbit returns x, sigma(x), ..., sigma^(p-1)(x).
func (f *Fibre) Orbit(x nf.Elem) []nf.Elem { return seq.Orbit(x.In(f.M), int(f.H.P), f.Sigma) }

// Descend returns an element of N that is known to lie in the field of the dual group, as one of that field.
func (f *Fibre) Descend(x nf.Elem) nf.Elem {
	down, ok := x.Down(f.H.Dual.Field())
	if !ok {
		panic(fault.New(fault.Internal, "%s is not defined over %s, for the %s", x, f.H.Dual.Field(), f.H.Isogeny))
	}
	return down
}

// Restrict returns the value at T of an element of M that is defined over the field of the dual group.
func (f *Fibre) Restrict(x nf.Elem) nf.Elem { return x.In(f.M).Map(f.Descend, f.root).In(f.Field) }

// Splits reports whether T is defined over the field of the dual group.
func (f *Fibre) Splits() bool { return f.Field == f.H.Dual.Field() }

// Powers returns the classes of N ⊗ Q_v modulo p-th powers.
func (f *Fibre) Powers(ctx context.Context, v local.Place) (*local.Powers, error) {
	for _, h := range []*cohom.Group{f.H, f.H.Dual} {
		if h.Order == f.N {
			return h.Powers(ctx, v)
		}
	}
	return f.powers.Get(v.Key(), func() (*local.Powers, error) { return local.NewPowers(ctx, f.N, v, int(f.H.P)) })
}

// Obstruction returns the primes at which a class fails to lift: those where it is not a local norm
// from M. The class lifts exactly when there are none.
func (f *Fibre) Obstruction(ctx context.Context, a nf.Elem) ([]*big.Int, error) {
	support, err := f.H.Order.SupportOf(ctx, f.H.Curve().Primes, a)
	if err != nil {
		return nil, err
	}
	var primes []*big.Int
	for _, v := range arith.Union(f.H.Primes, support) {
		powers, err := f.Powers(ctx, local.At(v))
		if err != nil {
			return nil, err
		}
		symbols, err := powers.AtPlaces(ctx, f.Kummer, f.Embed(a))
		if err != nil {
			return nil, err
		}
		if !fp.IsZero(symbols) {
			primes = append(primes, v)
		}
	}
	return primes, nil
}
