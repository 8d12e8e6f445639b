package cover

import (
	"context"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/lift"
	"desc/internal/model"
	"desc/internal/model/quintic"
)

// Space is the covering f_S = a u^5 of a class in Q*/Q*^5, as a curve in P^4 (van Beek 8.2).
//
// Its coordinates are x0 = 1, x1 = u and x(k+1) = xk u/r, where r is the chord through kS and S over the
// vertical at (k+1)S. Each has simple poles above O, and xk is u^k times a function on the codomain.
// Equations are found by elimination: a form all of whose monomials have one weight, the power of u
// modulo 5, is determined by its values above a few points.
type Space struct {
	H       *cohom.Group
	a       nf.Elem
	samples []ec.Point // each over a quadratic algebra, so that it stands for two points
}

// A quintic form of one weight that is not zero on the covering vanishes above at most five points of the
// codomain. Four samples stand for eight points, which is enough.
const sampleCount = 4

// SpaceOf returns the covering of a class in Q*/Q*^5.
func SpaceOf(c cohom.Class) (*Space, error) {
	h := c.Group
	if h.P != 5 || h.Field() != nf.Q {
		return nil, fault.New(fault.Unsupported, "equations for a covering are unsupported for a class in %s", h.Ambient())
	}
	s, e := &Space{H: h, a: c.Rep()}, h.Curve()
	// With x of denominator 7, a point is not of order 2 or 5: every function used is finite and nonzero there.
	for i := range sampleCount {
		x := nf.Frac(i+1, 7)
		s.samples = append(s.samples, e.WithOrdinate(x, nf.Radical(nf.Q, 2, e.Cubic().Eval(x), "y").Gen()))
	}
	return s, nil
}

// chord returns the value at p of the chord through q and S over the vertical at q + S.
func (s *Space) chord(q, p ec.Point) nf.Elem {
	e := s.H.Curve()
	return e.Line(q, s.H.S).At(p.X, e.Ordinate(p)).Div(p.X.Sub(e.Add(q, s.H.S).X))
}

// functions returns the xk/u^k at a point of the minimal model, and u^5.
func (s *Space) functions(p ec.Point) (g []nf.Elem, fifth nf.Elem) {
	e := s.H.Curve()
	g = []nf.Elem{nf.Int(1), nf.Int(1)}
	for k := 1; k < 4; k++ {
		g = append(g, g[k].Div(s.chord(e.Mul(k, s.H.S), p)))
	}
	return g, s.H.Function.At(p.X, e.Ordinate(p)).Div(s.a)
}

// weighted returns the monomials of a degree and weight, and a column of values for each.
func (s *Space) weighted(degree, weight int) (monomials [][]int, values matrix.Matrix) {
	total := func(e []int) int { return e[1] + 2*e[2] + 3*e[3] + 4*e[4] }
	monomials = slices.DeleteFunc(poly.Monomials(5, degree), func(e []int) bool { return total(e)%5 != weight })
	var rows []matrix.Vector
	for _, p := range s.samples {
		g, fifth := s.functions(p)
		rows = append(rows, matrix.New(seq.Map(monomials, func(e []int) matrix.Vector {
			return nf.PowerProduct(g, e).Mul(fifth.Pow(total(e) / 5)).In(p.Y.Field()).Coeffs()
		})...).Transpose().Rows()...)
	}
	return monomials, matrix.New(rows...)
}

func formOf(monomials [][]int, coeffs matrix.Vector) poly.Poly {
	terms := make([]poly.Term, len(coeffs))
	for i, c := range coeffs {
		terms[i] = poly.Term{Coeff: c, Exponents: monomials[i]}
	}
	return poly.New(quintic.Vars, terms)
}

// spaceCovering returns the five quadrics, one of each weight. The functions x and y of the codomain are quintics
// of weight 0 over x0^5.
func spaceCovering(ctx context.Context, class cohom.Class) (model.Covering, error) {
	s, err := SpaceOf(class)
	if err != nil {
		return nil, err
	}
	var quadrics []poly.Poly
	for weight := range 5 {
		monomials, values := s.weighted(2, weight)
		kernel, err := values.Kernel(ctx)
		if err != nil {
			return nil, err
		}
		for _, relation := range kernel {
			quadrics = append(quadrics, formOf(monomials, relation).Primitive())
		}
	}
	c, err := quintic.New(ctx, quadrics)
	if err != nil {
		return nil, err
	}
	m := model.Map{Vars: quintic.Vars, Forms: [3]poly.Poly{2: poly.Var("x0").Pow(5)}}
	var xs, ys matrix.Vector
	for _, p := range s.samples {
		xs, ys = append(xs, p.X.In(p.Y.Field()).Coeffs()...), append(ys, p.Y.Coeffs()...)
	}
	if m.Forms[0], err = s.interpolate(ctx, 0, xs); err == nil {
		m.Forms[1], err = s.interpolate(ctx, 0, ys)
	}
	return &quintic.Covering{Quintic: c, Map: m.Back(s.H.Model)}, err
}

// interpolate returns the quintic form of a weight that has the given values above the samples.
func (s *Space) interpolate(ctx context.Context, weight int, values matrix.Vector) (poly.Poly, error) {
	monomials, m := s.weighted(5, weight)
	coeffs, ok, err := m.Solve(ctx, values)
	if err == nil && !ok {
		err = fault.New(fault.Internal, "a function on the covering of %s is not a quintic, for the %s", s.a, s.H.Isogeny)
	}
	return formOf(monomials, coeffs), err
}

func spaceForm(ctx context.Context, c cohom.Class) (poly.Poly, error) {
	s, err := SpaceOf(c)
	if err != nil {
		return poly.Poly{}, err
	}
	l, err := lift.Of(ctx, c)
	if err != nil {
		return poly.Poly{}, err
	}
	return s.Pushout(ctx, l)
}

// Pushout returns the pushout form of a lift, a quintic over Q(zeta). As for p = 3, it is (v0 + ... + v4)^5 with
// v0^5 = f_T/B and v(i+1) = vi sigma^i(u rho/r), where r is the chord through T and S over the vertical at T + S.
func (s *Space) Pushout(ctx context.Context, l *lift.Lift) (poly.Poly, error) {
	e, rhos := s.H.Curve(), l.Orbit(l.Rho)
	values := make([]matrix.Vector, 5) // by weight
	for _, p := range s.samples {
		algebra := nf.Radical(l.M, 2, e.Cubic().Eval(p.X), "y")
		_, fifth := s.functions(p)
		p = e.WithOrdinate(p.X, algebra.Gen())
		modulus := nf.Monomial(nf.Int(1), 5).Sub(nf.Poly{fifth.At(algebra.Gen())})
		sum, ratio := nf.Ints(1), s.chord(l.T, p).Inv()
		for i := range 4 {
			sum = append(sum, sum[i].Mul(rhos[i]).Mul(ratio))
			ratio = ratio.Map(l.Sigma, algebra.Gen())
		}
		_, square := sum.Mul(sum).DivMod(modulus)
		_, fourth := square.Mul(square).DivMod(modulus)
		_, power := fourth.Mul(sum.Scale(e.TorsionFunction(l.T, 5).At(p.X, algebra.Gen()).Div(l.B))).DivMod(modulus)
		for weight := range values {
			values[weight] = append(values[weight], seq.Map(power.Coeff(weight).In(algebra).Coeffs(), l.Descend)...)
		}
	}
	var form poly.Poly
	for weight, column := range values {
		part, err := s.interpolate(ctx, weight, column)
		if err != nil {
			return form, err
		}
		form = form.Add(part)
	}
	return form, nil
}
