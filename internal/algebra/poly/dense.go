package poly

import (
	"math/bits"
	"slices"
	"sync"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/zz"
)

// packed is a dense polynomial over Q as a power leaves it. Products and values need no terms, which cost more to
// make than the power does. So they are made when they are first asked for.
type packed struct {
	num      zz.Packed
	den      zz.Int
	once     sync.Once
	unpacked []Term
}

func (p *packed) terms() []Term {
	p.once.Do(func() { p.unpacked = fromIntegral(nil, p.num.Coeffs(), p.den).terms })
	return p.unpacked
}

// Univariate returns f in the named variable.
func Univariate(f nf.Poly, name string) Poly {
	if f.Degree() < 1 {
		return Const(f.Coeff(0))
	}
	terms, exponents := make([]Term, 0, len(f)), exponentsBelow(len(f))
	for i, c := range slices.Backward(f) {
		if !c.IsZero() {
			terms = append(terms, Term{c, exponents[i : i+1 : i+1]})
		}
	}
	return Poly{vars: []string{name}, terms: terms}
}

// Dense returns f as a list of coefficients, and whether it has at most one variable.
func (f Poly) Dense() (nf.Poly, bool) {
	if len(f.vars) > 1 {
		return nil, false
	}
	dense := slices.Repeat(nf.Poly{nf.Int(0)}, f.Degree()+1)
	for _, t := range f.Terms() {
		dense[t.degree()] = t.Coeff
	}
	return dense, true
}

// isDense reports whether f has one variable, coefficients in Q, and few gaps. Then it is best handled as a list.
func (f Poly) isDense() bool {
	return f.packed != nil || len(f.vars) == 1 && len(f.terms) >= 2 && 4*len(f.terms) > f.Degree() && f.Field() == nf.Q
}

// integral returns the coefficients of a dense f over a common denominator.
func (f Poly) integral() (num []zz.Int, den zz.Int) {
	if f.packed != nil {
		return f.packed.num.Coeffs(), f.packed.den
	}
	num, den = make([]zz.Int, f.Terms()[0].Exponents[0]+1), zz.Of(1)
	for _, t := range f.Terms() {
		if !t.Coeff.IsInt() {
			den = den.LCM(t.Coeff.Denominator())
		}
	}
	for _, t := range f.Terms() {
		c := t.Coeff.Numerator()
		if !den.IsOne() {
			c = c.Mul(den.Exact(t.Coeff.Denominator()))
		}
		num[t.Exponents[0]] = c
	}
	return num, den
}

// fromIntegral is the inverse of integral, for a positive degree.
func fromIntegral(vars []string, num []zz.Int, den zz.Int) Poly {
	terms, exponents := make([]Term, 0, len(num)), exponentsBelow(len(num))
	for i, c := range slices.Backward(num) {
		if !c.IsZero() {
			terms = append(terms, Term{nf.Rational(c.Over(den)), exponents[i : i+1 : i+1]})
		}
	}
	return Poly{vars: vars, terms: terms}
}

func exponentsBelow(n int) []int {
	exponents := make([]int, n)
	for i := range exponents {
		exponents[i] = i
	}
	return exponents
}

func (f Poly) denseProduct(g Poly) Poly {
	left, leftDen := f.integral()
	right, rightDen := g.integral()
	return fromIntegral(f.vars, zz.Convolve(left, right), leftDen.Mul(rightDen))
}

func (f Poly) densePower(n int) Poly {
	num, den := f.integral()
	if power, ok := zz.Power(num, n); ok {
		return Poly{vars: f.vars, packed: &packed{num: power, den: den.Pow(n)}}
	}
	power := num
	for i := bits.Len(uint(n)) - 2; i >= 0; i-- {
		if power = zz.Convolve(power, power); n>>i&1 == 1 {
			power = zz.Convolve(power, num)
		}
	}
	return fromIntegral(f.vars, power, den.Pow(n))
}

// denseValue returns the value of a dense f at a rational.
func (f Poly) denseValue(x nf.Elem) nf.Elem {
	if !x.IsInt() {
		dense, _ := f.Dense()
		return dense.Eval(x)
	} else if p := f.packed; p != nil {
		return nf.Rational(p.num.Eval(x.Numerator()).Over(p.den))
	}
	num, den := f.integral()
	return nf.Rational(zz.Eval(num, x.Numerator()).Over(den))
}

// denseRemainder is long division.
func (u *Guard) denseRemainder(f, g Poly) (remainder, quotient Poly) {
	rest, _ := f.Dense()
	divisor, _ := g.Dense()
	n, inverse := len(divisor)-1, g.Terms()[0].Coeff.Inv()
	factors := make(nf.Poly, max(0, len(rest)-n))
	for i, bits := len(factors)-1, 0; i >= 0; i-- {
		factors[i] = rest[i+n].Mul(inverse)
		bits += factors[i].Bits()
		if count := float64(len(factors) - i); u.ctx != nil && u.refuses(size{0, count, float64(bits) / count}, count*float64(n)) {
			return Poly{}, Poly{}
		}
		for j, c := range divisor[:n] {
			rest[i+j] = rest[i+j].Sub(factors[i].Mul(c))
		}
	}
	return Univariate(rest[:min(n, len(rest))], f.vars[0]), Univariate(factors, f.vars[0])
}
