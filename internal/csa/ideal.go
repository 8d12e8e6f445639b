package csa

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/arith"
	"desc/internal/nf"
	"desc/internal/pari"
)

// subspace is a free submodule of (Z/q)^n, and stands for its preimage in Z^n. Row k of the basis has
// a 1 in column free[k], where the other rows have 0.
type subspace struct {
	basis pari.Matrix
	free  []int
}

// divisorFound is the failure of linear algebra modulo a number that proves not to be prime.
type divisorFound struct{ divisor *big.Int }

func (d *divisorFound) Error() string { return "the modulus is divisible by " + d.divisor.String() }

// kernel returns the vectors of length n that are orthogonal modulo q to all the equations.
func kernel(equations pari.Matrix, n int, q *big.Int) (subspace, error) {
	k := subspace{diagonal(n, arith.Int(1)), build(n, func(i int) int { return i })}
	for _, equation := range equations {
		values := mod(apply(k.basis, equation), q)
		pivot := slices.IndexFunc(values, nonzero)
		if pivot < 0 {
			continue
		}
		inverse := new(big.Int).ModInverse(values[pivot], q)
		if inverse == nil {
			return k, &divisorFound{arith.GCD(values[pivot], q)}
		}
		for i := pivot + 1; i < len(values); i++ {
			if nonzero(values[i]) {
				k.basis[i] = mod(sub(k.basis[i], scale(k.basis[pivot], arith.Mul(values[i], inverse))), q)
			}
		}
		k.basis, k.free = slices.Delete(k.basis, pivot, pivot+1), slices.Delete(k.free, pivot, pivot+1)
	}
	return k, nil
}

// split writes w as the combination c of the basis plus a rest that is 0 in the free columns.
func (s subspace) split(w vector) (c, rest vector) {
	if len(s.basis) == 0 {
		return nil, w
	}
	c = nf.Each(s.free, func(j int) *big.Int { return w[j] })
	return c, sub(w, combine(c, s.basis))
}

// span returns the span of rows modulo q.
func span(rows pari.Matrix, n int, q *big.Int) (subspace, error) {
	dual, err := kernel(rows, n, q)
	if err != nil {
		return dual, err
	}
	return kernel(dual.basis, n, q)
}

// radical returns the radical of the order modulo a prime q, and some two-sided ideal for any other q.
// For q above the degree it is the kernel of the reduced trace form, by Newton's identities. For
// smaller q, and each power m of q up to the degree, Trd(x^m)/m is linear modulo q on the ideal found
// so far, and must vanish on the radical too.
func (o *Order) radical(q *big.Int) (subspace, error) {
	n := len(o.table)
	equations := o.table.form(o.traces)
	ideal, err := kernel(equations, n, q)
	for m := q; err == nil && m.Cmp(arith.Int(o.degree)) <= 0; m = arith.Mul(m, q) {
		linear := slices.Repeat(vector{new(big.Int)}, n)
		for k, x := range ideal.basis {
			times, power := o.table.left(x), x
			for range m.Int64() - 1 {
				power = mod(combine(power, times), arith.Mul(m, q))
			}
			linear[ideal.free[k]] = arith.Quo(dot(power, o.traces), m)
		}
		equations = append(equations, o.table.form(linear)...)
		ideal, err = kernel(equations, n, q)
	}
	return ideal, err
}

// multipliers returns the x with xI in qI, for a two-sided ideal I that holds q. They lie in I, and
// x/q ranges over the left order of I.
func (o *Order) multipliers(ideal subspace, q *big.Int) (subspace, error) {
	if len(ideal.basis) == 0 {
		return ideal, nil
	}
	t := o.table.mod(arith.Mul(q, q))
	images := nf.Each(ideal.basis, func(x vector) (coordinates vector) {
		for _, w := range product(ideal.basis, t.left(x)) {
			c, rest := ideal.split(w)
			coordinates = append(coordinates, c...)
			for j, r := range rest {
				if !slices.Contains(ideal.free, j) {
					coordinates = append(coordinates, arith.Quo(r, q))
				}
			}
		}
		return coordinates
	})
	k, err := kernel(transpose(images), len(images), q)
	return subspace{
		nf.Each(k.basis, func(c vector) vector { return mod(combine(c, ideal.basis), q) }),
		nf.Each(k.free, func(i int) int { return ideal.free[i] }),
	}, err
}

// idealAbove returns a proper two-sided ideal that strictly contains the radical at p of a hereditary
// order, if there is one. The quotient by the radical is a product of matrix rings over F_p, or, the
// degree being prime, a field when p ramifies. The ideal is cut out by an eigenvalue of the centre.
func (o *Order) idealAbove(ctx context.Context, radical subspace, p *big.Int) (ideal subspace, ok bool, err error) {
	n := len(o.table)
	residue := func(w vector) vector {
		_, rest := radical.split(w)
		return mod(rest, p)
	}
	brackets := nf.Each(o.table.commutators().mod(p), func(m pari.Matrix) vector { return concat(nf.Each(m, residue)) })
	centre, err := kernel(transpose(brackets), n, p)
	if err != nil {
		return ideal, false, err
	}
	for _, z := range centre.basis {
		if !slices.ContainsFunc(residue(z), nonzero) {
			continue
		}
		roots, err := pari.RootsMod(ctx, o.charPoly(z), p)
		if err != nil {
			return ideal, false, err
		}
		if len(roots) > 1 {
			ideal, err = span(slices.Concat(radical.basis, o.table.left(sub(z, scale(o.one, roots[0])))), n, p)
			return ideal, true, err
		}
	}
	return ideal, false, nil
}
