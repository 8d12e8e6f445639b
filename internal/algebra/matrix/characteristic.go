package matrix

import (
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
)

// Characteristic is a prime p below 2^31, for matrices over F_p, or 0 for matrices as they are. A matrix
// over F_p has integer entries in 0..p-1, so that ring operations can be done over Z and reduced.
type Characteristic fp.Field

// Lift returns a matrix over F_p. The number of columns matters when there are no rows.
func (p Characteristic) Lift(rows fp.Matrix, columns int) Matrix {
	return Build(len(rows), columns, func(i, j int) nf.Elem { return nf.Int(fp.Field(p).Reduce(rows[i][j])) })
}

func residues(m Matrix) fp.Matrix {
	return seq.Map(m.rows, func(row Vector) fp.Vector {
		return seq.Map(row, func(a nf.Elem) int { return int(a.Num().Int64()) })
	})
}

// Reduce returns the residue of a, which must have one.
func (p Characteristic) Reduce(a nf.Elem) nf.Elem {
	if p == 0 {
		return a
	}
	return nf.Big(arith.RatMod(a.Rat(), arith.Int(int(p))))
}

// Mul returns m*n, or a matrix of that shape if ctx is done.
func (p Characteristic) Mul(ctx context.Context, m, n Matrix) Matrix {
	if p != 0 {
		return p.Lift(fp.Field(p).Mul(residues(m), residues(n), n.columns), n.columns)
	}
	columns := n.Transpose().rows
	return Build(len(m.rows), n.columns, func(i, j int) nf.Elem {
		if ctx.Err() != nil {
			return nf.Int(0)
		}
		return Dot(m.rows[i], columns[j])
	})
}

// Echelon returns the nonzero rows of the reduced row echelon form.
func (p Characteristic) Echelon(ctx context.Context, m Matrix) (Matrix, error) {
	if p != 0 {
		return p.Lift(fp.Field(p).Span(residues(m)).Basis(), m.columns), nil
	}
	echelon, _, err := m.Echelon(ctx)
	return echelon, err
}

// Kernel returns a basis of the vectors v with m*v = 0.
func (p Characteristic) Kernel(ctx context.Context, m Matrix) ([]Vector, error) {
	if p != 0 {
		return p.Lift(fp.Field(p).Kernel(residues(m.Transpose())), m.columns).rows, nil
	}
	return m.Kernel(ctx)
}

// Solve returns an x with a*x = b, if there is one.
func (p Characteristic) Solve(ctx context.Context, a, b Matrix) (x Matrix, ok bool, err error) {
	if p == 0 {
		return a.SolveAll(ctx, b)
	}
	span, columns := fp.Field(p).Span(residues(a.Transpose())), residues(b.Transpose())
	for j, column := range columns {
		if columns[j], ok = span.Solve(column); !ok {
			return x, false, nil
		}
	}
	return p.Lift(columns, a.columns).Transpose(), true, nil
}
