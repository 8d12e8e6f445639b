package zmat

import (
	"math/big"
	"slices"

	"desc/internal/arith"
	"desc/internal/nf"
)

// Subspace is a free submodule of (Z/q)^n. Row k of the basis has a 1 in column Free[k], where the
// other rows have 0.
type Subspace struct {
	Basis Matrix
	Free  []int
}

// DivisorError is the failure of linear algebra modulo a number that proves not to be prime.
type DivisorError struct{ Divisor *big.Int }

func (e *DivisorError) Error() string { return "the modulus is divisible by " + e.Divisor.String() }

// Kernel returns the vectors of length n that are orthogonal modulo q to all the equations. Its one
// failure is a DivisorError.
func Kernel(equations Matrix, n int, q *big.Int) (Subspace, error) {
	k := Subspace{Diagonal(n, arith.Int(1)), Build(n, func(i int) int { return i })}
	for _, equation := range equations {
		values := Mod(Apply(k.Basis, equation), q)
		pivot := slices.IndexFunc(values, func(x *big.Int) bool { return x.Sign() != 0 })
		if pivot < 0 {
			continue
		}
		inverse := new(big.Int).ModInverse(values[pivot], q)
		if inverse == nil {
			return Subspace{}, &DivisorError{arith.GCD(values[pivot], q)}
		}
		for i := pivot + 1; i < len(values); i++ {
			if values[i].Sign() != 0 {
				k.Basis[i] = Mod(Sub(k.Basis[i], Scale(k.Basis[pivot], arith.Mul(values[i], inverse))), q)
			}
		}
		k.Basis, k.Free = slices.Delete(k.Basis, pivot, pivot+1), slices.Delete(k.Free, pivot, pivot+1)
	}
	return k, nil
}

// Span returns the span modulo q of rows of length n.
func Span(rows Matrix, n int, q *big.Int) (Subspace, error) {
	dual, err := Kernel(rows, n, q)
	if err != nil {
		return dual, err
	}
	return Kernel(dual.Basis, n, q)
}

// Dim returns the dimension.
func (s Subspace) Dim() int { return len(s.Basis) }

// Split writes w as the combination c of the basis plus a rest that is 0 in the free columns.
func (s Subspace) Split(w Vector) (c, rest Vector) {
	if s.Dim() == 0 {
		return nil, w
	}
	c = nf.Each(s.Free, func(j int) *big.Int { return w[j] })
	return c, Sub(w, Combine(c, s.Basis))
}

// Lattice returns a basis of the preimage in Z^n of a subspace modulo q.
func (s Subspace) Lattice(n int, q *big.Int) Matrix {
	rows := Diagonal(n, q)
	for k, j := range s.Free {
		rows[j] = s.Basis[k]
	}
	return rows
}
