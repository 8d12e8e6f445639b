package ec

import (
	"context"
	"math"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// WithJ returns a curve over k with the given j-invariant.
func WithJ(k *nf.Field, j nf.Elem) (*Curve, error) {
	zero, rest := nf.Int(0), nf.Int(1728).Sub(j)
	a4, a6 := j.Mul(rest).Times(3), j.Mul(rest.Square()).Times(2)
	if j.IsZero() {
		a6 = nf.Int(1)
	} else if rest.IsZero() {
		a4 = nf.Int(1)
	}
	return Over(k, [5]nf.Elem{zero, zero, zero, a4, a6})
}

// HigherTwist returns the twist of degree 3, 4 or 6 by a nonzero d. Those need j = 1728 for degree 4, and else j = 0.
// The short model y^2 = x^3 + ax or y^2 = x^3 + b has a or b multiplied by d, or for degree 3 by its square.
func (e *Curve) HigherTwist(degree int, d nf.Elem) (*Curve, error) {
	zero := nf.Int(0)
	a, b := e.C4.Over(-48), e.C6.Over(-864)
	switch {
	case d.IsZero():
		return nil, fault.New(fault.Value, "a twist needs a nonzero d")
	case degree == 4 && !b.IsZero():
		return nil, fault.New(fault.Value, "a quartic twist needs j = 1728, and %.200s has j = %.60s", e, e.J())
	case degree != 4 && !a.IsZero():
		return nil, fault.New(fault.Value, "a twist of degree %d needs j = 0, and %.200s has j = %.60s", degree, e, e.J())
	case degree == 3:
		d = d.Square()
	}
	return Over(nf.Common(e.field, d.Lowest().Field()), [5]nf.Elem{zero, zero, zero, a.Mul(d), b.Mul(d)})
}

// CMDiscriminant returns the discriminant of the endomorphisms over the algebraic closure, or 0 if they are Z.
//
// It is D exactly if j is a root of the class polynomial of D. One root of that has a size within 2079 of
// exp(pi sqrt|D|), and the others are at most about its square root. So the trace of j gives a large D.
func (e *Curve) CMDiscriminant(ctx context.Context) (int, error) {
	const small, hopeless = 200, 1e9 // past that, the class number is above any degree of a field
	chi, err := e.J().In(e.field).CharPolyOver(ctx, nf.Q)
	if err != nil || !nf.CommonDenominator(chi...).IsOne() {
		return 0, err
	}
	factors, err := nf.Q.Factor(ctx, chi)
	if err != nil {
		return 0, err
	}
	minimal := factors[0].Poly
	degree := minimal.Degree()
	first, last := 3, small+1
	if trace := minimal[degree-1]; !trace.IsZero() {
		if size := math.Pow(arith.LogAbs(trace.Num())/math.Pi, 2); size > small {
			first = int(math.Round(min(size, hopeless)))
			last = first
		}
	}
	for n := first; n <= last; n++ {
		if n%4 == 1 || n%4 == 2 {
			continue
		}
		h, err := pari.ClassPolynomial(ctx, -n, degree)
		if err != nil {
			return 0, err
		} else if minimal.Equal(seq.Map(h, nf.Big)) {
			return -n, nil
		}
	}
	return 0, nil
}
