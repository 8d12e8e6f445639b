package quadrics

import (
	"math/rand/v2"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
	"desc/internal/model"
)

// fromCentre looks at a plane from its point c. The point s c + t line[0] + line[1] lies on both quadrics
// when resultant(t) = 0 and s = num(t)/den(t).
func (q pencil) fromCentre(c zmat.Vector, line zmat.Matrix) (resultant, num, den nf.Poly) {
	// There form i is a[i] s^2 + b[i](t) s + d[i](t).
	var a, b, d [2]nf.Poly
	for i, f := range q {
		a[i], d[i] = nf.Poly{nf.Integer(f.at(c))}, zmat.Elems(f.along(line[0], line[1]))
		b[i] = nf.Poly{nf.Integer(f.polar(c, line[1])), nf.Integer(f.polar(c, line[0]))}
	}
	cross := func(f, g [2]nf.Poly) nf.Poly { return f[0].Mul(g[1]).Sub(f[1].Mul(g[0])) }
	if num, den = cross(d, a), cross(a, b); a[0][0].IsZero() && a[1][0].IsZero() { // c is on the curve
		return cross(b, d), d[0].Scale(nf.Int(-1)), b[0]
	}
	return num.Mul(num).Sub(den.Mul(cross(b, d))), num, den
}

// Section returns the four points where a random plane meets the curve, as one point over an algebra of degree 4.
func (p *Pair) Section(random *rand.Rand) model.Point {
	for {
		plane := zmat.Build(3, func(int) zmat.Vector {
			return zmat.Build(4, func(int) zmat.Int { return zmat.Of(random.IntN(19) - 9) })
		})
		resultant, num, den := p.forms.fromCentre(plane[0], plane[1:])
		if resultant.Degree() != 4 || resultant.GCD(resultant.Derivative().Mul(den)).Degree() != 0 {
			continue
		}
		t := nf.Extend(nf.Q, resultant.Monic(), "t").Gen()
		scale := den.Eval(t)
		return matrix.FromColumns(seq.Map(plane, zmat.Elems), 4).Apply(matrix.Vector{num.Eval(t), t.Mul(scale), scale})
	}
}
