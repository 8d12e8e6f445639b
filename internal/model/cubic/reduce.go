package cubic

import (
	"cmp"
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
)

// Reduce returns the cubic on a basis of Z^3 that is reduced for its invariant inner product, and the
// change, which has Det = 1. The result is the same for all cubics that differ by such a change.
func (c *Cubic) Reduce(ctx context.Context) (*Cubic, Change, error) {
	f, factor, err := c.primitive()
	if err != nil {
		return nil, Change{}, err
	}
	accuracy := zmat.Bits(f) + 2*tieBits
	c4, c6 := c.invariantsTimes(factor)
	rows, err := f.hesseCoordinates(ctx, c4, c6, accuracy)
	if err != nil {
		return nil, Change{}, err
	}
	lattice := zmat.Transpose(rows)
	basis, err := zmat.LLL(ctx, lattice)
	if err != nil {
		return nil, Change{}, err
	}
	best := f.on(basis).bestOf(shortestBases(zmat.Mul(basis, lattice)), determinant(basis))
	basis = zmat.Mul(best, basis)
	t := changeTo(nf.Integer(determinant(basis)), basis)
	reduced, err := c.Transform(t)
	return reduced, t, err
}

// MinimiseAndReduce is Minimise followed by Reduce.
func (c *Cubic) MinimiseAndReduce(ctx context.Context, known *arith.Primes) (*Cubic, Change, error) {
	minimal, first, err := c.Minimise(ctx, known)
	if err != nil {
		return nil, Change{}, err
	}
	reduced, second, err := minimal.Reduce(ctx)
	if err != nil {
		return nil, Change{}, err
	}
	return reduced, first.Then(second), nil
}

// Two squared lengths count as equal if they differ by 2^-tieBits of the shortest.
const tieBits = 32

// shortestBases returns, up to signs, the bases of least total length in increasing order of length.
// They are written on an LLL-reduced basis, on which their coordinates are 0, 1 and -1.
func shortestBases(reduced zmat.Matrix) []zmat.Matrix {
	type short struct {
		v      zmat.Vector
		length zmat.Int
	}
	vectors := zmat.Build(13, func(n int) short {
		v := zmat.Ints(n%3-1, n/3%3-1, n/9-1)
		w := zmat.Combine(v, reduced)
		return short{v, zmat.Dot(w, w)}
	})
	slices.SortStableFunc(vectors, func(a, b short) int { return a.length.Cmp(b.length) })
	slack := vectors[0].length.Shift(-tieBits)
	// In dimension 3 the greedy choice is the shortest. Keep every choice that ties with it.
	bases := []zmat.Matrix{nil}
	for range 3 {
		var longer []zmat.Matrix
		var limit zmat.Int
		for _, s := range vectors {
			if !limit.IsZero() && s.length.Cmp(limit) > 0 {
				break
			}
			for _, basis := range bases {
				if next := append(slices.Clip(basis), s.v); extendsToBasis(next) {
					longer, limit = append(longer, next), cmp.Or(limit, s.length.Add(slack))
				}
			}
		}
		bases = longer
	}
	return bases
}

func extendsToBasis(rows zmat.Matrix) bool {
	switch len(rows) {
	case 1:
		return true
	case 2:
		return zmat.Content(zmat.Cross(rows[0], rows[1])).IsOne()
	}
	return determinant(rows).BitLen() == 1
}

// bestOf chooses among bases and the signs of their vectors: the form, times sign and the determinant,
// should have the least sum of squares, and then come last in lexicographic order.
func (f integerForm) bestOf(bases []zmat.Matrix, sign zmat.Int) (best zmat.Matrix) {
	var bestForm zmat.Vector
	for _, b := range bases {
		for _, signs := range []zmat.Vector{zmat.Ints(-1, -1), zmat.Ints(-1, 1), zmat.Ints(1, -1), zmat.Ints(1, 1)} {
			basis := zmat.Matrix{zmat.Scale(b[0], zmat.Of(-1)), zmat.Scale(b[1], signs[0]), zmat.Scale(b[2], signs[1])}
			g := zmat.Scale(f.on(basis), sign.Mul(determinant(basis)))
			if best == nil || cmp.Or(zmat.Dot(g, g).Cmp(zmat.Dot(bestForm, bestForm)), zmat.Compare(bestForm, g)) < 0 {
				best, bestForm = basis, g
			}
		}
	}
	return best
}
