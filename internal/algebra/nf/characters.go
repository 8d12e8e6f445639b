package nf

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/word"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// Characters calls use with the p-th power residue characters of the nonzero elements at one prime
// ideal of degree 1 after another, until it returns true or limit ideals have been used. It reports
// which happened. By Chebotarev's theorem, these characters separate the classes modulo p-th powers.
func (a *Absolute) Characters(ctx context.Context, elements []Elem, p, limit int, use func(fp.Vector) bool) (bool, error) {
	vectors := seq.Map(elements, a.Vector)
	// q runs through the odd numbers that are 1 modulo p. It starts at a few thousand, where a prime seldom
	// divides one of the elements.
	for q := 2*p*1000 + 1; limit > 0; q += 2 * p / word.GCD(2, p) {
		if !arith.IsSmallPrime(q) {
			continue
		}
		roots, err := pari.RootsMod(ctx, a.T.Num, arith.Int(q))
		if err != nil {
			return false, err
		}
		for _, root := range roots {
			if values := residueCharacter(vectors, fp.Field(q), int(root.Int64()), p); values != nil {
				if limit--; use(values) {
					return true, nil
				}
			}
		}
	}
	return false, nil
}

// residueCharacter evaluates at y = root modulo q. It returns nil if an element is not a unit there.
func residueCharacter(vectors []pari.Vector, q fp.Field, root, p int) fp.Vector {
	cofactor, zeta := (int(q)-1)/p, q.RootOfUnity(p)
	unity := make([]int, p)
	for i := range unity {
		unity[i] = q.Pow(zeta, i)
	}
	modulus, scratch := arith.Int(int(q)), new(big.Int)
	residue := func(n *big.Int) int { return int(scratch.Mod(n, modulus).Int64()) }
	values := make(fp.Vector, len(vectors))
	for i, v := range vectors {
		value := 0
		for _, c := range slices.Backward(v.Num) {
			value = (value*root + residue(c)) % int(q)
		}
		if values[i] = slices.Index(unity, q.Pow(value*q.Pow(residue(v.Den), p-1), cofactor)); values[i] < 0 {
			return nil
		}
	}
	return values
}

// Coordinates writes elements as products of a basis that is independent modulo p-th powers. The
// answer is right for an element in the span of the basis, and means nothing for any other.
func (a *Absolute) Coordinates(ctx context.Context, basis, elements []Elem, p int) (fp.Matrix, error) {
	n := len(basis)
	if n == 0 {
		return fp.Zero(len(elements), 0), nil
	}
	var columns fp.Matrix
	seen := fp.Field(p).Span(nil)
	ok, err := a.Characters(ctx, slices.Concat(basis, elements), p, 2*n+500, func(values fp.Vector) bool {
		if seen.Add(values[:n]) {
			columns = append(columns, values)
		}
		return len(columns) == n
	})
	if err != nil {
		return nil, err
	}
	if !ok {
		return nil, fault.New(fault.Internal, "%v are dependent modulo powers of order %d", basis, p)
	}
	rows := fp.Transpose(columns, n+len(elements))
	span := fp.Field(p).Span(rows[:n])
	return seq.Map(rows[n:], func(row fp.Vector) fp.Vector {
		combination, _ := span.Solve(row)
		return combination
	}), nil
}
