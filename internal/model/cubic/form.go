package cubic

import (
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
)

// integerForm holds the ten coefficients of a cubic form over Z, which may be singular.
type integerForm zmat.Vector

// monomials lists the variables in each monomial, in the order of Coeffs.
var monomials = [10][3]int{{0, 0, 0}, {0, 0, 1}, {0, 0, 2}, {0, 1, 1}, {0, 1, 2}, {0, 2, 2}, {1, 1, 1}, {1, 1, 2}, {1, 2, 2}, {2, 2, 2}}

// position returns the place in that order of the product of three variables.
func position(i, j, k int) int {
	low, high := min(i, j, k), max(i, j, k)
	middle := i + j + k - low - high
	return [3]int{0, 3, 4}[low] + [3]int{0, 2, 3}[middle] + high
}

// OverQ returns an error unless the coefficients are rational.
func (c *Cubic) OverQ() error {
	if !c.isRational() {
		return fault.New(fault.Unsupported, "this needs a cubic over Q, and %.200s is over %s", c, c.Form.Field())
	}
	return nil
}

func (c *Cubic) isRational() bool { return c.Form.Map(nf.Elem.Lowest).Field() == nf.Q }

// primitive returns the positive multiple of the form that has coprime integer coefficients, and the factor.
func (c *Cubic) primitive() (f integerForm, factor nf.Elem, err error) {
	if err := c.OverQ(); err != nil {
		return nil, factor, err
	}
	num, den := zmat.Integral(Coeffs(c.Form))
	content := zmat.Content(num)
	return zmat.Quo(num, content), nf.Integer(den).Div(nf.Integer(content)), nil
}

// invariantsTimes returns c4 and c6 of a multiple of the form that is integral.
func (c *Cubic) invariantsTimes(factor nf.Elem) (c4, c6 zmat.Int) {
	return zmat.Big(c.C4.Mul(factor.Pow(4)).Num()), zmat.Big(c.C6.Mul(factor.Pow(6)).Num())
}

// addProduct adds c times the product of three linear forms to f, in place.
func (f integerForm) addProduct(c zmat.Int, u, v, w zmat.Vector) {
	for i := range 3 {
		cu := c.Mul(u[i])
		for j := range 3 {
			cuv := cu.Mul(v[j])
			for k := range 3 {
				n := position(i, j, k)
				f[n] = f[n].Add(cuv.Mul(w[k]))
			}
		}
	}
}

// on returns the form in coordinates on three vectors.
func (f integerForm) on(basis zmat.Matrix) integerForm {
	g, rows := make(integerForm, 10), zmat.Transpose(basis)
	for n, m := range monomials {
		g.addProduct(f[n], rows[m[0]], rows[m[1]], rows[m[2]])
	}
	return g
}

// second returns a second derivative, which is a linear form.
func (f integerForm) second(i, j int) zmat.Vector {
	return zmat.Build(3, func(k int) zmat.Int {
		switch c := f[position(i, j, k)]; {
		case i == j && j == k:
			return c.Times(6)
		case i == j || j == k || k == i:
			return c.Times(2)
		default:
			return c
		}
	})
}

// secondsAt returns the matrix of second derivatives at a point.
func (f integerForm) secondsAt(v zmat.Vector) zmat.Matrix {
	return zmat.Build(3, func(i int) zmat.Vector {
		return zmat.Build(3, func(j int) zmat.Int { return zmat.Dot(f.second(i, j), v) })
	})
}

// gradient and at use Euler's identity: a form of degree d is 1/d times v dotted with its gradient.
func (f integerForm) gradient(v zmat.Vector) zmat.Vector {
	return zmat.Quo(zmat.Apply(f.secondsAt(v), v), zmat.Of(2))
}

func (f integerForm) at(v zmat.Vector) zmat.Int {
	return zmat.Dot(f.gradient(v), v).Quo(zmat.Of(3))
}

// along returns f(tv + w), constant term first.
func (f integerForm) along(v, w zmat.Vector) zmat.Vector {
	return zmat.Vector{f.at(w), zmat.Dot(f.gradient(w), v), zmat.Dot(f.gradient(v), w), f.at(v)}
}

// hessian is Hessian over Z.
func (f integerForm) hessian() integerForm {
	h := make(integerForm, 10)
	for i := range 3 {
		j, k := (i+1)%3, (i+2)%3
		h.addProduct(zmat.Of(1), f.second(0, i), f.second(1, j), f.second(2, k))
		h.addProduct(zmat.Of(-1), f.second(0, i), f.second(1, k), f.second(2, j))
	}
	return zmat.Quo(h, zmat.Of(-2))
}

func identity() zmat.Matrix { return zmat.Diagonal(3, zmat.Of(1)) }

func determinant(m zmat.Matrix) zmat.Int { return zmat.Dot(m[0], zmat.Cross(m[1], m[2])) }

// Determinant returns the sum of the forms det(v, Av, Bv) over pairs of integer matrices, given the sums of
// their products A[i][j] B[k][l].
func Determinant(products func(i, j, k, l int) zmat.Int) poly.Poly {
	f := make(zmat.Vector, 10)
	for row := range 3 {
		i, k := (row+1)%3, (row+2)%3
		for j := range 3 {
			for l := range 3 {
				n := position(row, j, l)
				f[n] = f[n].Add(products(i, j, k, l)).Sub(products(k, j, i, l))
			}
		}
	}
	return poly.Form(Vars, 3, zmat.Elems(f))
}
