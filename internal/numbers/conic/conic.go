// Package conic finds and parametrises the points of a smooth conic over Q or a number field.
// Over Q libpari does the work. Elsewhere a short vector is tried first, and then a norm equation.
package conic

import (
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/numbers/geometry"
	"desc/internal/numbers/local"
	"desc/internal/pari"
)

// Conic is the zeros of a ternary quadratic form over K, with a lattice on which its values are small.
type Conic struct {
	Order   *nf.Order
	Primes  *arith.Primes
	Gram    matrix.Matrix
	Lattice []matrix.Vector // a reduced Z-basis of a lattice in K^3

	rational *pari.Conic // if OverQ made it
}

func (c Conic) pair(u, w matrix.Vector) nf.Elem { return matrix.Dot(u, c.Gram.Apply(w)) }

// Point returns a point. If there is none, the error is of kind Insoluble.
func (c Conic) Point(ctx context.Context) (matrix.Vector, error) {
	if c.rational != nil {
		return c.rationalPoint(ctx)
	}
	if point := c.shortZero(); point != nil {
		return point, nil
	}
	frame := c.frame()
	point, err := c.on(frame).byNormEquation(ctx)
	if err != nil {
		return nil, err
	}
	if point = frame.Apply(point); !c.pair(point, point).IsZero() {
		return nil, fault.New(fault.Internal, "%v is not on the conic %v", point, c.Gram.Rows())
	}
	return point, nil
}

// frame returns the matrix whose columns are three short independent vectors of the lattice.
func (c Conic) frame() matrix.Matrix {
	return matrix.FromColumns(geometry.Independent(c.Lattice, 3), 3)
}

// on returns the form in the coordinates of a frame, without a lattice.
func (c Conic) on(frame matrix.Matrix) Conic {
	return Conic{Order: c.Order, Primes: c.Primes, Gram: frame.Transpose().Mul(c.Gram).Mul(frame)}
}

// Parametrise returns three quadratics whose values are the points, given one of them.
//
// The parametrisation is degenerate only at the primes of the determinant of the form on the lattice, and at a few
// small ones. So however large the first point is, nothing that comes from it needs factoring.
func (c Conic) Parametrise(ctx context.Context, point matrix.Vector) ([]nf.Poly, error) {
	if c.rational != nil {
		return c.rationalThrough(ctx, point)
	}
	frame := c.frame()
	point, _, err := frame.Solve(ctx, point)
	if err != nil {
		return nil, err
	}
	content, _, err := c.Order.Content(ctx, point...)
	if err != nil {
		return nil, err
	}
	c, point = c.on(frame), seq.Map(point, content.Inv().Mul)
	u, w, err := c.complete(ctx, point)
	if err != nil {
		return nil, err
	}
	// The line from the point p in the direction d = t u + w meets the conic again at Q(d) p - 2 B(p, d) d.
	value := nf.Poly{c.pair(w, w), c.pair(u, w).Times(2), c.pair(u, u)}
	polar := nf.Poly{c.pair(point, w), c.pair(point, u)}.Scale(nf.Int(2))
	point, u, w = frame.Apply(point), frame.Apply(u), frame.Apply(w)
	return seq.Map([]int{0, 1, 2}, func(i int) nf.Poly { return value.Scale(point[i]).Sub(polar.Mul(nf.Poly{w[i], u[i]})) }), nil
}

// shortZero returns a zero among the short vectors of the lattice, or nil. Over a field of small discriminant there
// mostly is one. A random linear form takes the values to integers modulo 2^64, where most are seen not to be 0.
func (c Conic) shortZero() (zero matrix.Vector) {
	const tries = 40_000
	n, k, random := len(c.Lattice), c.Order.Field(), arith.NewRandom(0)
	images := seq.Map(c.Lattice, c.Gram.Apply)
	var products []nf.Elem
	for i, u := range c.Lattice {
		for _, w := range images[:i+1] {
			products = append(products, matrix.Dot(u, w).In(k))
		}
	}
	scale, weights := nf.Content(products...).Inv(), zmat.Build(k.Dim(), func(int) uint64 { return random.Uint64() })
	hashed := seq.Map(products, func(x nf.Elem) (sum uint64) {
		coordinates, _ := x.Mul(scale).Ints()
		for i, a := range coordinates {
			sum += weights[i] * zmat.Big(a).Wrapped()
		}
		return sum
	})
	cube, count := geometry.Orthonormal(c.Lattice), 0
	for square := 1.0; zero == nil && count < tries; square++ {
		cube.Enumerate(square+0.5, func(coefficients []int, length float64) bool {
			if length < square {
				return false
			}
			var value uint64
			for i := range n {
				if coefficients[i] == 0 {
					continue
				}
				row, sum := hashed[i*(i+1)/2:], 0
				for j, a := range coefficients[:i] {
					sum += a * int(row[j])
				}
				value += uint64(coefficients[i]) * (2*uint64(sum) + uint64(coefficients[i])*row[i])
			}
			if value == 0 {
				if v := geometry.Combinations(zmat.Matrix{zmat.Ints(coefficients...)}, c.Lattice)[0]; c.pair(v, v).IsZero() {
					zero = v
				}
			}
			count++
			return zero != nil || count >= tries
		})
	}
	return zero
}

// byNormEquation finds a point, or a place at which there is none.
func (c Conic) byNormEquation(ctx context.Context) (matrix.Vector, error) {
	content, _, err := c.Order.Content(ctx, slices.Concat(c.Gram.Rows()...)...)
	if err != nil {
		return nil, err
	}
	c.Gram = c.Gram.Scale(content.Inv())
	basis, values := Orthogonal(c.Gram, matrix.Identity(3).Rows())
	if i := slices.IndexFunc(values, nf.Elem.IsZero); i >= 0 {
		return basis[i], nil
	}
	primes, err := c.Order.SupportOf(ctx, c.Primes, nf.Product(values...), nf.Int(2))
	if err != nil {
		return nil, err
	}
	places, err := local.Of(ctx, c.Order, primes)
	if err == nil {
		places, err = Obstructions(ctx, values, places)
	}
	if err != nil {
		return nil, err
	} else if len(places) > 0 {
		return nil, fault.New(fault.Insoluble, "its conic has no point at %s", places[0])
	}
	return PointOn(ctx, c.Order, c.Primes, basis, values, primes)
}

// complete returns two vectors of integers that with a nearly primitive one are nearly a basis. Their cross products
// with it are short vectors of a lattice of rank 2 over K, which Minkowski's theorem makes nearly a basis of that.
func (c Conic) complete(ctx context.Context, p matrix.Vector) (u, w matrix.Vector, err error) {
	standard := geometry.Integers(c.Order, 3)
	metric, err := geometry.Plain(ctx, c.Order, 3)
	if err != nil {
		return nil, nil, err
	}
	rows, err := metric.Rows(ctx, seq.Map(standard, func(v matrix.Vector) matrix.Vector { return matrix.Cross(p, v) }))
	if err != nil {
		return nil, nil, err
	}
	change, err := zmat.LLL(ctx, rows)
	if err != nil {
		return nil, nil, err
	}
	basis := geometry.Independent(append([]matrix.Vector{p}, geometry.Combinations(change, standard)...), 3)
	return basis[1], basis[2], nil
}
