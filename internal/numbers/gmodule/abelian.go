package gmodule

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// cut returns generators of the kernel of a homomorphism to Z/n, given on generators by its values.
// Euclid's algorithm leaves one generator with a nonzero value, of which a multiple is kept.
func (m *Module) cut(generators fp.Matrix, values fp.Vector, n int) fp.Matrix {
	values = seq.Map(values, fp.Field(n).Reduce)
	if fp.IsZero(values) {
		return generators
	}
	rows := seq.Map(generators, slices.Clone)
	for i := 1; i < len(rows); i++ {
		for values[i] != 0 {
			m.ring.AddTo(rows[0], -(values[0] / values[i]), rows[i])
			rows[0], rows[i], values[0], values[i] = rows[i], rows[0], values[i], values[0]%values[i]
		}
	}
	rows[0] = m.ring.Scale(n/word.GCD(n, values[0]), rows[0])
	return rows
}

// kernel returns generators of the part of a span that the matrix sends to 0 in a power of M.
func (m *Module) kernel(generators, matrix fp.Matrix) fp.Matrix {
	for j, column := range fp.Transpose(matrix, len(matrix[0])) {
		values := seq.Map(generators, func(v fp.Vector) int { return m.ring.Dot(v, column) })
		generators = m.cut(generators, values, m.Orders[j%len(m.Orders)])
	}
	return generators
}

// Quotient is a subgroup of a power of M, modulo a smaller one.
type Quotient struct {
	Invariants []int     // largest first
	Generators fp.Matrix // one for each cyclic factor
	module     *Module
	hermite    fp.Matrix // of the preimage in Z^n of the smaller subgroup; row i ends at column i
}

func toBig(rows fp.Matrix) pari.Matrix {
	return seq.Map(rows, func(row fp.Vector) []*big.Int { return seq.Map(row, arith.Int) })
}

func (m *Module) residues(rows pari.Matrix) fp.Matrix {
	return seq.Map(rows, func(row []*big.Int) fp.Vector {
		return seq.Map(row, func(n *big.Int) int { return arith.Residue(n, int(m.ring)) })
	})
}

// quotient returns the span of top modulo that of bottom.
func (m *Module) quotient(ctx context.Context, top, bottom fp.Matrix) (*Quotient, error) {
	n, exponent := len(top[0]), arith.Int(int(m.ring))
	zeros := fp.Identity(n)
	for i := range zeros {
		zeros[i][i] = m.Orders[i%len(m.Orders)]
	}
	hermite, err := pari.HermiteMod(ctx, toBig(slices.Concat(zeros, bottom)), exponent)
	if err != nil {
		return nil, err
	}
	q := &Quotient{module: m, hermite: seq.Map(hermite, func(row []*big.Int) fp.Vector {
		return seq.Map(row, func(c *big.Int) int { return int(c.Int64()) })
	})}
	// A relation on top is the first part of a combination of top and bottom that vanishes.
	both := slices.Concat(top, bottom)
	relations := seq.Map(m.kernel(fp.Identity(len(both)), both), func(v fp.Vector) fp.Vector { return v[:len(top)] })
	if hermite, err = pari.HermiteMod(ctx, toBig(relations), exponent); err != nil {
		return nil, err
	}
	invariants, combinations, err := pari.Smith(ctx, hermite)
	q.Invariants = seq.Map(invariants, func(d *big.Int) int { return int(d.Int64()) })
	q.Generators = seq.Map(m.ring.Mul(m.residues(combinations), top, n), q.reduce)
	return q, err
}

// reduce returns the same representative for all members of a coset.
func (q *Quotient) reduce(v fp.Vector) fp.Vector {
	v = q.module.reduce(v)
	for i, row := range slices.Backward(q.hermite) {
		q.module.ring.AddTo(v, -(v[i] / row[i]), row)
	}
	return v
}

// Order returns the number of elements.
func (q *Quotient) Order() *big.Int { return nf.Product(seq.Map(q.Invariants, nf.Int)...).Num() }

// Element returns the element of a given number, from 0 to the order less 1.
func (q *Quotient) Element(number int) fp.Vector {
	sum := make(fp.Vector, len(q.hermite))
	for i, n := range q.Invariants {
		q.module.ring.AddTo(sum, number%n, q.Generators[i])
		number /= n
	}
	return q.reduce(sum)
}
