package csa

import (
	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
)

// table holds integer structure constants: t[i][j] is the product of basis elements i and j.
type table []zmat.Matrix

// left returns the products of x with the basis, x on the left.
func (t table) left(x zmat.Vector) zmat.Matrix { return zmat.CombineMatrices(x, t) }

// right returns the products of the basis with x, x on the right.
func (t table) right(x zmat.Vector) zmat.Matrix {
	return seq.Map(t, func(m zmat.Matrix) zmat.Vector { return zmat.Combine(x, m) })
}

func (t table) mul(x, y zmat.Vector) zmat.Vector { return zmat.Combine(x, t.right(y)) }

// isAssociative tries a random point, where the trilinear associator, unless it is zero, vanishes with chance 2^-126.
func (t table) isAssociative() bool {
	random, bound := arith.NewRandom(1), arith.Pow(arith.Int(2), 128)
	pick := func() zmat.Vector {
		return zmat.Build(len(t), func(int) zmat.Int { return zmat.Big(arith.Below(random, bound)) })
	}
	x, y, z := pick(), pick(), pick()
	timesX, timesZ := t.left(x), t.right(z)
	return zmat.Equal(zmat.Combine(zmat.Combine(y, timesX), timesZ), zmat.Combine(zmat.Combine(y, timesZ), timesX))
}

// traces returns the traces of the basis in the regular representation.
func (t table) traces() zmat.Vector {
	return seq.Map(t, func(m zmat.Matrix) (sum zmat.Int) {
		for j, row := range m {
			sum = sum.Add(row[j])
		}
		return sum
	})
}

// reducedTraces returns the reduced traces of the basis of an order.
func (t table) reducedTraces(degree int) zmat.Vector { return zmat.Quo(t.traces(), zmat.Of(degree)) }

// form returns the matrix of (x, y) -> l(xy), for the linear form with the values l on the basis.
func (t table) form(l zmat.Vector) zmat.Matrix {
	return seq.Map(t, func(m zmat.Matrix) zmat.Vector { return zmat.Apply(m, l) })
}

// commutators returns the table of xy - yx.
func (t table) commutators() table {
	return zmat.Build(len(t), func(i int) zmat.Matrix {
		return zmat.Build(len(t), func(j int) zmat.Vector { return zmat.Sub(t[i][j], t[j][i]) })
	})
}

// mod returns a table that is the same modulo m, with constants not much longer than m.
func (t table) mod(m zmat.Int) table {
	return seq.Map(t, func(rows zmat.Matrix) zmat.Matrix {
		return seq.Map(rows, func(v zmat.Vector) zmat.Vector {
			if zmat.Bits(v) <= m.BitLen()+16 {
				return v
			}
			return zmat.Mod(v, m)
		})
	})
}

func rationalRows(m zmat.Matrix, den zmat.Int) []matrix.Vector {
	return seq.Map(m, func(v zmat.Vector) matrix.Vector { return zmat.Rational(v, den) })
}
