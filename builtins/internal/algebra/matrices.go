package algebra

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/runtime"
)

func Matrices() bind.Subject {
	return bind.Subject{Title: "Matrices", Types: []bind.TypeHelp{matrixAttrs.Describe("matrix",
		"An immutable matrix over Q, a number field or F_p. M[i][j] is an entry. It takes + - * / ^ and ==. "+
			"In M*v the list v is a column, and in v*M a row.")}, Builtins: []bind.Builtin{{
		Sig: "matrix(rows, p = nil)", Help: "The matrix with these rows; over F_p if a prime p below 2^31 is given.",
		Example: "matrix([[0, 1], [-1, 1/2]], 3)", Output: "[0 1]\n[2 2] mod 3",
		Run: bind.Fn2(matrixFromRows),
	}, {
		Sig: "matrix(m, n, entry, p = nil)", Help: "The m x n matrix with entry(i, j) in row i and column j.",
		Example: "matrix(2, 3, (i, j) -> i/j)", Output: "[1 1/2 1/3]\n[2   1 2/3]",
		Run: bind.Fn4(matrixFromFunction),
	}, {
		Sig: "identity_matrix(n, p = nil)", Help: "The n x n identity matrix.",
		Example: "identity_matrix(2)", Output: "[1 0]\n[0 1]",
		Run: bind.Fn2(func(_ context.Context, n int, p *big.Int) (MatrixValue, error) {
			field, err := primeField(p)
			if err := cmp.Or(err, checkMatrixShape(n, n)); err != nil {
				return MatrixValue{}, err
			}
			return MatrixValue{matrix.Identity(n), field}, nil
		}),
	}, {
		Sig: "transpose(M)", Help: "The transpose.",
		Example: "transpose(matrix([[1, 2]]))", Output: "[1]\n[2]",
		Run: bind.Pure1(MatrixValue.transpose),
	}, {
		Sig: "det(M)", Help: "The determinant.",
		Example: "det(matrix(3, 3, (i, j) -> 1/(i + j - 1)))", Output: "1/2160",
		Run: bind.Fn1(matrixDet),
	}, {
		Sig: "rank(M)", Help: "The rank of a matrix.",
		Example: "rank(matrix([[1, 2], [2, 1]], 3))", Output: "1",
		Run: bind.Fn1(matrixRank),
	}, {
		Sig: "echelon(M)", Help: "The nonzero rows of the reduced row echelon form.",
		Example: "echelon(matrix([[1, 2, 3], [4, 5, 6], [7, 8, 9]]))", Output: "[1 0 -1]\n[0 1  2]",
		Run: bind.Fn1(matrixEchelon),
	}, {
		Sig: "kernel(M)", Help: "A basis of the vectors v with M*v = 0, as in GP. Magma's and Sage's kernel is M.left_kernel.",
		Example: "kernel(matrix([[1, 2, 3], [4, 5, 6]]))", Output: "[[1, -2, 1]]",
		Run: bind.Fn1(matrixKernel),
	}, {
		Sig: "inverse(M)", Help: "The inverse, which is also M^-1.",
		Example: "inverse(matrix([[2, 1], [5, 3]]))", Output: "[ 3 -1]\n[-5  2]",
		Run: bind.Fn1(matrixInverse),
	}, {
		Sig: "solve(M, B)", Help: `A matrix X with M*X = B, or an error of kind "insoluble".`,
		Example: "solve(matrix([[2]], 7), matrix([[1, 3]]))", Output: "[4 5] mod 7",
		Run: bind.Fn2(matrixSolve),
	}, {
		Sig: "solve(M, b)", Help: `A list v with M*v = b, or an error of kind "insoluble". Free unknowns are set to 0.`,
		Example: "solve(matrix([[1, 1], [1, -1]]), [2, 1])", Output: "[3/2, 1/2]",
		Run: bind.Fn2(func(ctx context.Context, v MatrixValue, b matrix.Vector) (matrix.Vector, error) {
			x, err := matrixSolve(ctx, v, MatrixValue{M: matrix.New(b).Transpose()})
			return slices.Concat(x.rows()...), err
		}),
	}, {
		Sig: "trace(M)", Help: "The trace of a square matrix.",
		Example: "trace(matrix([[1, 2], [3, 4]]))", Output: "5",
		Run: bind.Fn1(func(_ context.Context, v MatrixValue) (nf.Elem, error) {
			if err := v.needSquare("a trace"); err != nil {
				return nf.Elem{}, err
			}
			return v.P.Reduce(v.M.Trace()), nil
		}),
	}, {
		Sig: "charpoly(M)", Help: "det(x - M). Over F_p it is given by its lift with coefficients in 0..p-1.",
		Example: "charpoly(matrix([[1, 2], [3, 4]]))", Output: "x^2 - 5*x - 2",
		Run: bind.Fn1(func(ctx context.Context, v MatrixValue) (nf.Poly, error) {
			if err := v.needSquare("a characteristic polynomial"); err != nil {
				return nil, err
			}
			chi, err := v.M.CharPoly(ctx)
			return seq.Map(chi, v.P.Reduce), err
		}),
	}}}
}

// primeField returns F_p, and 0 if no p is given.
func primeField(p *big.Int) (matrix.Characteristic, error) {
	switch {
	case p == nil:
		return 0, nil
	case p.Cmp(big.NewInt(math.MaxInt32)) > 0:
		return 0, fault.New(fault.Limit, "a matrix over F_p needs p below 2^31")
	case !p.ProbablyPrime(0):
		return 0, fault.New(fault.Value, "%s is not a prime", arith.Abbreviate(p))
	}
	return matrix.Characteristic(p.Int64()), nil
}

func matrixFromRows(_ context.Context, rows []matrix.Vector, p *big.Int) (MatrixValue, error) {
	field, err := primeField(p)
	for i := 0; i < len(rows) && err == nil; i++ {
		if err = checkMatrixShape(len(rows), len(rows[i])); len(rows[i]) != len(rows[0]) {
			err = fault.New(fault.Value, "row %d has length %d, but row 1 has length %d", i+1, len(rows[i]), len(rows[0]))
		}
	}
	if err != nil {
		return MatrixValue{}, err
	}
	return NewMatrixValue(matrix.New(rows...), field)
}

func matrixFromFunction(ctx context.Context, rows, columns int, entry runtime.Callable, p *big.Int) (MatrixValue, error) {
	field, err := primeField(p)
	if err := cmp.Or(err, checkMatrixShape(rows, columns)); err != nil {
		return MatrixValue{}, err
	}
	entries := make(matrix.Vector, rows*columns)
	call, position := runtime.Repeated(ctx, entry), make([]runtime.Value, 2)
	for n := range entries {
		position[0], position[1] = runtime.Int(n/columns+1), runtime.Int(n%columns+1)
		v, err := call(position)
		if err != nil {
			return MatrixValue{}, err
		}
		var ok bool
		if entries[n], ok = AsElem(v); !ok {
			return MatrixValue{}, fault.New(fault.Type, "an entry of a matrix must be an exact number, not %s", runtime.Describe(v))
		}
	}
	return NewMatrixValue(matrix.Build(rows, columns, func(i, j int) nf.Elem { return entries[i*columns+j] }), field)
}
