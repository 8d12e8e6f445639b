// Package ec is elliptic curves in Weierstrass form over Q or a number field: their points, minimal
// models, reduction, torsion and isogenies.
package ec

import (
	"strings"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
)

// Curve is y^2 + a1 xy + a3 y = x^3 + a2 x^2 + a4 x + a6. It is never singular.
type Curve struct {
	A1, A2, A3, A4, A6 nf.Elem
	B2, B4, B6, B8     nf.Elem
	C4, C6, Disc       nf.Elem

	// Primes is shared by all models and isogenous curves made from this one, so nothing is factored twice.
	Primes *arith.Primes
	Memo   lazy.Memo

	field           *nf.Field
	minimal         lazy.Value[Isomorphism]
	reductions      lazy.Value[[]Reduction]
	torsion         lazy.Value[*Torsion]
	isogenies       lazy.Map[int, []*Isogeny]
	possibleDegrees lazy.Value[[]int] // of isogenies over Q, but for 2
	subgroups       lazy.Map[int, []nf.Poly]
	frobenius       lazy.Value[[]int] // a_q^2 - 4q at a few good primes
}

// New returns the curve with coefficients a1, a2, a3, a4, a6 over the least field of their tower that holds them.
func New(a [5]nf.Elem) (*Curve, error) { return Over(leastField(a), a) }

// leastField returns the field of the coefficients: a sum lies in the largest field of its terms.
func leastField(a [5]nf.Elem) *nf.Field {
	sum := nf.Int(0)
	for _, c := range a {
		sum = sum.Add(c.Lowest().Times(0))
	}
	return sum.Field()
}

// Over returns the curve over k with the given coefficients, which must lie in k.
func Over(k *nf.Field, a [5]nf.Elem) (*Curve, error) {
	e := model(k, a, new(arith.Primes))
	if !e.Disc.IsUnit() {
		return nil, fault.New(fault.Value, "%s is %w: its discriminant is 0", e, fault.ErrSingular)
	}
	return e, nil
}

// FromInts is New for small integer coefficients.
func FromInts(a1, a2, a3, a4, a6 int) (*Curve, error) {
	return New([5]nf.Elem(seq.Map([]int{a1, a2, a3, a4, a6}, nf.Int)))
}

func model(k *nf.Field, a [5]nf.Elem, primes *arith.Primes) *Curve {
	for i, c := range a {
		a[i] = c.Lowest()
	}
	e := &Curve{A1: a[0], A2: a[1], A3: a[2], A4: a[3], A6: a[4], Primes: primes, field: k}
	e.B2 = e.A1.Square().Add(e.A2.Times(4))
	e.B4 = e.A1.Mul(e.A3).Add(e.A4.Times(2))
	e.B6 = e.A3.Square().Add(e.A6.Times(4))
	e.B8 = e.B2.Mul(e.B6).Sub(e.B4.Square()).Over(4)
	e.C4 = e.B2.Square().Sub(e.B4.Times(24))
	e.C6 = e.B2.Mul(e.B4.Times(36).Sub(e.B2.Square())).Sub(e.B6.Times(216))
	e.Disc = e.B6.Mul(e.B2.Mul(e.B4).Sub(e.B6.Times(3))).Times(9).Sub(e.B2.Square().Mul(e.B8)).Sub(e.B4.Pow(3).Times(8))
	return e
}

// Ainvs returns a1, a2, a3, a4, a6.
func (e *Curve) Ainvs() []nf.Elem { return []nf.Elem{e.A1, e.A2, e.A3, e.A4, e.A6} }

// Field returns the base field, which may be larger than the coefficients need.
func (e *Curve) Field() *nf.Field { return e.field }

// J returns the j-invariant.
func (e *Curve) J() nf.Elem { return e.C4.Pow(3).Div(e.Disc) }

// Equal reports whether the fields and the equations are the same.
func (e *Curve) Equal(f *Curve) bool {
	return e == f || e.field.Equal(f.field) && nf.Poly(e.Ainvs()).Equal(f.Ainvs())
}

// Cubic returns g = 4x^3 + b2 x^2 + 2 b4 x + b6, with which the curve is (2y + a1 x + a3)^2 = g(x).
func (e *Curve) Cubic() nf.Poly { return nf.Poly{e.B6, e.B4.Times(2), e.B2, nf.Int(4)} }

// Sides returns the two sides of the equation, in x and y.
func (e *Curve) Sides() (left, right poly.Poly) {
	y := poly.Var("y")
	return y.Mul(y.Add(poly.Univariate(nf.Poly{e.A3, e.A1}, "x"))), poly.Univariate(nf.Poly{e.A6, e.A4, e.A2, nf.Int(1)}, "x")
}

// String writes the equation, and names the field unless it is Q.
func (e *Curve) String() string {
	if e.field == nf.Q {
		return e.Equation()
	}
	return e.Equation() + " over " + e.field.Described()
}

// Equation writes the equation.
func (e *Curve) Equation() string { return FormatEquation(e.Ainvs()) }

// FormatEquation writes the equation with the coefficients a1, a2, a3, a4, a6. If these have a generator
// called x or y, it writes their list instead.
func FormatEquation(a []nf.Elem) string {
	for _, c := range a {
		for k := c.Field(); k != nf.Q; k = k.Base() {
			if k.Name() == "x" || k.Name() == "y" {
				return "[" + strings.Join(seq.Map(a, nf.Elem.String), ", ") + "]"
			}
		}
	}
	left := nf.FormatSum([]nf.Term{{Coeff: nf.Int(1), Monomial: "y^2"}, {Coeff: a[0], Monomial: "x*y"}, {Coeff: a[2], Monomial: "y"}})
	return left + " = " + nf.Poly{a[4], a[3], a[1], nf.Int(1)}.Format("x")
}

// Coefficients writes the list [a1, a2, a3, a4, a6].
func (e *Curve) Coefficients() string {
	return "[" + strings.Join(seq.Map(e.Ainvs(), nf.Elem.String), ", ") + "]"
}
