package csa

import (
	"context"
	"math/rand/v2"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// Trivialise returns the images of the basis under an isomorphism with the matrices over Q. They are
// small, and integral if the structure constants are. An algebra that does not split gives a
// fault.Insoluble, which names the ramified places.
func (a *Algebra) Trivialise(ctx context.Context, known *arith.Primes) ([]matrix.Matrix, error) {
	return a.matrices.Get(func() ([]matrix.Matrix, error) {
		places, err := a.Ramified(ctx, known)
		if err != nil {
			return nil, err
		}
		if len(places.Primes) > 0 {
			return nil, fault.New(fault.Insoluble, "the algebra does not split: it is ramified at %s", places)
		}
		o, err := a.MaximalOrder(ctx, known)
		if err != nil {
			return nil, err
		}
		ideal, err := o.minimalIdeal(ctx)
		if err != nil {
			return nil, err
		}
		images, err := o.action(ctx, ideal)
		if err == nil {
			images, err = shrink(ctx, images)
		}
		if err != nil {
			return nil, err
		}
		if !a.isRepresentedBy(images) {
			return nil, fault.New(fault.Internal, "the matrices found do not multiply as in the algebra %v", a.Products())
		}
		return seq.Map(images, func(m zmat.Matrix) matrix.Matrix { return matrix.New(rationalRows(m, a.den)...) }), nil
	})
}

// isRepresentedBy reports whether images/den is a nonzero homomorphism: an isomorphism, as a is simple.
func (a *Algebra) isRepresentedBy(images []zmat.Matrix) bool {
	flat := seq.Map(images, zmat.Flat)
	for i, m := range images {
		for j, n := range images {
			if !zmat.Equal(zmat.Flat(zmat.Mul(m, n)), zmat.Combine(a.scaled[i][j], flat)) {
				return false
			}
		}
	}
	return !zmat.IsZero(flat[0])
}

// maxAttempts bounds the search for an element of rank 1. One or two attempts are the rule.
const maxAttempts = 40

// minimalIdeal returns a Z-basis of a left ideal of rank n in an order isomorphic to Mat_n(Z). Seen as a
// lattice of real matrices, the order has a vector so short that its determinant is below 1. That
// determinant is an integer, so it is 0, and the vector is a zero divisor (CFOSS 6.5).
func (o *Order) minimalIdeal(ctx context.Context) (zmat.Matrix, error) {
	random, guard := arith.NewRandom(1), 32
	for attempt := range maxAttempts {
		rows, err := o.realLattice(ctx, random, guard)
		if err != nil {
			return nil, err
		}
		if rows == nil {
			continue
		}
		short, err := zmat.LLL(ctx, rows)
		if err != nil {
			return nil, err
		}
		for _, x := range short {
			if o.charPoly(x)[0].Sign() != 0 {
				continue
			}
			multiples := o.table.right(x)
			basis, err := zmat.LLL(ctx, multiples)
			if err != nil || len(basis) == o.degree {
				return zmat.Mul(basis, multiples), err
			}
		}
		guard += zmat.Bits(zmat.Flat(rows)) / (1 + attempt/4)
	}
	return nil, fault.New(fault.Internal, "no element of rank 1 was found in the split order %v", o.table)
}

// realLattice returns the basis of the order as real matrices, with guard bits after the point, or nil
// after an unlucky choice.
//
// Take an element a with characteristic polynomial f, and a simple real root r of f. Then e = f(a)/(a - r)
// is a real matrix of rank 1. For random c_i, the matrix with entries Trd(x c_i e c_j) is U X V, where X
// is the real matrix of x, and U and V do not depend on x. We need not remove U and V: they scale every
// determinant and the covolume of the lattice alike, so a short vector is still singular.
func (o *Order) realLattice(ctx context.Context, random *rand.Rand, guard int) (zmat.Matrix, error) {
	n, t := o.degree, o.table
	pick := func(int) zmat.Vector {
		return zmat.Build(len(t), func(int) zmat.Int { return zmat.Of(random.IntN(7) - 3) })
	}
	a := pick(0)
	f := o.charPoly(a)
	if n == 2 && f[1].Mul(f[1]).Cmp(f[0].Times(4)) < 0 {
		b := pick(0) // a generates C, and in Mat_2(R) what anticommutes with i has a positive square
		a = zmat.Sub(t.mul(a, b), t.mul(b, a))
		f = o.charPoly(a)
	}
	if disc, err := pari.Discriminant(ctx, pari.Vector{Num: zmat.Bigs(f), Den: arith.Int(1)}); err != nil || disc.Sign() == 0 {
		return nil, err
	}
	// By Horner's rule e is the sum of parts[k] r^(n-1-k).
	parts := zmat.Matrix{o.one}
	for k := 1; k < n; k++ {
		parts = append(parts, zmat.Sub(t.mul(parts[k-1], a), zmat.Scale(o.one, f[n-k].Neg())))
	}
	gram, c := t.form(o.traces), zmat.Build(n, pick)
	var columns []zmat.Matrix
	size, rights := 0, seq.Map(c, t.right)
	for _, ci := range c {
		left := zmat.Mul(parts, t.left(ci))
		for _, right := range rights {
			column := zmat.Mul(zmat.Mul(left, right), gram)
			columns, size = append(columns, column), max(size, zmat.Bits(zmat.Flat(column)))
		}
	}
	bits := size + n*zmat.Bits(f) + guard
	roots, err := zmat.RealRoots(ctx, f, bits+zmat.Bits(f))
	if len(roots) == 0 {
		return nil, err
	}
	num, den := roots[0][0], roots[0][1]
	powers := zmat.Build(n, func(k int) zmat.Int { return num.Pow(n - 1 - k).Shift(bits).Quo(den.Pow(n - 1 - k)) })
	return zmat.Transpose(seq.Map(columns, func(column zmat.Matrix) zmat.Vector {
		return zmat.Shift(zmat.Combine(powers, column), guard-bits)
	})), nil
}

// action returns the matrices by which den times the basis of the algebra acts on a left ideal.
func (o *Order) action(ctx context.Context, ideal zmat.Matrix) ([]zmat.Matrix, error) {
	// w has the coordinates (V V^T)^-1 V w on the rows of V.
	inverse, den, err := zmat.Inverse(ctx, zmat.Mul(ideal, zmat.Transpose(ideal)))
	if err != nil {
		return nil, err
	}
	images := seq.Map(ideal, func(v zmat.Vector) zmat.Matrix {
		return zmat.Mul(zmat.Mul(o.algebra, o.table.right(v)), zmat.Transpose(ideal))
	})
	return zmat.Build(len(o.table), func(k int) zmat.Matrix {
		return seq.Map(inverse, func(row zmat.Vector) zmat.Vector {
			return seq.Map(images, func(image zmat.Matrix) zmat.Int { return zmat.Dot(row, image[k]).Quo(den) })
		})
	}), nil
}

// shrink conjugates integer matrices M to a basis that is reduced for the sum of the |Mv|^2.
func shrink(ctx context.Context, matrices []zmat.Matrix) ([]zmat.Matrix, error) {
	change, err := zmat.LLL(ctx, zmat.Transpose(slices.Concat(matrices...)))
	if err != nil {
		return nil, err
	}
	change = zmat.Transpose(change)
	back, _, err := zmat.Inverse(ctx, change)
	if err != nil {
		return nil, err
	}
	return seq.Map(matrices, func(m zmat.Matrix) zmat.Matrix { return zmat.Mul(back, zmat.Mul(m, change)) }), nil
}
