package threedescent

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/numbers/csa"
)

// Obstruction is the obstruction algebra of a class alpha: the Galois-equivariant functions on E[3], with
// the convolution twisted by the square root of the Weil pairing and by rho(S, T) = g(S)g(T)/g(S + T),
// where g^3 = alpha (CFOSS, sections 4 and 5). It splits exactly when the class is that of a plane cubic.
//
// Its basis is the function 1 at O, and then for each orbit the elements b that make alpha b^3 integral.
// They span an order whose discriminant has only the bad primes, 3, and the primes at which alpha ramifies.
type Obstruction struct {
	*csa.Algebra
	values      []nf.Elem   // alpha, by orbit
	basis, dual [][]nf.Elem // by orbit, dual for the trace
}

var obstructionSlot lazy.Slot[*Obstruction]

// Obstruction returns the obstruction algebra.
func (c Class) Obstruction(ctx context.Context) (*Obstruction, error) {
	return obstructionSlot.Get(c.Memo, func() (*Obstruction, error) {
		a, size := &Obstruction{values: c.values()}, 0
		for k, o := range c.H.Orbits {
			basis, dual, err := c.H.goodBasis(ctx, o, a.values[k])
			if err != nil {
				return nil, err
			}
			a.basis, a.dual = append(a.basis, basis), append(a.dual, dual)
			for _, x := range slices.Concat(basis, dual, []nf.Elem{a.values[k], o.Y}) {
				size = max(size, x.Bits())
			}
		}
		// Some size bits are lost in evaluating the elements, and the constants are no longer than that.
		for bits := 128 * (2 + size/64); bits < 64*(size+256); bits *= 2 {
			products, err := a.products(ctx, c.H, bits)
			if err != nil {
				return nil, err
			}
			if products != nil {
				a.Algebra, err = csa.OfOrder(3, products)
				return a, err
			}
		}
		return nil, fault.New(fault.Internal, "found no obstruction algebra for the class %s on %s", c, c.H.Curve())
	})
}

func (h *Cohomology) goodBasis(ctx context.Context, o *Orbit, alpha nf.Elem) (basis, dual []nf.Elem, err error) {
	_, err = o.WithSupport(ctx, h.Curve().Primes, alpha, h.Primes, func(primes []*big.Int) (ok bool, err error) {
		basis, dual, err = o.Multipliers(ctx, alpha, 3, primes)
		return len(basis) > 0, err
	})
	return basis, dual, err
}
