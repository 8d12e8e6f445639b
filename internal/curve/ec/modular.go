package ec

import (
	"context"

	"desc/internal/algebra/nf"
)

// For p = 5 and 7, the subgroups of order p correspond to the t with F(t) = jt. With s = 12/(p - 1), the function
// t is p^s (eta(p tau)/eta(tau))^2s, and the quotient has the parameter p^s/t.
var modularPolynomials = map[int]nf.Poly{
	5: nf.Ints(125, 750, 1575, 1300, 315, 30, 1),            // (t^2 + 10t + 5)^3
	7: nf.Ints(49, 748, 4018, 8624, 5915, 1904, 322, 28, 1), // (t^2 + 13t + 49)(t^2 + 5t + 1)^3
}

// kernelsFromModularCurve finds the subgroups of order 5 or 7 of a curve over Q, by Elkies' method, and reports
// whether it did. It declines when there are two, whose order is that of the factors of the division polynomial,
// and when j is 0 or 1728 on either side.
func (e *Curve) kernelsFromModularCurve(ctx context.Context, p int) ([]nf.Poly, bool, error) {
	f := modularPolynomials[p]
	if f == nil || e.field != nf.Q || e.C4.IsZero() || e.C6.IsZero() {
		return nil, false, nil
	}
	roots, err := nf.Q.Roots(ctx, f.Sub(nf.Monomial(e.J(), 1)))
	if len(roots) != 1 {
		return nil, len(roots) == 0, err
	}
	s, t := 12/(p-1), roots[0]
	dual := nf.Int(p).Pow(s).Div(t)
	j := f.Eval(dual).Div(dual)
	if j.IsZero() || j.Equal(nf.Int(1728)) {
		return nil, false, nil
	}
	// Take c4 and -c6 for the Eisenstein series. Then the logarithmic derivative of j in q is c6/c4, and the chain
	// rule gives w, that of t, and the same ratio for the quotient. From the eta product, w is a multiple of the
	// sum of the x of the kernel on the short model.
	slope := func(t nf.Elem) nf.Elem { return t.Mul(f.Derivative().Eval(t)).Div(f.Eval(t)).Sub(nf.Int(1)) }
	w := e.C6.Div(e.C4).Div(slope(t))
	ratio := w.Mul(slope(dual)).Times(-p)
	c4 := ratio.Square().Mul(j).Div(j.Sub(nf.Int(1728)))
	// Vélu's formulas give the sums of the squares and cubes, from the change in the coefficients.
	n, a, b := p/2, e.C4.Over(-48), e.C6.Over(-864)
	first := w.Times(-p).Over(2 * s)
	second := a.Add(c4.Over(48)).Over(5).Sub(a.Times(2 * n)).Over(6)
	third := b.Add(c4.Mul(ratio).Over(864)).Over(7).Sub(a.Mul(first).Times(6)).Sub(b.Times(4 * n)).Over(10)
	kernel := nf.FromPowerSums([]nf.Elem{first, second, third}[:n])
	return []nf.Poly{kernel.Compose(nf.Poly{e.B2.Over(12), nf.Int(1)})}, true, nil
}
