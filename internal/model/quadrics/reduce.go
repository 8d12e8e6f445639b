package quadrics

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/mp"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
)

// Reduce returns the pair on a basis of Z^4 that is reduced for its invariant inner product, with the
// shortest basis of its two forms, and the change, which has Det = 1.
func (p *Pair) Reduce(ctx context.Context) (*Pair, Change, error) {
	r := restriction{p.forms.shortened(), identity()}
	// A skew basis costs precision, so the work is repeated on the better basis until it gains nothing.
	for size := math.MaxInt; r.forms.bits() < size; {
		size = r.forms.bits()
		lattice, err := r.forms.embedding(ctx)
		if err != nil {
			return nil, Change{}, err
		}
		basis, err := zmat.LLL(ctx, lattice)
		if err != nil {
			return nil, Change{}, err
		}
		r = r.on(basis)
		r.forms = r.forms.shortened()
		if zmat.Bits(zmat.Flat(basis)) < skewBits {
			break
		}
	}
	reduced, t := p.finish(r, p.den)
	return reduced, t, nil
}

// A basis that is reduced by a matrix with entries below 2^skewBits was not skew enough to cost precision.
const skewBits = 16

func (q pencil) bits() int { return max(zmat.Bits(q[0]), zmat.Bits(q[1])) }

// embedding returns the images of the unit vectors in R^8, scaled and rounded, under a map whose length
// is the invariant inner product.
//
// Over C there are linear forms w_i, one for each root r_i of G, with Q1 the sum of the w_i^2/G'(r_i). The
// translations by points of order 4 permute the |w_i|^2/|G'(r_i)|^(1/2), so they preserve their sum. The
// matrix M1 adj(r_i M1 + M2) M1 has rank 1, and is that of w_i^2.
func (q pencil) embedding(ctx context.Context) (zmat.Matrix, error) {
	// The quartic must have degree 4.
	for original, n := q, 0; q.minor(allIndices, allIndices)[4].IsZero(); n++ {
		q = pencil{original.member(zmat.Ints(n, 1)), original[0]}
	}
	// The entries have degree 5 in the coefficients and 3 in a root, and nearly all their bits may cancel.
	bits := 16*q.bits() + 128
	numbers := func(f zmat.Vector) []mp.Number { return seq.Map(zmat.Bigs(f), mp.Integer) }
	g := numbers(q.minor(allIndices, allIndices))
	roots, err := mp.Roots(ctx, g, bits)
	if err != nil {
		return nil, err
	}
	squares := q.squares()
	var columns [][]*big.Float
	for k, root := range roots {
		entry := func(i, j int) mp.Number {
			return evaluate(numbers(seq.Map(squares, func(m zmat.Matrix) zmat.Int { return m[i][j] })), root)
		}
		diagonal := zmat.Build(4, func(i int) *big.Float { return entry(i, i).Norm() })
		pivot := slices.Index(diagonal, slices.MaxFunc(diagonal, (*big.Float).Cmp))
		slope := g[4]
		for _, other := range slices.Concat(roots[:k], roots[k+1:]) {
			slope = slope.Mul(root.Sub(other))
		}
		// The column of the pivot is w times a number whose square is the pivot.
		scale := sqrt(sqrt(mp.Times(diagonal[pivot], sqrt(slope.Norm()))))
		w := zmat.Build(4, func(i int) mp.Number { return entry(i, pivot).Over(scale) })
		columns = append(columns, seq.Map(w, func(z mp.Number) *big.Float { return z.Re }), seq.Map(w, func(z mp.Number) *big.Float { return z.Im }))
	}
	top := math.MinInt
	for _, x := range slices.Concat(columns...) {
		if x.Sign() != 0 {
			top = max(top, x.MantExp(nil))
		}
	}
	return zmat.Transpose(seq.Map(columns, func(column []*big.Float) zmat.Vector {
		return seq.Map(column, func(x *big.Float) zmat.Int {
			n, _ := new(big.Float).SetMantExp(x, bits/2-top).Int(nil)
			return zmat.Big(n)
		})
	})), nil
}

// squares returns the coefficients of M1 adj(X M1 + M2) M1, constant term first.
func (q pencil) squares() []zmat.Matrix {
	adjugate := zmat.Build(4, func(int) zmat.Matrix { return zmat.Zero(4, 4) })
	for _, t := range monomials {
		for d, c := range q.cofactor(t[0], t[1]) {
			adjugate[d][t[0]][t[1]], adjugate[d][t[1]][t[0]] = c, c
		}
	}
	m1 := q[0].matrix()
	return seq.Map(adjugate, func(a zmat.Matrix) zmat.Matrix { return zmat.Mul(zmat.Mul(m1, a), m1) })
}

func evaluate(f []mp.Number, x mp.Number) mp.Number {
	value := f[len(f)-1]
	for _, c := range slices.Backward(f[:len(f)-1]) {
		value = value.Mul(x).Add(c)
	}
	return value
}

// sqrt has the precision of a word, which is enough for a weight.
func sqrt(x *big.Float) *big.Float { return new(big.Float).SetPrec(64).Sqrt(x) }
