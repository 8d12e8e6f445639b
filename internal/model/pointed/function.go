package pointed

import (
	"context"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
)

// A function is u(x) + v(x) y on a Weierstrass curve. It has no pole but O.
type function struct{ u, v nf.Poly }

// ring is the arithmetic of such functions, in which y^2 = right(x) - left(x) y.
type ring struct{ left, right nf.Poly }

func ringOf(e *ec.Curve) ring {
	return ring{nf.Monomial(e.A1, 1).Add(nf.Monomial(e.A3, 0)), nf.Poly{e.A6, e.A4, e.A2, nf.Int(1)}}
}

func (r ring) mul(f, g function) function {
	square := f.v.Mul(g.v)
	return function{f.u.Mul(g.u).Add(square.Mul(r.right)), f.u.Mul(g.v).Add(f.v.Mul(g.u)).Sub(square.Mul(r.left))}
}

func (r ring) powerProduct(bases []function, exponents []int) function {
	product := monomial(0)
	for i, n := range exponents {
		for range n {
			product = r.mul(product, bases[i])
		}
	}
	return product
}

// of returns the function of a polynomial in x and y.
func (r ring) of(f poly.Poly) (sum function) {
	for _, c := range slices.Backward(f.CoeffsIn("y")) {
		dense, _ := c.Dense()
		sum = r.mul(sum, monomial(3))
		sum.u = sum.u.Add(dense)
	}
	return sum
}

func (f function) poly() poly.Poly {
	return poly.Univariate(f.u, "x").Add(poly.Univariate(f.v, "x").Mul(poly.Var("y")))
}

func (f function) neg() function { return function{f.u.Scale(nf.Int(-1)), f.v.Scale(nf.Int(-1))} }

// monomial returns the x^i or x^i y that has a pole of the given order, which is not 1.
func monomial(order int) function {
	if order%2 == 0 {
		return function{u: nf.Monomial(nf.Int(1), order/2)}
	}
	return function{v: nf.Monomial(nf.Int(1), (order-3)/2)}
}

// relations returns a basis of the linear relations between some vectors of functions.
func relations(ctx context.Context, vectors [][]function) ([]matrix.Vector, error) {
	length := 0
	for _, f := range slices.Concat(vectors...) {
		length = max(length, len(f.u), len(f.v))
	}
	return matrix.Build(2*length*len(vectors[0]), len(vectors), func(i, j int) nf.Elem {
		f := vectors[j][i/(2*length)]
		if i%2 == 1 {
			return f.v.Coeff(i / 2 % length)
		}
		return f.u.Coeff(i / 2 % length)
	}).Kernel(ctx)
}

// combine returns the sum of the polynomials with the given coefficients.
func combine(coeffs matrix.Vector, polys []poly.Poly) (sum poly.Poly) {
	for i, f := range polys {
		sum = sum.Add(f.Scale(coeffs[i]))
	}
	return sum.Map(nf.Elem.Lowest)
}

// lowest returns the polynomials with the smallest pole that are proportional to the given ones on the curve.
// The first is not 0 there. The pole has at least the given order.
func (r ring) lowest(ctx context.Context, polys []poly.Poly, order int) ([]poly.Poly, error) {
	given, n := seq.Map(polys, r.of), len(polys)
	basis := []function{monomial(0)}
	for {
		for len(basis) < order {
			basis = append(basis, monomial(len(basis)+1))
		}
		// The unknown p_i satisfy p_0 given_i = p_i given_0 for each i > 0.
		var columns [][]function
		for i := range n {
			for _, m := range basis {
				column := make([]function, n-1)
				if i == 0 {
					column = seq.Map(given[1:], func(g function) function { return r.mul(m, g) })
				} else {
					column[i-1] = r.mul(m, given[0]).neg()
				}
				columns = append(columns, column)
			}
		}
		kernel, err := relations(ctx, columns)
		if err != nil {
			return nil, err
		}
		if len(kernel) > 0 {
			parts, monomials := slices.Collect(slices.Chunk(kernel[0], len(basis))), seq.Map(basis, function.poly)
			return seq.Map(parts, func(part matrix.Vector) poly.Poly { return combine(part, monomials) }), nil
		}
		order++
	}
}

// Simplify writes a rational function of x and y on a curve with terms of the least degree.
func Simplify(ctx context.Context, e *ec.Curve, f poly.Ratio) (poly.Ratio, error) {
	parts, err := ringOf(e).lowest(ctx, []poly.Poly{f.Den, f.Num}, 1)
	if err != nil {
		return f, err
	}
	return poly.Ratio{Num: parts[1], Den: parts[0]}.Tidy(), nil
}
