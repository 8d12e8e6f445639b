package composite

import (
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
	"desc/internal/model/cubic"
	"desc/internal/model/latticesearch"
	"desc/internal/model/quadrics"
)

// An end is the lower or the upper model, scaled to have the invariants of the cubic, with its invariant
// differential dt.
type end struct {
	degree int
	vars   []string      // the first of which, as many as the degree, are projective coordinates
	forms  []poly.Poly   // the equations
	flows  [][]poly.Poly // entry i is the derivative of the coordinates by t, where coordinate i stays 1
	points func(p fp.Field) fp.Matrix
}

// quarticEnd has the coordinates x, z and y. Where z = 1, dx/dt = y and dy/dt = G'(x)/2.
func quarticEnd(g poly.Poly) *end {
	y, half := poly.Var("y"), nf.Frac(1, 2)
	e := &end{degree: 2, vars: []string{"x", "z", "y"}, forms: []poly.Poly{g}, flows: [][]poly.Poly{
		{{}, y.Neg(), g.Derivative("z").Scale(half).Neg()},
		{y, {}, g.Derivative("x").Scale(half)},
	}}
	e.points = func(p fp.Field) (points fp.Matrix) {
		form := reduce(p, g, e.vars)
		for i := range int(p) + 1 {
			x, z := 1, i
			if i == int(p) {
				x, z = 0, 1
			}
			value := form.coefficient(p, fp.Matrix{{x, z, 0}}, 0)
			for y := range int(p) {
				if y*y%int(p) == value {
					points = append(points, fp.Vector{x, z, y})
				}
			}
		}
		return points
	}
	return e
}

func cubicEnd(u poly.Poly) *end   { return projectiveEnd(cubic.Vars, u) }
func pairEnd(q [2]poly.Poly) *end { return projectiveEnd(quadrics.Vars, q[:]...) }

// projectiveEnd moves along the signed minors of the gradients of the equations and of the fixed coordinate.
func projectiveEnd(vars []string, forms ...poly.Poly) *end {
	e := &end{degree: len(vars), vars: vars, forms: forms, points: latticesearch.New(vars, forms).PointsByTrial}
	for _, fixed := range vars {
		rows := seq.Map(append(slices.Clip(forms), poly.Var(fixed)), func(f poly.Poly) []poly.Poly { return gradient(f, vars) })
		e.flows = append(e.flows, signedMinors(rows))
	}
	return e
}

// isIntegralAt reports whether p divides no denominator of the equations.
func (e *end) isIntegralAt(p fp.Field) bool {
	return arith.Residue(nf.Denominator(slices.Concat(seq.Map(e.forms, poly.Poly.Coeffs)...)...), int(p)) != 0
}

// A residue is a polynomial modulo p. Each term lists its variables, with repeats.
type residue []struct {
	coeff     int
	variables []int
}

func reduce(p fp.Field, f poly.Poly, vars []string) residue {
	terms := f.TermsIn(vars)
	r := make(residue, len(terms))
	for k, t := range terms {
		r[k].coeff = int(arith.RatMod(t.Coeff.Rat(), arith.Int(int(p))).Int64())
		for i, e := range t.Exponents {
			r[k].variables = append(r[k].variables, slices.Repeat([]int{i}, e)...)
		}
	}
	return r
}

// coefficient returns that of t^k in the value of r along the arc sum of arc[i] t^i.
func (r residue) coefficient(p fp.Field, arc fp.Matrix, k int) (total int) {
	var product func(variables []int, k int) int
	product = func(variables []int, k int) (sum int) {
		if len(variables) == 1 {
			return arc[k][variables[0]]
		}
		for i := range k + 1 {
			sum += arc[i][variables[0]] * product(variables[1:], k-i)
		}
		return sum % int(p)
	}
	for _, t := range r {
		total += t.coeff * product(t.variables, k)
	}
	return total % int(p)
}

// chart returns the first coordinate of a point that is not 0. It is 1.
func chart(point fp.Vector) int { return slices.Index(point, 1) }

// arcs returns the first terms of the power series in t that start at the given points.
func (e *end) arcs(p fp.Field, points fp.Matrix, terms int) []fp.Matrix {
	flows := seq.Map(e.flows, func(flow []poly.Poly) []residue {
		return seq.Map(flow, func(f poly.Poly) residue { return reduce(p, f, e.vars) })
	})
	return seq.Map(points, func(point fp.Vector) fp.Matrix {
		arc := fp.Matrix{point}
		for k := 1; k < terms; k++ {
			arc = append(arc, p.Scale(p.Inv(k), seq.Map(flows[chart(point)], func(f residue) int { return f.coefficient(p, arc, k-1) })))
		}
		return arc
	})
}

// pointsMod lists the points modulo a good prime.
//
// A map that respects the differentials is fixed by the image of one point. So fix an arc x(t) on the upper
// model, and let y(t) start at each point of the lower model in turn. That A x(t) is proportional to y(t) is
// a linear condition on A. Two maps of degrees n and n + 1 that agree to order 2n + 2 are equal, so that many
// terms determine A. Their denominators need a prime above that order.
func (c *Covering) pointsMod(p fp.Field) (points fp.Matrix, ok bool) {
	n, terms := c.lower.degree, 2*c.lower.degree+2
	if int(p) < terms || !c.lower.isIntegralAt(p) || !c.upper.isIntegralAt(p) || c.Disc().Valuation(arith.Int(int(p))) != 0 {
		return nil, false
	}
	x := c.upper.arcs(p, c.upper.points(p)[:1], terms)[0]
	for _, y := range c.lower.arcs(p, c.lower.points(p), terms) {
		// Row (i, j) holds what entry (i, j) of A adds to the series (Ax)_m - y_m (Ax)_unit, for each m.
		unit, conditions := chart(y[0]), fp.Zero(n*(n+1), n*terms)
		for j := range n + 1 {
			for m := range n {
				for k := 0; k < terms && m != unit; k++ {
					conditions[m*(n+1)+j][m*terms+k] = x[k][j]
					conditions[unit*(n+1)+j][m*terms+k] = p.Reduce(-p.Dot(
						zmat.Build(k+1, func(i int) int { return y[i][m] }), zmat.Build(k+1, func(i int) int { return x[k-i][j] })))
				}
			}
		}
		kernel := p.Kernel(conditions)
		if len(kernel) != 1 {
			return nil, false
		}
		points = append(points, kernel[0])
	}
	return points, true
}
