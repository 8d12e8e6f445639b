package nf

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/base/seq"
	"desc/internal/pari"
)

// ShortInSpan takes vectors over the field that are independent over Q, and finds those in their
// Q-span whose entries lie in the order. It returns a basis of them that is reduced for the sum of the
// squares of all conjugates of the entries, by coordinates on the given vectors.
func (o *Order) ShortInSpan(ctx context.Context, vectors [][]Elem) ([][]Elem, error) {
	flat, err := o.Pari.OnBasis(ctx, seq.Map(slices.Concat(vectors...), o.Vector))
	if err != nil {
		return nil, err
	}
	weight, err := o.Pari.Embedding(ctx)
	if err != nil {
		return nil, err
	}
	entries := Poly(slices.Concat(seq.Map(flat, rationals)...)).Vector()
	rows := slices.Collect(slices.Chunk(entries.Num, len(entries.Num)/len(vectors)))
	short, err := pari.ShortInSpan(ctx, rows, weight)
	return seq.Map(short, func(v pari.Vector) []Elem { return seq.Map(rationals(v), Big(entries.Den).Mul) }), err
}

func rationals(v pari.Vector) []Elem {
	return seq.Map(v.Num, func(c *big.Int) Elem { return Q.FromInts([]*big.Int{c}, v.Den) })
}
