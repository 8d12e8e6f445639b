package ec

import (
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// kernels returns the polynomials of the rational subgroups of prime order p.
func (e *Curve) kernels(ctx context.Context, p int) ([]nf.Poly, error) {
	return e.subgroups.Get(p, func() ([]nf.Poly, error) {
		if p <= 3 {
			division := e.Cubic()
			if p == 3 {
				division = nf.Poly{e.B8, e.B6.Times(3), e.B4.Times(3), e.B2, nf.Int(3)}
			}
			roots, err := e.field.Roots(ctx, division)
			return seq.Map(roots, func(x nf.Elem) nf.Poly { return nf.Poly{x.Neg().Lowest(), nf.Int(1)} }), err
		}
		if possible, err := e.mayBeReducible(ctx, p); !possible {
			return nil, err
		}
		if p > 7 && e.field != nf.Q {
			return e.kernelsFromPeriods(ctx, p)
		}
		if kernels, done, err := e.kernelsFromModularCurve(ctx, p); done || err != nil {
			return kernels, err
		}
		if p <= 13 {
			return e.kernelsInDivisionPolynomial(ctx, p)
		}
		return e.kernelsOfLargeDegree(ctx, p)
	})
}

// kernelsOfLargeDegree serves for p > 13 over Q, where only a few j have an isogeny. The kernel comes from the
// periods of a small twist, on which the x of the torsion are those of the short model divided by d.
func (e *Curve) kernelsOfLargeDegree(ctx context.Context, p int) ([]nf.Poly, error) {
	d, err := e.evidentScale(ctx, 1)
	if err != nil {
		return nil, err
	}
	zero := nf.Int(0)
	twist, err := New([5]nf.Elem{zero, zero, zero, e.C4.Times(-27).Div(d.Square()), e.C6.Times(-54).Div(d.Pow(3))})
	if err != nil {
		return nil, err
	}
	found, err := twist.Pari().Kernels(ctx, p)
	return seq.Map(found, func(v pari.Vector) nf.Poly {
		h := nf.PolyOf(v)
		for i, power := range d.Powers(len(h)) {
			h[len(h)-1-i] = h[len(h)-1-i].Mul(power)
		}
		return h.Compose(nf.Poly{e.B2.Times(3), nf.Int(36)}).Monic()
	}), err
}

// kernelsInDivisionPolynomial takes a point P from each small factor of the division polynomial, and
// keeps the polynomial of the x of its multiples if that is rational.
func (e *Curve) kernelsInDivisionPolynomial(ctx context.Context, p int) ([]nf.Poly, error) {
	division, err := e.divisionPolynomial(ctx, p)
	if err != nil {
		return nil, err
	}
	factors, err := e.field.Factor(ctx, division)
	var kernels []nf.Poly
	for _, f := range factors {
		if (p/2)%f.Poly.Degree() != 0 {
			continue
		}
		kernel := nf.Ints(1)
		for _, x := range e.abscissas(nf.Extend(e.field, f.Poly, "x").Gen(), p/2) {
			kernel = kernel.Mul(nf.Poly{x.Neg(), nf.Int(1)})
		}
		irrational := slices.ContainsFunc(kernel, func(c nf.Elem) bool { return !e.field.Contains(c.Lowest().Field()) })
		if !irrational && !slices.ContainsFunc(kernels, kernel.Equal) {
			kernels = append(kernels, seq.Map(kernel, nf.Elem.Lowest))
		}
	}
	return kernels, err
}

// abscissas returns the x of P, 2P, ..., nP from that of P, for n >= 2 and P of order above 2n.
func (e *Curve) abscissas(x nf.Elem, n int) []nf.Elem {
	double := nf.Poly{e.B8.Neg(), e.B6.Times(-2), e.B4.Neg(), nf.Int(0), nf.Int(1)}.Eval(x).Div(e.Cubic().Eval(x))
	xs := []nf.Elem{x, double}
	for k := 1; k < n-1; k++ {
		// The sum of x(Q + P) and x(Q - P) is a symmetric function of x(Q) and x(P).
		sum, product := x.Add(xs[k]), x.Mul(xs[k])
		both := nf.Sum(product.Mul(sum.Times(2).Add(e.B2)), e.B4.Mul(sum), e.B6).Div(x.Sub(xs[k]).Square())
		xs = append(xs, both.Sub(xs[k-1]))
	}
	return xs
}

// mayBeReducible rules out most curves without a p-isogeny, for odd p: with one, Frobenius at each
// good prime q has an eigenvalue modulo p, so that a_q^2 - 4q is a square.
func (e *Curve) mayBeReducible(ctx context.Context, p int) (bool, error) {
	if e.field != nf.Q {
		return e.mayBeReducibleOverField(ctx, arith.Int(p))
	}
	degrees, err := e.possibleDegrees.Get(func() ([]int, error) {
		degrees := slices.Clone(IsogenyDegrees[1:])
		for q := 5; q < 180 && len(degrees) > 0 && degrees[len(degrees)-1] > 3; q += 2 {
			if !arith.IsSmallPrime(q) {
				continue
			}
			if trace, ok := e.countedTrace(q); ok {
				degrees = slices.DeleteFunc(degrees, func(l int) bool {
					return word.Jacobi(word.Residue(trace*trace-4*q, uint64(l)), uint64(l)) < 0
				})
			}
		}
		return degrees, nil
	})
	return slices.Contains(degrees, p), err
}

func (e *Curve) divisionPolynomial(ctx context.Context, n int) (nf.Poly, error) {
	if e.field == nf.Q {
		division, err := e.Pari().DivisionPolynomial(ctx, n)
		return nf.PolyOf(division), err
	}
	curve, o, err := e.inPari(ctx)
	if err != nil {
		return nil, err
	}
	division, err := curve.DivisionPolynomial(ctx, n)
	return seq.Map(division, o.Elem), err
}
