package local

import (
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// Symbols returns the matrix H for which the Hilbert symbols of order p at the places above v
// multiply to zeta^(log(a) H log(b)), with zeta the field's RootOfUnity. It has a block for each
// place.
//
// At w not above p, (a, b) is the power residue symbol of a^w(b)/b^w(a) (van Beek, Proposition 3.2.6),
// with the sign (-1)^(w(a) w(b)) when p = 2. At a real place it is -1 for two negative numbers. The
// product formula then fixes the symbols above p.
func (g *Powers) Symbols(ctx context.Context) (fp.Matrix, error) {
	return g.symbols.Get(func() (fp.Matrix, error) {
		k := g.Order.Field()
		zeta, ok, err := k.RootOfUnity(ctx, int(g.P))
		if err != nil {
			return nil, err
		}
		if !ok {
			return nil, fault.New(fault.Value, "a Hilbert symbol of order %d needs a field with the roots of unity of that order, and %s lacks them", g.P, k)
		}
		if g.Place.IsReal() {
			return fp.Identity(g.Dim), nil
		}
		if g.Place.Divides(int(g.P)) && g.whole != nil {
			return g.partOfSymbols(ctx)
		} else if g.Place.Divides(int(g.P)) {
			return g.wildSymbols(ctx)
		}
		h := fp.Zero(g.Dim, g.Dim)
		for _, w := range g.Blocks {
			// A unit of coordinate c has symbol r^c, where zeta = r^index.
			index, err := w.classes.RootIndex(ctx, g.Order.Vector(zeta))
			if err != nil {
				return nil, err
			}
			c := g.P.Inv(index)
			h[w.Start+1][w.Start], h[w.Start][w.Start+1] = c, g.P.Reduce(-c)
			if g.P == 2 && arith.Residue(w.Norm(), 4) == 3 {
				h[w.Start][w.Start] = 1
			}
		}
		return h, nil
	})
}

// wildSymbols takes global generators of the local group. Their symbols above p are the inverse of
// their real and tame symbols, which vanish away from their small norms.
func (g *Powers) wildSymbols(ctx context.Context) (fp.Matrix, error) {
	inverse, generators, err := g.onGenerators(ctx, fp.Identity(g.Dim))
	if err != nil {
		return nil, err
	}
	norms := seq.Map(generators, func(x nf.Elem) nf.Elem { return x.In(g.Order.Field()).AbsoluteNorm() })
	primes, err := new(arith.Primes).Support(ctx, seq.Map(norms, nf.Elem.Num)...)
	if err != nil {
		return nil, err
	}
	order, err := g.Order.Field().OrderAt(ctx, primes)
	if err != nil {
		return nil, err
	}
	sum := fp.Zero(g.Dim, g.Dim)
	for _, q := range OfQ(primes) {
		if q.Divides(int(g.P)) {
			continue
		}
		tame, err := NewPowers(ctx, order, q, int(g.P))
		if err != nil {
			return nil, err
		}
		table, err := tame.Table(ctx, generators, generators)
		if err != nil {
			return nil, err
		}
		g.P.AddRows(sum, -1, table)
	}
	h := g.form(inverse, sum, inverse)
	// The symbol of order 2 is not alternating: (a, a) = (a, -1).
	if g.P != 2 && !g.P.IsAlternating(h) || g.P.Rank(h) != g.Dim {
		return nil, fault.New(fault.Internal, "the Hilbert symbol above %d is degenerate where %s", g.P, g.Order.Field().Relations())
	}
	return h, nil
}

// form returns left * h * transpose(right).
func (g *Powers) form(left, h, right fp.Matrix) fp.Matrix {
	return g.P.Mul(g.P.Mul(left, h, g.Dim), fp.Transpose(right, g.Dim), len(right))
}

// Pair returns the table of symbols, summed over the places above v, between two lists of classes.
func (g *Powers) Pair(ctx context.Context, left, right fp.Matrix) (fp.Matrix, error) {
	h, err := g.Symbols(ctx)
	if err != nil {
		return nil, err
	}
	return g.form(left, h, right), nil
}

// Table is Pair for two lists of nonzero elements.
func (g *Powers) Table(ctx context.Context, left, right []nf.Elem) (fp.Matrix, error) {
	logs, err := g.Logs(ctx, slices.Concat(left, right)...)
	if err != nil {
		return nil, err
	}
	return g.Pair(ctx, logs[:len(left)], logs[len(left):])
}

// Tate is Pair for the local Tate pairing below a field with the roots of unity. There both modules are mu_p, and
// the Weil pairing of their generators is zeta. Passing to that field multiplies the pairing by a degree.
func (g *Powers) Tate(ctx context.Context, left, right fp.Matrix, zeta nf.Elem, degree int) (fp.Matrix, error) {
	root, _, err := g.Order.Field().RootOfUnity(ctx, int(g.P))
	if err != nil {
		return nil, err
	}
	factor := g.P.Inv(degree * slices.IndexFunc(root.Powers(int(g.P)), zeta.Equal))
	return g.Pair(ctx, seq.Map(left, func(row fp.Vector) fp.Vector { return g.P.Scale(factor, row) }), right)
}

// Symbol returns the sum over the places above v of the n for which the Hilbert symbol (a, b) is zeta^n.
func (g *Powers) Symbol(ctx context.Context, a, b nf.Elem) (int, error) {
	table, err := g.Table(ctx, []nf.Elem{a}, []nf.Elem{b})
	if err != nil {
		return 0, err
	}
	return table[0][0], nil
}

// AtPlaces returns, for each place above v, the n for which the Hilbert symbol (a, b) is zeta^n.
func (g *Powers) AtPlaces(ctx context.Context, a, b nf.Elem) (fp.Vector, error) {
	h, err := g.Symbols(ctx)
	if err != nil {
		return nil, err
	}
	logs, err := g.Logs(ctx, a, b)
	if err != nil {
		return nil, err
	}
	left := g.P.Combine(logs[0], h, g.Dim)
	return seq.Map(g.Blocks, func(w Block) int { return g.P.Dot(left[w.Start:w.End], logs[1][w.Start:w.End]) }), nil
}
