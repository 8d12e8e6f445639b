package builtins

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/runtime"
)

func matrices() subject {
	return subject{title: "Matrices", types: []typeHelp{matrixAttrs.describe("matrix",
		"An immutable matrix over Q, a number field or F_p. M[i][j] is an entry. It takes + - * / ^ and ==. "+
			"In M*v the list v is a column, and in v*M a row.")}, builtins: []builtin{{
		sig: "matrix(rows, p = nil)", help: "The matrix with these rows; over F_p if a prime p below 2^31 is given.",
		example: "matrix([[0, 1], [-1, 1/2]], 3)", output: "[0 1]\n[2 2] mod 3",
		run: fn2(matrixFromRows),
	}, {
		sig: "matrix(m, n, entry, p = nil)", help: "The m x n matrix with entry(i, j) in row i and column j.",
		example: "matrix(2, 3, (i, j) -> i/j)", output: "[1 1/2 1/3]\n[2   1 2/3]",
		run: fn4(matrixFromFunction),
	}, {
		sig: "identity_matrix(n, p = nil)", help: "The n x n identity matrix.",
		example: "identity_matrix(2)", output: "[1 0]\n[0 1]",
		run: fn2(func(_ context.Context, n int, p *big.Int) (matrixValue, error) {
			field, err := primeField(p)
			if err := cmp.Or(err, checkMatrixShape(n, n)); err != nil {
				return matrixValue{}, err
			}
			return matrixValue{matrix.Identity(n), field}, nil
		}),
	}, {
		sig: "transpose(M)", help: "The transpose.",
		example: "transpose(matrix([[1, 2]]))", output: "[1]\n[2]",
		run: pure1(matrixValue.transpose),
	}, {
		sig: "det(M)", help: "The determinant.",
		example: "det(matrix(3, 3, (i, j) -> 1/(i + j - 1)))", output: "1/2160",
		run: fn1(matrixDet),
	}, {
		sig: "rank(M)", help: "The rank of a matrix.",
		example: "rank(matrix([[1, 2], [2, 1]], 3))", output: "1",
		run: fn1(matrixRank),
	}, {
		sig: "echelon(M)", help: "The nonzero rows of the reduced row echelon form.",
		example: "echelon(matrix([[1, 2, 3], [4, 5, 6], [7, 8, 9]]))", output: "[1 0 -1]\n[0 1  2]",
		run: fn1(matrixEchelon),
	}, {
		sig: "kernel(M)", help: "A basis of the vectors v with M*v = 0, as in GP. Magma's and Sage's kernel is M.left_kernel.",
		example: "kernel(matrix([[1, 2, 3], [4, 5, 6]]))", output: "[[1, -2, 1]]",
		run: fn1(matrixKernel),
	}, {
		sig: "inverse(M)", help: "The inverse, which is also M^-1.",
		example: "inverse(matrix([[2, 1], [5, 3]]))", output: "[ 3 -1]\n[-5  2]",
		run: fn1(matrixInverse),
	}, {
		sig: "solve(M, B)", help: `A matrix X with M*X = B, or an error of kind "insoluble".`,
		example: "solve(matrix([[2]], 7), matrix([[1, 3]]))", output: "[4 5] mod 7",
		run: fn2(matrixSolve),
	}, {
		sig: "solve(M, b)", help: `A list v with M*v = b, or an error of kind "insoluble". Free unknowns are set to 0.`,
		example: "solve(matrix([[1, 1], [1, -1]]), [2, 1])", output: "[3/2, 1/2]",
		run: fn2(func(ctx context.Context, v matrixValue, b matrix.Vector) (matrix.Vector, error) {
			x, err := matrixSolve(ctx, v, matrixValue{m: matrix.New(b).Transpose()})
			return slices.Concat(x.rows()...), err
		}),
	}, {
		sig: "trace(M)", help: "The trace of a square matrix.",
		example: "trace(matrix([[1, 2], [3, 4]]))", output: "5",
		run: fn1(func(_ context.Context, v matrixValue) (nf.Elem, error) {
			if err := v.needSquare("a trace"); err != nil {
				return nf.Elem{}, err
			}
			return v.reduce(v.m.Trace()), nil
		}),
	}, {
		sig: "charpoly(M)", help: "det(x - M). Over F_p it is given by its lift with coefficients in 0..p-1.",
		example: "charpoly(matrix([[1, 2], [3, 4]]))", output: "x^2 - 5*x - 2",
		run: fn1(func(ctx context.Context, v matrixValue) (nf.Poly, error) {
			if err := v.needSquare("a characteristic polynomial"); err != nil {
				return nil, err
			}
			chi, err := v.m.CharPoly(ctx)
			return nf.Each(chi, v.reduce), err
		}),
	}}}
}

// primeField returns F_p, and 0 if no p is given.
func primeField(p *big.Int) (fp.Field, error) {
	switch {
	case p == nil:
		return 0, nil
	case p.Cmp(big.NewInt(math.MaxInt32)) > 0:
		return 0, fault.New(fault.Limit, "a matrix over F_p needs p below 2^31")
	case !p.ProbablyPrime(0):
		return 0, fault.New(fault.Value, "%s is not a prime", arith.Abbreviate(p))
	}
	return fp.Field(p.Int64()), nil
}

func matrixFromRows(_ context.Context, rows []matrix.Vector, p *big.Int) (matrixValue, error) {
	field, err := primeField(p)
	for i := 0; i < len(rows) && err == nil; i++ {
		if err = checkMatrixShape(len(rows), len(rows[i])); len(rows[i]) != len(rows[0]) {
			err = fault.New(fault.Value, "row %d has length %d, but row 1 has length %d", i+1, len(rows[i]), len(rows[0]))
		}
	}
	if err != nil {
		return matrixValue{}, err
	}
	return newMatrixValue(matrix.New(rows...), field)
}

func matrixFromFunction(ctx context.Context, rows, columns int, entry runtime.Callable, p *big.Int) (matrixValue, error) {
	field, err := primeField(p)
	if err := cmp.Or(err, checkMatrixShape(rows, columns)); err != nil {
		return matrixValue{}, err
	}
	entries := make(matrix.Vector, rows*columns)
	for n := range entries {
		v, err := runtime.Call(ctx, entry, runtime.Int(n/columns+1), runtime.Int(n%columns+1))
		if err != nil {
			return matrixValue{}, err
		}
		var ok bool
		if entries[n], ok = asElem(v); !ok {
			return matrixValue{}, fault.New(fault.Type, "an entry of a matrix must be a number, not %s", runtime.Describe(v))
		}
	}
	return newMatrixValue(matrix.Build(rows, columns, func(i, j int) nf.Elem { return entries[i*columns+j] }), field)
}
