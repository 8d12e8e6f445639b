package three

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/csa"
	"desc/internal/fault"
	"desc/internal/lazy"
	"desc/internal/matrix"
	"desc/internal/nf"
	"desc/internal/zmat"
)

// Obstruction is the obstruction algebra of a class alpha: the Galois-equivariant functions on E[3], with
// the convolution twisted by the square root of the Weil pairing and by rho(S, T) = g(S)g(T)/g(S + T),
// where g^3 = alpha (CFOSS, sections 4 and 5). It splits exactly when the class is that of a plane cubic.
//
// Its basis is the function 1 at O, and then for each orbit the elements b that make alpha b^3 integral.
// They span an order whose discriminant has only the bad primes, 3, and the primes at which alpha ramifies.
type Obstruction struct {
	*csa.Algebra
	values      []nf.Elem   // alpha, by orbit
	basis, dual [][]nf.Elem // by orbit, dual for the trace
}

var obstructionSlot lazy.Slot[*Obstruction]

// Obstruction returns the obstruction algebra.
func (c Class) Obstruction(ctx context.Context) (*Obstruction, error) {
	return obstructionSlot.Get(c.Memo, func() (*Obstruction, error) {
		a, size := &Obstruction{values: c.values()}, 0
		for k, o := range c.H.Orbits {
			basis, dual, err := c.H.goodBasis(ctx, o, a.values[k])
			if err != nil {
				return nil, err
			}
			a.basis, a.dual = append(a.basis, basis), append(a.dual, dual)
			for _, x := range slices.Concat(basis, dual, []nf.Elem{a.values[k], o.Y}) {
				size = max(size, x.Bits())
			}
		}
		// Some size bits are lost in evaluating the elements, and the constants are no longer than that.
		for bits := 128 * (2 + size/64); bits < 64*(size+256); bits *= 2 {
			products, err := a.products(ctx, c.H, bits)
			if err != nil {
				return nil, err
			}
			if products != nil {
				a.Algebra, err = csa.New(ctx, products)
				return a, err
			}
		}
		return nil, fault.New(fault.Internal, "found no obstruction algebra for the class %s on %s", c, c.H.Curve())
	})
}

func (h *Cohomology) goodBasis(ctx context.Context, o *Orbit, alpha nf.Elem) (basis, dual []nf.Elem, err error) {
	err = h.withSupport(ctx, o, alpha, nil, func(support []nf.Prime) (ok bool, err error) {
		basis, dual, err = o.Multipliers(ctx, alpha, 3, support)
		return len(basis) > 0, err
	})
	return basis, dual, err
}

// trace sums over the orbit.
func (o *Orbit) trace(a nf.Elem) nf.Elem { return a.In(o.Field()).AbsoluteTrace() }

// products finds the structure constants, which are integers, in floating point. It returns nil if the
// precision is too low.
//
// Over the reals the algebra is the matrices, by z -> sum g(T) z(T) h(T), with h the Heisenberg
// representation (CFOSS, (18)). The cube root g is real at the real points and may be chosen freely at
// T2; that leaves nine choices at T2 + T1 and T2 - T1. A choice makes rho equivariant exactly when it
// makes the constants rational, so rho is never computed in its field, whose degree can be 24.
func (a *Obstruction) products(ctx context.Context, h *Cohomology, bits int) ([][]matrix.Vector, error) {
	f, err := h.frame(ctx, bits)
	if err != nil {
		return nil, err
	}
	basis, dual := make([]heisenberg, 9), make([]heisenberg, 9)
	one, three := new(big.Float).SetPrec(uint(bits)).SetInt64(1), big.NewFloat(3)
	basis[0].add(0, false, number{one, new(big.Float)}, f.zeta)
	dual[0].add(0, false, number{one, new(big.Float)}.over(three), f.zeta)
	for n, p := range slices.Concat(f.upper[:], f.real[1:]) {
		r, upper := []int{0, 1, 2, 1, 2}[n], n < 3
		zero := integer(new(big.Int))
		cubeRoots, err := roots(ctx, []number{zero.sub(p.at(a.values[p.orbit])), zero, zero, {one, zero.im}}, bits)
		if err != nil {
			return nil, err
		}
		g := slices.MinFunc(cubeRoots, func(z, w number) int { return times(z.im, z.im).Cmp(times(w.im, w.im)) })
		start := 1 + len(slices.Concat(a.basis[:p.orbit]...))
		for i, b := range a.basis[p.orbit] {
			basis[start+i].add(r, upper, g.mul(p.at(b)), f.zeta)
			dual[start+i].add(r, upper, g.mul(p.at(a.dual[p.orbit][i]).conj()).over(times(g.norm(), three)), f.zeta)
		}
	}
	for choice := range 9 {
		entries := func(m heisenberg) [9]*big.Float { return m.entries([3]int{0, choice % 3, choice / 3}) }
		if products := roundProducts(nf.Each(basis, entries), nf.Each(dual, entries), bits); products != nil {
			return products, nil
		}
	}
	return nil, context.Cause(ctx)
}

// heisenberg is a real combination of the matrices h(r T1 + s T2), whose entry (i, i + r) is
// zeta^(s(i - r)). It holds that entry at [r][i - r].
type heisenberg [3][3]big.Float

// add adds c h(r T1), or c h(r T1 + T2) and its conjugate.
func (m *heisenberg) add(r int, upper bool, c, zeta number) {
	for j := range 3 {
		m[r][j].Set(plus(&m[r][j], c.re))
		if upper {
			m[r][j].Set(plus(&m[r][j], c.re))
			c = c.mul(zeta)
		}
	}
}

// entries returns the matrix row by row, after multiplying the cube root at r T1 + T2 by zeta^turns[r].
func (m *heisenberg) entries(turns [3]int) (entries [9]*big.Float) {
	for i := range 3 {
		for r := range 3 {
			entries[3*i+(i+r)%3] = &m[r][(i-r+turns[r]+3)%3]
		}
	}
	return entries
}

// roundProducts returns the coordinates of the products of real matrices, or nil if one is not near an
// integer. It works in fixed point, with the given number of bits after the point.
func roundProducts(basis, dual [][9]*big.Float, bits int) [][]matrix.Vector {
	fixed := func(m [9]*big.Float) zmat.Vector {
		return nf.Each(m[:], func(x *big.Float) *big.Int {
			n, _ := new(big.Float).SetMantExp(x, bits).Int(nil)
			return n
		})
	}
	square := func(m [9]*big.Float) zmat.Matrix { return slices.Collect(slices.Chunk(fixed(m), 3)) }
	factors, duals, point := nf.Each(basis, square), nf.Each(dual, fixed), uint(2*bits)
	half := new(big.Int).Lsh(big.NewInt(1), point-1)
	products := make([][]matrix.Vector, 9)
	for i, x := range slices.Backward(factors) {
		products[i] = make([]matrix.Vector, 9)
		for j, y := range slices.Backward(factors) {
			product := zmat.Flat(zmat.Mul(x, y))
			for _, entry := range product {
				entry.Rsh(entry, uint(bits))
			}
			for _, sum := range zmat.Apply(duals, product) {
				n := new(big.Int).Add(sum, half)
				n.Rsh(n, point)
				if sum.Sub(sum, new(big.Int).Lsh(n, point)); n.BitLen() > bits/2 || sum.BitLen() > int(point)-48 {
					return nil
				}
				products[i][j] = append(products[i][j], nf.Big(n))
			}
		}
	}
	return products
}
