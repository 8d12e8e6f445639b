package cover

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
	"desc/internal/descent/lift"
	"desc/internal/model/cubic"
)

// SmallPushout returns a pushout form with small coefficients (van Beek 3.6, over any of the fields).
// It is a constant times a cube times that of Pushout, on the curve.
//
// For each chi in the field of T, the cube of Tr(chi v0) is a pushout form. The forms Tr(chi v0) Tr(v0)^2
// are linear in chi, and a short one among those integral modulo the cubic makes that cube small.
func (p *Plane) SmallPushout(ctx context.Context, l *lift.Lift) (poly.Poly, error) {
	order := p.H.Dual.Order
	cube := func(chi nf.Elem) poly.Poly {
		return p.pushout(l.Fibre, l.Rho.Mul(l.Sigma(chi)).Div(chi), l.B.Div(chi.Pow(3)))
	}
	// Polarise. The factor 3 keeps every argument invertible when M is not a field.
	one, theta := l.M.Int(1), l.M.Gen()
	var chis []nf.Elem
	var linear []poly.Poly
	for _, chi := range []nf.Elem{one, theta, theta.Square()} {
		plus, minus := cube(chi.Times(3).Add(one)), cube(chi.Times(3).Sub(one))
		form := poly.Sum(plus, minus, cube(chi.Times(3)).Scale(nf.Int(-2))).Scale(nf.Frac(1, 18))
		for _, b := range order.Basis() {
			chis, linear = append(chis, chi.Mul(b)), append(linear, form.Scale(b))
		}
	}
	short, err := order.ShortInSpan(ctx, seq.Map(linear, func(f poly.Poly) []nf.Elem { return minors(f, p.Form) }))
	if err != nil {
		return poly.Poly{}, err
	}
	var best poly.Poly
	for _, chi := range smallCombinations(seq.Map(short, func(c []nf.Elem) nf.Elem { return matrix.Dot(c, chis) })) {
		if !chi.IsUnit() {
			continue
		}
		form, err := Normalise(ctx, order, cube(chi), p.Form)
		if err != nil {
			return poly.Poly{}, err
		}
		if best.IsZero() || nf.Compare(height(form), height(best)) < 0 {
			best = form
		}
	}
	if best.IsZero() { // each short combination was a zero divisor
		return Normalise(ctx, order, p.Pushout(l), p.Form)
	}
	return best, nil
}

// smallCombinations returns the elements, their sums and differences in pairs, and one generic sum.
func smallCombinations(basis []nf.Elem) []nf.Elem {
	all := append(slices.Clone(basis), nf.Poly(basis).Eval(nf.Int(2)))
	for i, a := range basis {
		for _, b := range basis[:i] {
			all = append(all, a.Add(b), a.Sub(b))
		}
	}
	return all
}

func height(form poly.Poly) nf.Elem {
	sum := new(big.Int)
	for _, c := range form.Coeffs() {
		num, _ := c.Ints()
		for _, n := range num {
			sum.Add(sum, arith.Mul(n, n))
		}
	}
	return nf.Big(sum)
}

// minors returns the 2x2 minors of a cubic form and the covering. They are all integral exactly when
// the form is integral modulo the covering, and their length measures the form modulo the covering.
func minors(form, covering poly.Poly) []nf.Elem {
	f, c := cubic.Coeffs(form), cubic.Coeffs(covering)
	var minors []nf.Elem
	for i := range f {
		for j := range i {
			minors = append(minors, f[i].Mul(c[j]).Sub(f[j].Mul(c[i])))
		}
	}
	return minors
}

// Normalise returns the shortest form over the order that is a constant times the given one on a covering,
// whose own form is primitive.
func Normalise(ctx context.Context, order *nf.Order, form, covering poly.Poly) (poly.Poly, error) {
	basis := order.Basis()
	short, err := order.ShortInSpan(ctx, seq.Map(basis, func(b nf.Elem) []nf.Elem { return minors(form.Scale(b), covering) }))
	if err != nil {
		return form, err
	}
	form = form.Scale(matrix.Dot(short[0], basis))
	// With integers m such that m.c = 1, subtracting (m.f) c makes the form integral.
	c := cubic.Coeffs(covering)
	form = form.Sub(covering.Scale(matrix.Dot(zmat.Elems(zmat.Bezout(seq.Map(c, nf.Elem.Numerator))), cubic.Coeffs(form))))
	projection := matrix.Dot(c, cubic.Coeffs(form)).Div(matrix.Dot(c, c))
	return form.Sub(covering.Scale(nearest(projection))), nil
}

// nearest rounds each coordinate.
func nearest(x nf.Elem) nf.Elem {
	num, den := x.Ints()
	twice := arith.Add(den, den)
	return x.Field().FromInts(seq.Map(num, func(n *big.Int) *big.Int {
		return new(big.Int).Div(arith.Add(arith.Add(n, n), den), twice)
	}), big.NewInt(1))
}
