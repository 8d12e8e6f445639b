// Package geometry is the geometry of numbers over a number field K: short vectors of lattices in K^n, for a
// length that weighs each infinite place in its own way.
package geometry

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/mp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// Conjugates returns the images of each element at the infinite places, real places first, to the given
// relative precision.
func Conjugates(ctx context.Context, o *nf.Order, bits int, elements ...nf.Elem) ([][]mp.Number, error) {
	images, err := o.Pari.Conjugates(ctx, seq.Map(elements, o.Vector), bits)
	return seq.Map(images, func(row []pari.Complex) []mp.Number {
		return seq.Map(row, func(z pari.Complex) mp.Number { return mp.Number(z) })
	}), err
}

// Size returns the logarithm to base 2 of |z|, to within 1, and a very negative number for 0.
func Size(z mp.Number) int {
	if norm := z.Norm(); norm.Sign() != 0 {
		return norm.MantExp(nil) >> 1
	}
	return math.MinInt32
}

// Scales returns, at each infinite place, the Size of the largest of the |x|^(1/n) for elements x of weights n.
// It tells how an object with these invariants is scaled there.
func Scales(ctx context.Context, o *nf.Order, elements []nf.Elem, weights []int) ([]int, error) {
	images, err := Conjugates(ctx, o, 32, elements...)
	if err != nil {
		return nil, err
	}
	scales := slices.Repeat([]int{math.MinInt32}, len(images[0]))
	for i, row := range images {
		for place, z := range row {
			scales[place] = max(scales[place], Size(z)/weights[i])
		}
	}
	return scales, nil
}

// Metric is a Euclidean length on K^n, by the images in Z^m of a basis over Q. They are scaled and rounded.
type Metric struct {
	order *nf.Order
	rows  zmat.Matrix // for each coordinate in turn, a row for each element of the order's basis
}

// guardBits is the relative precision to which a Metric gives lengths.
const guardBits = 32

// NewMetric returns the length whose square is the sum of the |l(x)|^2, over the linear forms l that forms lists
// for each infinite place. At each place they must stretch a vector by between 2^-spread and 2^spread.
func NewMetric(ctx context.Context, o *nf.Order, forms [][][]mp.Number, spread int) (Metric, error) {
	basis, err := Conjugates(ctx, o, 2*(spread+guardBits), o.Basis()...)
	m := Metric{order: o}
	round := func(x *big.Float) zmat.Int {
		n, _ := x.SetMantExp(x, spread+guardBits).Int(nil)
		return zmat.Big(n)
	}
	for i := range forms[0][0] {
		for _, images := range basis {
			var row zmat.Vector
			for place, z := range images {
				for _, form := range forms[place] {
					value := form[i].Mul(z)
					row = append(row, round(value.Re), round(value.Im))
				}
			}
			m.rows = append(m.rows, row)
		}
	}
	return m, err
}

// Weighted returns the length on K that multiplies the image at each infinite place by 2^scale.
func Weighted(ctx context.Context, o *nf.Order, scales []int) (Metric, error) {
	least := slices.Min(scales)
	forms := seq.Map(scales, func(scale int) [][]mp.Number {
		return [][]mp.Number{{mp.Real(new(big.Float).SetMantExp(big.NewFloat(1), scale-least))}}
	})
	return NewMetric(ctx, o, forms, slices.Max(scales)-least)
}

// Plain returns the length on K^n that weighs all coordinates and places alike.
func Plain(ctx context.Context, o *nf.Order, n int) (Metric, error) {
	identity := seq.Map(zmat.Diagonal(n, zmat.Of(1)), func(row zmat.Vector) []mp.Number { return seq.Map(zmat.Bigs(row), mp.Integer) })
	return NewMetric(ctx, o, slices.Repeat([][][]mp.Number{identity}, (o.Pari.Degree+o.Pari.Real)/2), 0)
}

// Rows returns the images of vectors, all scaled by one factor.
func (m Metric) Rows(ctx context.Context, vectors []matrix.Vector) (zmat.Matrix, error) {
	onBasis, err := m.order.Pari.OnBasis(ctx, seq.Map(slices.Concat(vectors...), m.order.Vector))
	if err != nil {
		return nil, err
	}
	flat, _ := zmat.Integral(slices.Concat(seq.Map(onBasis, func(v pari.Vector) []nf.Elem {
		return zmat.Rational(seq.Map(v.Num, zmat.Big), zmat.Big(v.Den))
	})...))
	return zmat.Mul(slices.Collect(slices.Chunk(flat, len(m.rows))), m.rows), nil
}

// Reduce returns an LLL-reduced basis of the lattice that the vectors span over Z.
func (m Metric) Reduce(ctx context.Context, vectors []matrix.Vector) ([]matrix.Vector, error) {
	rows, err := m.Rows(ctx, vectors)
	if err != nil {
		return nil, err
	}
	change, err := zmat.LLL(ctx, rows)
	return Combinations(change, vectors), err
}

// Combinations returns the combination of the vectors for each row of coefficients.
func Combinations(coefficients zmat.Matrix, vectors []matrix.Vector) []matrix.Vector {
	columns := matrix.New(vectors...).Transpose()
	return seq.Map(coefficients, func(row zmat.Vector) matrix.Vector { return columns.Apply(zmat.Elems(row)) })
}

// Singles returns elements as vectors of K^1.
func Singles(elements []nf.Elem) []matrix.Vector {
	return seq.Map(elements, func(x nf.Elem) matrix.Vector { return matrix.Vector{x} })
}

// Integers returns a Z-basis of the vectors of K^n with entries in an order.
func Integers(o *nf.Order, n int) []matrix.Vector {
	axes := func(b nf.Elem) []matrix.Vector { return matrix.Identity(n).Scale(b).Rows() }
	return slices.Concat(seq.Map(o.Basis(), axes)...)
}

// Combine returns the combination of elements with small integer coefficients.
func Combine(coefficients []int, elements []nf.Elem) nf.Elem {
	return matrix.Dot(seq.Map(coefficients, nf.Int), elements)
}

// ShortElement returns an element of least norm among the shortest few of a fractional ideal, for the Weighted
// length. In a field with small units that is a generator, if there is one. Otherwise it generates the ideal
// times one whose norm is below about the square root of the discriminant. No class group is needed.
func ShortElement(ctx context.Context, o *nf.Order, ideal nf.Ideal, scales []int) (nf.Elem, error) {
	const tries = 40
	basis, err := o.IdealBasis(ctx, ideal)
	if err != nil {
		return nf.Elem{}, err
	}
	metric, err := Weighted(ctx, o, scales)
	if err != nil {
		return nf.Elem{}, err
	}
	lattice, err := metric.Lattice(ctx, Singles(basis))
	if err != nil {
		return nf.Elem{}, err
	}
	var best, least nf.Elem
	basis, floor := slices.Concat(lattice.Basis...), ideal.Norm()
	for i, coefficients := range lattice.Shortest(tries) {
		x := Combine(coefficients, basis).In(o.Field())
		norm := x.AbsoluteNorm()
		if norm = norm.Times(norm.Sign()); i == 0 || nf.Compare(norm, least) < 0 {
			best, least = x, norm
		}
		if least.Equal(floor) {
			break
		}
	}
	return best, nil
}
