package surface

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/ratfunc"
	"desc/internal/curve/ec"
	"desc/internal/curve/grouplaw"
)

// Isomorphism takes a curve to a short model y^2 = x^3 + Ax + B, on which x = (x + b2/12)/u^2 and
// y = (y + (a1 x + a3)/2)/u^3 in the old coordinates.
type Isomorphism struct {
	From, To *Curve
	u        ratfunc.Func
}

func (e *Curve) shortened(u ratfunc.Func) Isomorphism {
	a := [5]ratfunc.Func{3: e.C4.Div(u.Pow(4)).Over(-48), 4: e.C6.Div(u.Pow(6)).Over(-864)}
	return Isomorphism{e, model(e.Name, a), u}
}

// Apply carries a section to the short model.
func (m Isomorphism) Apply(p Section) Section {
	if !p.Affine {
		return p
	}
	e := m.From
	x, y := p.X.Add(e.B2.Over(12)), p.Y.Add(e.A1.Mul(p.X).Add(e.A3).Over(2))
	return grouplaw.Affine(x.Div(m.u.Square()), y.Div(m.u.Pow(3)))
}

// Back is the inverse of Apply.
func (m Isomorphism) Back(p Section) Section {
	if !p.Affine {
		return p
	}
	e := m.From
	x := p.X.Mul(m.u.Square()).Sub(e.B2.Over(12))
	return grouplaw.Affine(x, p.Y.Mul(m.u.Pow(3)).Sub(e.A1.Mul(x).Add(e.A3).Over(2)))
}

// Minimal returns the isomorphism to the short model over Z[t] that is minimal at every finite t. Its constant
// factors are as small as they can be made without factoring.
func (e *Curve) Minimal(ctx context.Context) (Isomorphism, error) {
	return e.minimal.Get(func() (Isomorphism, error) {
		// Only a pole, or a common zero of c4 and c6, can need a change.
		zeros := ratfunc.GCD(e.C4.Num(), e.C6.Num())
		factors, err := nf.Q.Factor(ctx, ratfunc.Denominator(e.C4, e.C6).Mul(zeros))
		if err != nil {
			return Isomorphism{}, err
		}
		u := ratfunc.Int(1)
		for _, f := range factors {
			exponent := min(floor(e.C4.Order(f.Poly), 4), floor(e.C6.Order(f.Poly), 6))
			u = u.Mul(ratfunc.Of(primitive(f.Poly)).Pow(exponent))
		}
		short := e.shortened(u).To
		scale, err := ec.ScaleOf(ctx, content(short.A4), content(short.A6))
		return e.shortened(u.Mul(ratfunc.Const(scale))), err
	})
}

func floor(n, d int) int { return (n - (n%d+d)%d) / d }

func primitive(f nf.Poly) nf.Poly { return f.Scale(nf.Content(f...).Inv()) }

// content returns that of a polynomial, and 0 for 0.
func content(f ratfunc.Func) nf.Elem {
	p, _ := f.Polynomial()
	return nf.Content(append(p, nf.Int(0))...)
}

// Chi returns, for a minimal model, the least n for which A and B have degrees at most 4n and 6n. It is 0 for
// a constant curve, 1 for a rational surface and 2 for a K3 surface. The fibre at infinity is that of A/t^4n and
// B/t^6n.
func (e *Curve) Chi() int { return max((e.A4.Num().Degree()+3)/4, (e.A6.Num().Degree()+5)/6) }
