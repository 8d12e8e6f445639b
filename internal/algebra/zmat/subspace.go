package zmat

import (
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/base/seq"
)

// Subspace is a free submodule of (Z/q)^n. Row k of the basis has a 1 in column Free[k], where the
// other rows have 0.
type Subspace struct {
	Basis Matrix
	Free  []int
}

// DivisorError is the failure of linear algebra modulo a number that proves not to be prime.
type DivisorError struct{ Divisor Int }

func (e *DivisorError) Error() string { return "the modulus is divisible by " + e.Divisor.String() }

// Part returns a proper divisor of the modulus q that was being used.
func (e *DivisorError) Part(q Int) Int { return Big(arith.CoprimeBase(q.Big(), e.Divisor.Big())[0]) }

// Kernel returns the vectors of length n that are orthogonal modulo q to all the equations. Its one
// failure is a DivisorError.
func Kernel(equations Matrix, n int, q Int) (Subspace, error) {
	k := Subspace{Diagonal(n, Of(1)), Build(n, func(i int) int { return i })}
	for _, equation := range equations {
		if k.Dim() == 0 || IsZero(equation) {
			continue
		}
		values := Mod(Apply(k.Basis, equation), q)
		pivot := slices.IndexFunc(values, func(x Int) bool { return !x.IsZero() })
		if pivot < 0 {
			continue
		}
		inverse, ok := values[pivot].InverseMod(q)
		if !ok {
			return Subspace{}, &DivisorError{values[pivot].GCD(q)}
		}
		for i := pivot + 1; i < len(values); i++ {
			if values[i].IsZero() {
				continue
			}
			c := values[i].Mul(inverse).Mod(q)
			for j, x := range k.Basis[pivot] {
				k.Basis[i][j] = k.Basis[i][j].Sub(c.Mul(x)).Mod(q)
			}
		}
		k.Basis, k.Free = slices.Delete(k.Basis, pivot, pivot+1), slices.Delete(k.Free, pivot, pivot+1)
	}
	return k, nil
}

// Span returns the span modulo q of rows of length n.
func Span(rows Matrix, n int, q Int) (Subspace, error) {
	dual, err := Kernel(rows, n, q)
	if err != nil {
		return dual, err
	}
	return Kernel(dual.Basis, n, q)
}

// Dim returns the dimension.
func (s Subspace) Dim() int { return len(s.Basis) }

// Lattice returns a basis of the preimage in Z^n of a subspace modulo q.
func (s Subspace) Lattice(n int, q Int) Matrix {
	rows := Diagonal(n, q)
	for k, j := range s.Free {
		rows[j] = s.Basis[k]
	}
	return rows
}

// CoLattice returns q times the inverse of Lattice. Modulo q, its kernel is the subspace.
func (s Subspace) CoLattice(n int, q Int) Matrix {
	rows := Diagonal(n, Of(1))
	for k, j := range s.Free {
		rows[j] = seq.Map(s.Basis[k], Int.Neg)
		rows[j][j] = q
	}
	return rows
}
