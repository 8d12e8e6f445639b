package local

import (
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
)

// The classes of L above a place v of a field K other than Q are a direct factor of the classes of L above
// the place of Q below v. This file cuts that factor out.

type powersKey struct {
	place string
	p     int
}

var wholeSlot, partSlot lazy.Slots[powersKey, *Powers]

// newPart returns the classes above v. They are kept with the order, as are those of the whole, which the
// places above one prime share.
func newPart(ctx context.Context, order *nf.Order, v Place, p int) (*Powers, error) {
	return partSlot.Get(&order.Memo, powersKey{v.Field().Key() + v.Key(), p}, func() (*Powers, error) {
		below := Place{Prime: v.Prime}
		whole, err := wholeSlot.Get(&order.Memo, powersKey{below.Key(), p}, func() (*Powers, error) { return NewPowers(ctx, order, below, p) })
		if err != nil {
			return nil, err
		}
		g := &Powers{Order: order, Place: v, P: whole.P, whole: whole}
		if v.IsReal() {
			if g.columns, err = v.realAbove(ctx, order); p == 2 {
				g.Dim = len(g.columns)
			}
			return g, err
		}
		for _, w := range whole.Blocks {
			if above, err := v.isBelow(ctx, w.Prime); err != nil {
				return nil, err
			} else if !above {
				continue
			}
			g.Blocks = append(g.Blocks, Block{w.Prime, len(g.columns), len(g.columns) + w.End - w.Start, w.classes})
			for i := w.Start; i < w.End; i++ {
				g.columns = append(g.columns, i)
			}
		}
		g.Dim = len(g.columns)
		return g, nil
	})
}

// part returns the coordinates that belong to g, of rows in the coordinates of the whole.
func (g *Powers) part(rows fp.Matrix) fp.Matrix {
	return seq.Map(rows, func(row fp.Vector) fp.Vector { return seq.Map(g.columns, func(i int) int { return row[i] }) })
}

// partOfSymbols returns the block of the whole matrix of symbols that belongs to g.
func (g *Powers) partOfSymbols(ctx context.Context) (fp.Matrix, error) {
	h, err := g.whole.Symbols(ctx)
	if err != nil {
		return nil, err
	}
	return g.part(seq.Map(g.columns, func(i int) fp.Vector { return h[i] })), nil
}

// Squares returns the classes of K_v modulo squares.
func (v Place) Squares(ctx context.Context) (*Powers, error) {
	order := v.order
	if order == nil {
		var err error
		if order, err = nf.Q.MaximalOrder(ctx, new(arith.Primes)); err != nil {
			return nil, err
		}
	}
	return NewPowers(ctx, order, v, 2)
}

// Filtration returns, for the classes of K_v itself, the subgroup of the units that are 1 to m digits, for each m
// from 1 until it is trivial. Entry 0 is nil.
func (g *Powers) Filtration(ctx context.Context) ([]*fp.Span, error) {
	return g.filtration.Get(func() ([]*fp.Span, error) {
		v := g.Place
		levels := make([]*fp.Span, v.Margin(int(g.P)))
		var deeper fp.Matrix
		for m := len(levels) - 1; m > 0; m-- {
			step := v.Uniformiser().Pow(m)
			logs, err := g.Logs(ctx, seq.Map(g.Order.Basis(), func(b nf.Elem) nf.Elem { return b.Mul(step).Add(nf.Int(1)) })...)
			if err != nil {
				return nil, err
			}
			deeper = append(deeper, logs...)
			levels[m] = g.P.Span(deeper)
		}
		return levels, nil
	})
}
