package poly

import (
	"context"
	"math"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// The limits on a guarded result.
const (
	MaxDegree = 1_000_000
	maxTerms  = 1_000_000
	maxBits   = 1 << 30 // in all the coefficients together
	maxWork   = 1e8     // in products of small terms: a minute or two
)

// Guard does the operations whose cost can explode, on input from users. It predicts the size of a
// result and refuses one that is too large. After a failure, which Err reports, its results mean
// nothing. The zero Guard has no limits and never fails.
type Guard struct {
	ctx context.Context
	err error
}

// NewGuard returns a guard that also stops when ctx is done.
func NewGuard(ctx context.Context) *Guard { return &Guard{ctx: ctx} }

// Err returns the first failure.
func (u *Guard) Err() error { return u.err }

func (u *Guard) stopped() bool {
	if u.ctx != nil && u.err == nil {
		u.err = context.Cause(u.ctx)
	}
	return u.err != nil
}

// size predicts a polynomial: bits is the length of one coefficient, all coordinates together.
type size struct{ degree, terms, bits float64 }

func (f Poly) size() size {
	if p := f.packed; p != nil {
		return size{float64(f.Degree()), float64(p.num.Len()), float64(p.num.Bits() + p.den.BitLen())}
	}
	bits := 0
	for _, t := range f.Terms() {
		bits = max(bits, t.Coeff.Bits()-1)
	}
	return size{float64(f.Degree()), float64(len(f.Terms())), float64(bits * f.Field().Dim())}
}

// monomials counts those of degree at most d in n variables.
func monomials(n int, d float64) float64 {
	count := 1.0
	for i := 1; i <= n && count < math.MaxInt64; i++ {
		count *= 1 + d/float64(i)
	}
	return count
}

// work predicts the cost of a product, with Karatsuba's exponent for long coefficients.
func work(a, b size) float64 {
	short, long := min(a.bits, b.bits)/1000, max(a.bits, b.bits)/1000
	if long < 0.03 {
		return a.terms * b.terms
	}
	return a.terms * b.terms * (1 + long*math.Pow(short+0.1, 0.6))
}

func (u *Guard) refuses(result size, cost float64) bool {
	switch {
	case u.stopped():
	case result.degree > MaxDegree:
		u.err = fault.New(fault.Limit, "the polynomial would have degree above %d, the limit", MaxDegree)
	case result.terms > maxTerms:
		u.err = fault.New(fault.Limit, "the polynomial could have more than %d terms, the limit", maxTerms)
	case result.terms*result.bits > maxBits:
		u.err = fault.New(fault.Limit, "the coefficients would fill more than %d MB, the limit for a polynomial", maxBits>>23)
	case cost > maxWork:
		u.err = fault.New(fault.Limit, "expanding this is past the limit on work, that of 10^8 products of small terms")
	}
	return u.err != nil
}

// Mul returns f*g.
func (u *Guard) Mul(f, g Poly) Poly {
	vars := varsOfBoth(f, g)
	if u.ctx != nil {
		a, b := f.size(), g.size()
		degree, free := a.degree+b.degree, len(vars)
		if f.IsHomogeneous() && g.IsHomogeneous() {
			free--
		}
		if u.refuses(size{degree, min(a.terms*b.terms, monomials(free, degree)), a.bits + b.bits}, work(a, b)) {
			return Poly{}
		}
	}
	switch {
	case f.IsZero() || g.IsZero():
		return Poly{}
	case len(f.vars) == 0:
		return g.Scale(f.Terms()[0].Coeff)
	case len(g.vars) == 0:
		return f.Scale(g.Terms()[0].Coeff)
	case len(vars) == 1 && f.isDense() && g.isDense():
		return f.denseProduct(g)
	}
	right := g.TermsIn(vars)
	var s sum
	exponents := make([]int, len(vars))
	for _, a := range f.TermsIn(vars) {
		if u.stopped() {
			return Poly{}
		}
		for _, b := range right {
			for i, e := range b.Exponents {
				exponents[i] = a.Exponents[i] + e
			}
			t, count := Term{a.Coeff.Mul(b.Coeff), exponents}, len(s.terms)
			if len(f.Terms()) == 1 || len(right) == 1 { // no two products share a monomial
				s.terms = append(s.terms, t)
			} else {
				s.add(t)
			}
			if len(s.terms) > count {
				exponents = make([]int, len(vars))
			}
		}
	}
	return s.poly(vars)
}

// powerSize predicts f^n for a nonzero f. Each of its terms is a monomial in the terms of f.
func (f Poly) powerSize(n float64) size {
	s := f.size()
	terms := min(monomials(len(f.Terms())-1, n), monomials(len(f.vars), n*s.degree))
	return size{n * s.degree, terms, n * (s.bits + math.Log2(s.terms))}
}

// Pow returns f^n for n >= 0.
func (u *Guard) Pow(f Poly, n int) Poly {
	switch {
	case n == 0:
		return Const(nf.Int(1))
	case n == 1 || f.IsZero():
		return f
	case u.ctx != nil:
		if half := f.powerSize(float64(n / 2)); u.refuses(f.powerSize(float64(n)), work(half, half)) {
			return Poly{}
		}
	}
	if t := f.Terms()[0]; len(f.Terms()) == 1 && t.Coeff.IsRational() {
		exponents := seq.Map(t.Exponents, func(e int) int { return n * e })
		return Poly{vars: f.vars, terms: []Term{{t.Coeff.Pow(n), exponents}}}
	} else if f.isDense() {
		return f.densePower(n)
	} else if n%2 == 1 {
		return u.Mul(u.Pow(f, n-1), f)
	}
	half := u.Pow(f, n/2)
	return u.Mul(half, half)
}

// A value of fewer bits than this needs no guard.
const quickBits = 1 << 18

// Substitute is Poly.Substitute. It uses Horner's rule in one variable after another.
func (u *Guard) Substitute(f Poly, vars []string, values []Poly) Poly {
	if len(vars) == 0 {
		return f
	}
	if c, ok := values[0].Constant(); ok && c.Field() == nf.Q && f.isDense() && f.vars[0] == vars[0] {
		if s := f.size(); u.ctx == nil || s.bits+s.degree*float64(c.Bits()) < quickBits {
			return Const(f.denseValue(c))
		}
	}
	var value Poly
	coeffs := f.CoeffsIn(vars[0])
	last := len(coeffs) - 1
	for i, c := range slices.Backward(coeffs) {
		if (i == 0 || !c.IsZero()) && !u.stopped() {
			value, last = u.Mul(value, u.Pow(values[0], last-i)).Add(u.Substitute(c, vars[1:], values[1:])), i
		}
	}
	return value
}

// Remainder is Poly.Remainder.
func (u *Guard) Remainder(f, g Poly) (remainder, quotient Poly) {
	vars := varsOfBoth(f, g)
	if len(vars) == 1 && f.isDense() && g.isDense() {
		return u.denseRemainder(f, g)
	}
	lead := g.TermsIn(vars)[0]
	inverse := lead.Coeff.Inv()
	var terms []Term
	for bits := 0; ; {
		done := len(terms)
		for _, t := range f.TermsIn(vars) {
			exponents := slices.Clone(t.Exponents)
			for i, e := range lead.Exponents {
				exponents[i] -= e
			}
			if !slices.ContainsFunc(exponents, func(e int) bool { return e < 0 }) {
				terms, bits = append(terms, Term{t.Coeff.Mul(inverse), exponents}), bits+t.Coeff.Bits()
			}
		}
		count := float64(len(terms))
		if len(terms) == done || u.ctx != nil && u.refuses(size{0, count, float64(bits) / count}, 0) {
			return f, New(vars, terms)
		}
		f = f.Sub(u.Mul(New(vars, terms[done:]), g))
	}
}
