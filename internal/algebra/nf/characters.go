package nf

import (
	"cmp"
	"context"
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
			if values := (Linear{q, int(root.Int64()), a}).character(vectors, p); values != nil {
				if limit--; use(values) {
					return true, nil
				}
			}
		}
	}
	return false, nil
}

// character returns the p-th power residue symbols, or nil if an element is not a unit.
func (w Linear) character(vectors []pari.Vector, p int) fp.Vector {
	q, symbol := fp.Field(w.Q), fp.Field(w.Q).PowerSymbol(p)
	values := seq.Map(vectors, func(v pari.Vector) int {
		return symbol(w.evaluate(v.Num) * q.Pow(arith.Residue(v.Den, w.Q), p-1))
	})
	if slices.Contains(values, -1) {
		return nil
	}
	return values
}

// Signatures returns the values on the elements of the first n characters that are independent on the first n
// elements. Those must be independent modulo p-th powers.
func (a *Absolute) Signatures(ctx context.Context, elements []Elem, n, p int) (fp.Matrix, error) {
	var columns fp.Matrix
	seen := fp.Field(p).Span(nil)
	// Each further character fails to tell the elements apart with probability 1/2 at most.
	ok, err := a.Characters(ctx, elements, p, 2*n+500, func(values fp.Vector) bool {
		if seen.Add(values[:n]) {
			columns = append(columns, values)
		}
		return len(columns) == n
	})
	if !ok {
		return nil, cmp.Or(err, fault.New(fault.Internal, "%v are dependent modulo powers of order %d", elements[:n], p))
	}
	return fp.Transpose(columns, len(elements)), nil
}

// Coordinates writes elements as products of a basis that is independent modulo p-th powers. The
// answer is right for an element in the span of the basis, and means nothing for any other.
func (a *Absolute) Coordinates(ctx context.Context, basis, elements []Elem, p int) (fp.Matrix, error) {
	n := len(basis)
	rows, err := a.Signatures(ctx, slices.Concat(basis, elements), n, p)
	if err != nil {
		return nil, err
	}
	return fp.Field(p).Span(rows[:n]).SolveAll(rows[n:]), nil
}
