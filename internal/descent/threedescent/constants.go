package threedescent

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/mp"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
)

// products finds the structure constants, which are integers, in floating point. It returns nil if the
// precision is too low.
//
// Over the reals the algebra is the matrices, by z -> sum g(T) z(T) h(T), with h the Heisenberg
// representation (CFOSS, (18)). The cube root g is real at the real points and may be chosen freely at
// T2; that leaves nine choices at T2 + T1 and T2 - T1. A choice makes rho equivariant exactly when it
// makes the constants rational, so rho is never computed in its field, whose degree can be 24.
func (a *Obstruction) products(ctx context.Context, h *Cohomology, bits int) ([]zmat.Matrix, error) {
	f, err := h.frame(ctx, bits)
	if err != nil {
		return nil, err
	}
	basis, dual := make([]heisenberg, 9), make([]heisenberg, 9)
	one, three := new(big.Float).SetPrec(uint(bits)).SetInt64(1), big.NewFloat(3)
	basis[0].add(0, false, mp.Real(one), f.zeta)
	dual[0].add(0, false, mp.Real(one).Over(three), f.zeta)
	for n, p := range slices.Concat(f.upper[:], f.real[1:]) {
		r, upper := []int{0, 1, 2, 1, 2}[n], n < 3
		g := p.at(a.values[p.orbit]).CubeRoot()
		inverse, start := g.Over(mp.Times(g.Norm(), three)), 1+len(slices.Concat(a.basis[:p.orbit]...))
		for i, b := range a.basis[p.orbit] {
			basis[start+i].add(r, upper, g.Mul(p.at(b)), f.zeta)
			dual[start+i].add(r, upper, inverse.Mul(p.at(a.dual[p.orbit][i]).Conj()), f.zeta)
		}
	}
	// Rounding the entries moves a constant by about the product of two entries times the error.
	size := 0
	for _, m := range slices.Concat(basis, dual) {
		size = max(size, m.size())
	}
	point := 2*size + closeBits + 10
	if 2*point > bits {
		return nil, nil
	}
	round := func(m heisenberg) zmat.Matrix { return m.fixed(point) }
	x, y := seq.Map(basis, round), seq.Map(dual, round)
	for choice := range 9 {
		turn := func(m zmat.Matrix) zmat.Matrix { return entries(m, [3]int{0, choice % 3, choice / 3}) }
		if products := roundProducts(seq.Map(x, turn), seq.Map(y, turn), point); products != nil {
			return products, nil
		}
	}
	return nil, context.Cause(ctx)
}

// closeBits is how near to an integer each of 512 structure constants must be. The rounded ones are then
// checked exactly, by the associative law.
const closeBits = 48

// heisenberg is a real combination of the matrices h(r T1 + s T2), whose entry (i, i + r) is
// zeta^(s(i - r)). It holds that entry at [r][i - r].
type heisenberg [3][3]big.Float

// add adds c h(r T1), or c h(r T1 + T2) and its conjugate.
func (m *heisenberg) add(r int, upper bool, c, zeta mp.Number) {
	terms := [3]*big.Float{c.Re, c.Re, c.Re}
	if upper {
		twice := mp.Number{Re: mp.Plus(c.Re, c.Re), Im: mp.Plus(c.Im, c.Im)}
		cross := mp.Times(twice.Im, zeta.Im)
		terms = [3]*big.Float{twice.Re, new(big.Float).Neg(mp.Plus(cross, c.Re)), mp.Minus(cross, c.Re)}
	}
	for j, term := range terms {
		m[r][j] = *mp.Plus(&m[r][j], term)
	}
}

// size returns the number of bits before the point.
func (m *heisenberg) size() (bits int) {
	for i := range 9 {
		bits = max(bits, m[i/3][i%3].MantExp(nil))
	}
	return bits
}

func (m *heisenberg) fixed(bits int) zmat.Matrix {
	return zmat.Build(3, func(r int) zmat.Vector {
		return zmat.Build(3, func(j int) zmat.Int { return fixed(&m[r][j], bits) })
	})
}

// entries returns the matrix of a rounded heisenberg, after multiplying the cube root at r T1 + T2 by zeta^turns[r].
func entries(m zmat.Matrix, turns [3]int) zmat.Matrix {
	return zmat.Build(3, func(i int) zmat.Vector {
		return zmat.Build(3, func(j int) zmat.Int {
			r := (j - i + 3) % 3
			return m[r][(i-r+turns[r]+3)%3]
		})
	})
}

// roundProducts returns the coordinates of the products of real matrices, of which the first is 1, or nil
// if one is not near an integer. The entries have the given number of bits after the point.
func roundProducts(basis, dual []zmat.Matrix, point int) []zmat.Matrix {
	duals, units := seq.Map(dual, zmat.Flat), zmat.Diagonal(9, zmat.Of(1))
	products := zmat.Build(9, func(i int) zmat.Matrix { return slices.Repeat(units[i:i+1], 9) })
	products[0] = units
	for i := 8; i > 0; i-- {
		for j := 8; j > 0; j-- {
			sums := zmat.Apply(duals, zmat.Shift(zmat.Flat(zmat.Mul(basis[i], basis[j])), -point))
			for k, sum := range sums {
				// Round to closeBits after the point, which must then all be 0.
				near := sum.Shift(closeBits + 1 - 2*point).Add(zmat.Of(1)).Shift(-1)
				if !zmat.Of(1 << closeBits).Divides(near) {
					return nil
				}
				sums[k] = near.Shift(-closeBits)
			}
			products[i][j] = sums
		}
	}
	return products
}

// fixed returns the integer part of 2^bits x.
func fixed(x *big.Float, bits int) zmat.Int {
	n, _ := new(big.Float).SetMantExp(x, bits).Int(nil)
	return zmat.Big(n)
}
