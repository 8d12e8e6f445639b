// Package lattices holds the builtins for matrices over the integers.
package lattices

import (
	"context"
	"math/big"
	"slices"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/reals"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

func IntegerMatrices() bind.Subject {
	return bind.Subject{Title: "Lattices", Intro: "A lattice is spanned by the rows of a matrix.", Builtins: []bind.Builtin{{
		Sig: "lll(M)", Help: "An LLL-reduced basis of the lattice that the rows of a rational matrix span.",
		Example: "lll(matrix([[1, 0, 1000], [0, 1, 1414]]))[1]", Output: "[17, -12, 32]",
		Run: bind.Fn1(reducedBasis),
	}, {
		Sig: "lll_gram(G)", Help: "For a positive definite Gram matrix, a unimodular U such that U*G*transpose(U) is LLL-reduced.",
		Example: "G = matrix([[101, 10], [10, 1]]); U = lll_gram(G); U*G*transpose(U)", Output: "[1 0]\n[0 1]",
		Run: bind.Fn1(reducingChange),
	}, {
		Sig: "lll_gram(G)", Help: "The same for a real matrix, such as one of heights.",
		Example: "abs(det(lll_gram(matrix([[pi(), 3], [3, pi()]]))))", Output: "1",
		Run: bind.Fn1(func(ctx context.Context, g reals.MatrixValue) (algebra.MatrixValue, error) {
			centres, err := g.SymmetricCentres(ctx)
			if err != nil {
				return algebra.MatrixValue{}, err
			}
			return reducingChange(ctx, algebra.MatrixValue{M: centres})
		}),
	}, {
		Sig: "hermite_form(M)", Help: "The nonzero rows of the Hermite form of an integer matrix. It is upper triangular, as in Magma and Sage.",
		Example: "hermite_form(matrix([[2, 3, 1], [4, 1, 7], [6, 4, 8]]))", Output: "[2 3  1]\n[0 5 -5]",
		Run: bind.Fn1(hermiteForm),
	}, {
		Sig: "smith_form(M)", Help: "[D, U, V] with U*M*V = D, for an integer matrix. U and V are unimodular, and each diagonal entry of D divides the next.",
		Example: "smith_form(matrix([[2, 4, 4], [-6, 6, 12]]))[1]", Output: "[2 0 0]\n[0 6 0]",
		Run: bind.Fn1(smithForm),
	}}}
}

// scaled returns a rational matrix times its denominator, which must be 1 unless fractions are allowed.
func scaled(v algebra.MatrixValue, allowFractions bool) (pari.Matrix, error) {
	entries := slices.Concat(v.M.Rows()...)
	switch {
	case v.P != 0 || slices.ContainsFunc(entries, func(a nf.Elem) bool { return !a.IsRational() }):
		return nil, fault.New(fault.Value, "a lattice needs a matrix over Q")
	case len(entries) == 0:
		return nil, fault.New(fault.Value, "a lattice needs a matrix with at least one entry")
	}
	den := nf.Big(nf.Denominator(entries...))
	if !allowFractions && !den.IsOne() {
		return nil, fault.New(fault.Value, "the entries must be integers; multiply the matrix by %.60s", den)
	}
	return seq.Map(v.M.Scale(den).Rows(), func(row matrix.Vector) []*big.Int { return seq.Map(row, nf.Elem.Num) }), nil
}

func matrixOf(rows pari.Matrix, columns int) matrix.Matrix {
	return matrix.Build(len(rows), columns, func(i, j int) nf.Elem { return nf.Big(rows[i][j]) })
}

// turned reverses the order of the rows and of the columns. That takes libpari's conventions to the usual ones.
func turned(rows pari.Matrix) pari.Matrix {
	for _, row := range rows {
		slices.Reverse(row)
	}
	slices.Reverse(rows)
	return rows
}

func reducedBasis(ctx context.Context, v algebra.MatrixValue) (algebra.MatrixValue, error) {
	rows, err := scaled(v, true)
	if err != nil {
		return v, err
	}
	change, err := pari.LLL(ctx, rows)
	return algebra.MatrixValue{M: matrixOf(change, len(rows)).Mul(v.M)}, err
}

func reducingChange(ctx context.Context, v algebra.MatrixValue) (algebra.MatrixValue, error) {
	gram, err := scaled(v, true)
	if err != nil {
		return v, err
	}
	isDefinite := v.M.Equal(v.M.Transpose())
	for n := 1; n <= len(gram) && isDefinite; n++ {
		minor, err := matrixOf(gram[:n], n).Det(ctx)
		if err != nil {
			return v, err
		}
		isDefinite = minor.Sign() > 0
	}
	if !isDefinite {
		return v, fault.New(fault.Value, "a Gram matrix must be symmetric and positive definite")
	}
	change, err := pari.LLLGram(ctx, gram)
	return algebra.MatrixValue{M: matrixOf(change, len(gram))}, err
}

func hermiteForm(ctx context.Context, v algebra.MatrixValue) (algebra.MatrixValue, error) {
	rows, err := scaled(v, false)
	if err != nil {
		return v, err
	}
	basis, err := pari.Hermite(ctx, turned(rows))
	return algebra.MatrixValue{M: matrixOf(turned(basis), len(rows[0]))}, err
}

func smithForm(ctx context.Context, v algebra.MatrixValue) ([]algebra.MatrixValue, error) {
	rows, err := scaled(v, false)
	if err != nil {
		return nil, err
	}
	left, right, err := pari.Diagonalise(ctx, turned(rows))
	if err != nil {
		return nil, err
	}
	u, w := matrixOf(turned(left), len(left)), matrixOf(turned(right), len(right))
	return []algebra.MatrixValue{{M: u.Mul(v.M).Mul(w)}, {M: u}, {M: w}}, nil
}
