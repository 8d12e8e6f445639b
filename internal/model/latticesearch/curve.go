package latticesearch

import (
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
)

// Curve is a smooth curve over Q, ready to be searched. It keeps what it learns about each prime, so a
// second search is cheaper than the first.
type Curve struct {
	n         int
	monomials [][]int     // each as the list of its variables, with repeats
	equations zmat.Matrix // their coefficients on the monomials
	mixture   []uint64    // a combination of the equations modulo 2^64, in which they all count
	pointsMod PointsMod

	reductions lazy.Map[int, *reduction]
}

// PointsMod lists each point of a curve modulo p once. It reports false if it cannot do so for this prime.
type PointsMod func(p fp.Field) (points fp.Matrix, ok bool)

// New returns the curve that one cubic form or several quadratic forms cut out, in at most five variables.
// They have rational coefficients. The search is fastest if they are minimal and reduced.
func New(vars []string, forms []poly.Poly) *Curve {
	c := OfCoefficients(len(vars), seq.Map(forms, func(f poly.Poly) zmat.Vector {
		coeffs, _ := zmat.Integral(seq.Map(f.FormCoeffs(vars, f.Degree()), nf.Elem.Lowest))
		return coeffs
	}), nil)
	c.pointsMod = func(p fp.Field) (fp.Matrix, bool) { return c.PointsByTrial(p), true }
	return c
}

// OfCoefficients is New for any number of variables, given the coefficients of the forms in lexicographic
// order and a way to find the points modulo a prime.
func OfCoefficients(n int, equations zmat.Matrix, pointsMod PointsMod) *Curve {
	c, degree := &Curve{n: n, pointsMod: pointsMod}, 2
	if n == 3 {
		degree = 3
	}
	for _, exponents := range poly.Monomials(n, degree) {
		var monomial []int
		for i, e := range exponents {
			monomial = append(monomial, slices.Repeat([]int{i}, e)...)
		}
		c.monomials = append(c.monomials, monomial)
	}
	c.mixture = make([]uint64, len(c.monomials))
	random := arith.NewRandom(1)
	for _, f := range equations {
		f = zmat.Quo(f, zmat.Content(f))
		c.equations = append(c.equations, f)
		weight := random.Uint64() | 1
		for i, a := range f {
			c.mixture[i] += weight * a.Wrapped()
		}
	}
	return c
}

// Contains reports whether v satisfies the equations.
func (c *Curve) Contains(v zmat.Vector) bool {
	return zmat.IsZero(zmat.Apply(c.equations, c.coefficient(zmat.Matrix{v}, 0)))
}

// coefficient returns the coefficient of t^k in each monomial, along the arc sum of arc[i] t^i.
func (c *Curve) coefficient(arc zmat.Matrix, k int) zmat.Vector {
	var product func(variables []int, k int) zmat.Int
	product = func(variables []int, k int) (sum zmat.Int) {
		if len(variables) == 1 {
			return arc[k][variables[0]]
		}
		for i := range k + 1 {
			sum = sum.Add(arc[i][variables[0]].Mul(product(variables[1:], k-i)))
		}
		return sum
	}
	return seq.Map(c.monomials, func(variables []int) zmat.Int { return product(variables, k) })
}

// words is a vector modulo 2^64.
type words [MaxDegree]uint64

// add adds c times the first n entries of w.
func (v *words) add(c int64, w *words, n int) {
	for i, x := range w[:n] {
		v[i] += uint64(c) * x
	}
}

// hash is 0 at the points of the curve, and hardly anywhere else. The monomials are in lexicographic order.
func (c *Curve) hash(v *words) (sum uint64) {
	f := c.mixture
	if c.n == 3 {
		x, y, z := v[0], v[1], v[2]
		return x*(x*(f[0]*x+f[1]*y+f[2]*z)+y*(f[3]*y+f[4]*z)+f[5]*z*z) + y*(y*(f[6]*y+f[7]*z)+f[8]*z*z) + f[9]*z*z*z
	}
	for i, x := range v[:c.n] {
		var row uint64
		for j, y := range v[i:c.n] {
			row += f[j] * y
		}
		sum, f = sum+x*row, f[c.n-i:]
	}
	return sum
}

// equationsMod returns the coefficients modulo a small number.
func (c *Curve) equationsMod(m int) fp.Matrix {
	return seq.Map(c.equations, func(f zmat.Vector) fp.Vector {
		return seq.Map(f, func(a zmat.Int) int { return int(a.Mod(zmat.Of(m)).Wrapped()) })
	})
}

// value returns an equation with small coefficients at a small vector.
func (c *Curve) value(f, v fp.Vector) (sum int) {
	for k, monomial := range c.monomials {
		term := f[k]
		for _, i := range monomial {
			term *= v[i]
		}
		sum += term
	}
	return sum
}

// jacobian returns the derivatives of the equations modulo p, a row for each equation.
func (c *Curve) jacobian(p fp.Field, equations fp.Matrix, v fp.Vector) fp.Matrix {
	return seq.Map(equations, func(f fp.Vector) fp.Vector {
		row := make(fp.Vector, c.n)
		for k, monomial := range c.monomials {
			for place, variable := range monomial {
				term := f[k]
				for other, i := range monomial {
					if other != place {
						term *= v[i]
					}
				}
				row[variable] += term
			}
		}
		return seq.Map(row, p.Reduce)
	})
}

// PointsByTrial returns the points modulo a prime, each with 1 as its first coordinate that is not 0. It runs
// through all but the last coordinate, and solves the first equation for that one.
func (c *Curve) PointsByTrial(field fp.Field) (points fp.Matrix) {
	p, last := int(field), c.n-1
	equations, v := c.equationsMod(p), make(fp.Vector, c.n)
	try := func() {
		if !slices.ContainsFunc(equations, func(f fp.Vector) bool { return c.value(f, v)%p != 0 }) {
			points = append(points, slices.Clone(v))
		}
	}
	var fill func(i int)
	fill = func(i int) {
		if i < last {
			for v[i] = 0; v[i] < p; v[i]++ {
				fill(i + 1)
			}
			return
		}
		// The equation has degree at most 3 in the last coordinate, so it is tabulated by differences.
		var d [4]int
		for v[last] = 0; v[last] < len(d); v[last]++ {
			d[v[last]] = c.value(equations[0], v)
		}
		a, b, e, f := field.Reduce(d[0]), field.Reduce(d[1]-d[0]), field.Reduce(d[2]-2*d[1]+d[0]), field.Reduce(d[3]-3*d[2]+3*d[1]-d[0])
		sum := func(x, y int) int { return int(min(uint(x+y), uint(x+y-p))) }
		for t := range p {
			if a == 0 {
				v[last] = t
				try()
			}
			a, b, e = sum(a, b), sum(b, e), sum(e, f)
		}
	}
	for leading := range last {
		v[leading] = 1
		fill(leading + 1)
		clear(v)
	}
	v[last] = 1
	try()
	return points
}
