package ec

import (
	"context"

	"desc/internal/algebra/nf"
)

// Isomorphism is the change of variables x = u^2 x' + r, y = u^3 y' + s u^2 x' + t from one model to
// another. The differential of To pulls back to u times that of From.
type Isomorphism struct {
	From, To   *Curve
	U, R, S, T nf.Elem
}

// Change returns the isomorphism with the given parameters, for u != 0.
func (e *Curve) Change(u, r, s, t nf.Elem) Isomorphism {
	a1 := e.A1.Add(s.Times(2))
	a2 := nf.Sum(e.A2, s.Mul(e.A1.Add(s)).Neg(), r.Times(3))
	origin := Point{r, t}
	a3 := e.Ordinate(origin)
	a4 := nf.Poly{e.A4, e.A2.Times(2), nf.Int(3)}.Eval(r).Sub(e.A1.Mul(t)).Sub(s.Mul(a3))
	a6 := e.Cubic().Eval(r).Sub(a3.Square()).Over(4)
	v := u.Inv()
	a := [5]nf.Elem{a1.Mul(v), a2.Mul(v.Pow(2)), a3.Mul(v.Pow(3)), a4.Mul(v.Pow(4)), a6.Mul(v.Pow(6))}
	to := model(nf.Common(e.field, leastField(a)), a, e.Primes)
	return Isomorphism{e, to, u, r, s, t}
}

// ScaledTo returns the isomorphism to f that has the given u, and whether there is one.
func (e *Curve) ScaledTo(f *Curve, u nf.Elem) (Isomorphism, bool) {
	if !e.C4.Equal(f.C4.Mul(u.Pow(4))) || !e.C6.Equal(f.C6.Mul(u.Pow(6))) {
		return Isomorphism{}, false
	}
	r := f.B2.Mul(u.Square()).Sub(e.B2).Over(12)
	s := f.A1.Mul(u).Sub(e.A1).Over(2)
	return Isomorphism{e, f, u, r, s, e.WithOrdinate(r, f.A3.Mul(u.Pow(3))).Y}, true
}

// Short returns the isomorphism to y^2 = x^3 - 27 c4 x - 54 c6.
func (e *Curve) Short() Isomorphism {
	r := e.B2.Over(-12)
	return e.Change(nf.Frac(1, 6), r, e.A1.Over(-2), e.WithOrdinate(r, nf.Int(0)).Y)
}

// Apply maps a point of From to To.
func (m Isomorphism) Apply(p Point) Point {
	if p.IsZero() {
		return p
	}
	x := p.X.Sub(m.R)
	return Point{x.Div(m.U.Square()), p.Y.Sub(m.T).Sub(m.S.Mul(x)).Div(m.U.Pow(3))}
}

// Back maps a point of To to From.
func (m Isomorphism) Back(p Point) Point {
	if p.IsZero() {
		return p
	}
	x := p.X.Mul(m.U.Square())
	return Point{x.Add(m.R), nf.Sum(p.Y.Mul(m.U.Pow(3)), m.S.Mul(x), m.T)}
}

// IsomorphismTo returns an isomorphism to f over the field of the two curves, and whether there is one.
func (e *Curve) IsomorphismTo(ctx context.Context, f *Curve) (Isomorphism, bool, error) {
	return e.IsomorphismOver(ctx, f, nf.Common(e.Field(), f.Field()))
}

// IsomorphismOver is IsomorphismTo over a field k that contains those of the curves. There is none if k is nil.
func (e *Curve) IsomorphismOver(ctx context.Context, f *Curve, k *nf.Field) (Isomorphism, bool, error) {
	if k == nil || !e.J().Equal(f.J()) {
		return Isomorphism{}, false, nil
	}
	var power nf.Elem // u^n
	var n int
	switch {
	case e.C4.IsZero():
		power, n = e.C6.Div(f.C6), 6
	case e.C6.IsZero():
		power, n = e.C4.Div(f.C4), 4
	default:
		power, n = e.C6.Mul(f.C4).Div(e.C4.Mul(f.C6)), 2
	}
	u, ok, err := k.Root(ctx, power, n)
	if !ok {
		return Isomorphism{}, false, err
	}
	m, ok := e.ScaledTo(f, u)
	return m, ok, nil
}
