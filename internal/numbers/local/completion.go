package local

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// This file lists the places of a number field K, and measures elements of K at them.

// Above returns the places above the primes, of a field with its maximal order.
func Above(ctx context.Context, order *nf.Order, primes ...*big.Int) (places []Place, err error) {
	for _, p := range primes {
		ideals, err := order.PrimesAbove(ctx, p)
		if err != nil {
			return nil, err
		}
		for i, ideal := range ideals {
			places = append(places, Place{p, order, ideal, i})
		}
	}
	return places, nil
}

// Of returns the real places of a field with its maximal order, and then its places above the primes.
// The real places are in the order of the real roots of the field's polynomial.
func Of(ctx context.Context, order *nf.Order, primes []*big.Int) ([]Place, error) {
	if order.Field() == nf.Q {
		return OfQ(primes), nil
	}
	reals := make([]Place, order.Pari.Real)
	for i := range reals {
		reals[i] = Place{order: order, index: i}
	}
	finite, err := Above(ctx, order, primes...)
	return append(reals, finite...), err
}

// Extending returns the places of a field, with its maximal order, above a place of Q. A place of the field
// itself stands alone.
func Extending(ctx context.Context, order *nf.Order, v Place) ([]Place, error) {
	switch {
	case v.order != nil || order.Field() == nf.Q:
		return []Place{v}, nil
	case v.IsReal():
		return Of(ctx, order, nil)
	}
	return Above(ctx, order, v.Prime)
}

// OfIdeal returns the place of a prime ideal, which may belong to another order of the same field.
func OfIdeal(ctx context.Context, order *nf.Order, w nf.Prime) (Place, error) {
	above, err := Above(ctx, order, w.P)
	for _, v := range above {
		if ok, err := v.isBelow(ctx, w); ok || err != nil {
			return v, err
		}
	}
	return Place{}, err
}

// isBelow reports whether a prime ideal of an extension, above the same rational prime, lies above v.
func (v Place) isBelow(ctx context.Context, w nf.Prime) (bool, error) {
	valuation, err := w.Valuation(ctx, v.ideal.Generator())
	return valuation > 0, err
}

// Ideal returns the prime ideal of a finite place.
func (v Place) Ideal(ctx context.Context) (nf.Prime, error) {
	if v.order != nil {
		return v.ideal, nil
	}
	order, err := nf.Q.MaximalOrder(ctx, new(arith.Primes))
	if err != nil {
		return nf.Prime{}, err
	}
	above, err := Above(ctx, order, v.Prime)
	if err != nil {
		return nf.Prime{}, err
	}
	return above[0].ideal, nil
}

// Index returns the position of a place among those above the same place of Q, from 0.
func (v Place) Index() int { return v.index }

// ValuationOf returns the valuation of the rational prime p at a finite place.
func (v Place) ValuationOf(p int) int {
	if !v.Divides(p) {
		return 0
	}
	return v.Ramification()
}

// Ramification returns the valuation at a finite place of the prime below it.
func (v Place) Ramification() int {
	if v.order == nil {
		return 1
	}
	return v.ideal.E
}

// Norm returns the size of the residue field.
func (v Place) Norm() *big.Int {
	if v.order == nil {
		return v.Prime
	}
	return v.ideal.Norm()
}

// Uniformiser returns an integer of valuation 1.
func (v Place) Uniformiser() nf.Elem {
	if v.order == nil || v.ideal.E == 1 {
		return nf.Big(v.Prime)
	}
	return v.ideal.Generator()
}

// Margin returns an m for which whatever is 1 to m digits is a p-th power.
func (v Place) Margin(p int) int { return v.ValuationOf(p)*p/(p-1) + 1 }

// Valuations returns the valuation of each element, which for 0 is pari.Infinite.
func (v Place) Valuations(ctx context.Context, elements ...nf.Elem) ([]int, error) {
	if v.Field() == nf.Q {
		return seq.Map(elements, func(x nf.Elem) int {
			if x.IsZero() {
				return pari.Infinite
			}
			return x.Valuation(v.Prime)
		}), nil
	}
	w, err := v.Ideal(ctx)
	if err != nil {
		return nil, err
	}
	return w.Order.Pari.Valuations(ctx, seq.Map(elements, w.Order.Vector), w.Prime)
}

// Random returns an integer of K whose first digits at v, as many as decide a square or a cube, are random.
func (v Place) Random(random *rand.Rand) nf.Elem {
	bound := new(big.Int).Lsh(v.Prime, 6)
	if v.order == nil {
		return nf.Big(arith.Below(random, bound))
	}
	return nf.Sum(seq.Map(v.order.Basis(), func(b nf.Elem) nf.Elem { return b.Mul(nf.Big(arith.Below(random, bound))) })...)
}

// Negatives reports for each nonzero element whether it is negative at a real place.
func (v Place) Negatives(ctx context.Context, elements ...nf.Elem) ([]bool, error) {
	if v.order == nil {
		return seq.Map(elements, func(x nf.Elem) bool { return x.Sign() < 0 }), nil
	}
	signs, err := v.order.Pari.Negatives(ctx, seq.Map(elements, v.order.Vector))
	return seq.Map(signs, func(row []int) bool { return row[v.index] == 1 }), err
}

// Approximate returns a polynomial over Q that is near f at a real place, to the given relative precision.
func (v Place) Approximate(ctx context.Context, f nf.Poly, bits int) (nf.Poly, error) {
	if v.order == nil {
		return f, nil
	}
	images, err := v.order.Pari.Conjugates(ctx, seq.Map(f, v.order.Vector), bits)
	return seq.Map(images, func(row []pari.Complex) nf.Elem {
		q, _ := row[v.index].Re.Rat(nil)
		return nf.Rat(q)
	}), err
}

var betweenSlot lazy.Slot[[]nf.Elem]

// realAbove returns the positions of the real places of an extension that lie above a real place. Let y generate K.
// Place i is the one at which y exceeds exactly i of the points that lie midway between its conjugates.
func (v Place) realAbove(ctx context.Context, extension *nf.Order) (positions []int, err error) {
	separators, err := betweenSlot.Get(&v.order.Memo, func() (separators []nf.Elem, err error) {
		roots, err := nf.PolyOf(v.order.T).RealRoots(ctx, 8)
		for i := 1; i < len(roots); i++ {
			coordinates := slices.Repeat([]*big.Int{new(big.Int)}, v.Field().Dim())
			coordinates[1] = arith.Int(1)
			y := v.order.Elem(pari.Vector{Num: coordinates, Den: arith.Int(1)})
			separators = append(separators, roots[i-1].Add(roots[i]).Over(2).Sub(y))
		}
		return separators, err
	})
	if err != nil {
		return nil, err
	}
	signs, err := extension.Pari.Negatives(ctx, seq.Map(separators, extension.Vector))
	for j := range extension.Pari.Real {
		exceeded := 0
		for _, row := range signs {
			exceeded += row[j]
		}
		if exceeded == v.index {
			positions = append(positions, j)
		}
	}
	return positions, err
}
