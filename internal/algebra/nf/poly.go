package nf

import (
	"slices"

	"desc/internal/algebra/zz"
	"desc/internal/base/seq"
)

// Poly is a polynomial in one variable, constant term first. Operations return no zero leading term.
type Poly []Elem

// Ints returns the polynomial with the given coefficients, constant term first.
func Ints(coeffs ...int) Poly { return Poly(seq.Map(coeffs, Int)).trim() }

// Monomial returns c*x^n.
func Monomial(c Elem, n int) Poly { return Poly{c}.Shift(n) }

func (f Poly) trim() Poly {
	for len(f) > 0 && f[len(f)-1].IsZero() {
		f = f[:len(f)-1]
	}
	return f
}

// Degree returns the degree, and -1 for 0.
func (f Poly) Degree() int { return len(f.trim()) - 1 }

// Coeff returns the coefficient of x^i.
func (f Poly) Coeff(i int) Elem {
	if i < 0 || i >= len(f) {
		return Int(0)
	}
	return f[i]
}

// In returns f with its coefficients in k.
func (f Poly) In(k *Field) Poly { return seq.Map(f, func(c Elem) Elem { return c.In(k) }) }

// Equal reports whether f = g.
func (f Poly) Equal(g Poly) bool { return slices.EqualFunc(f.trim(), g.trim(), Elem.Equal) }

// Shift returns f*x^n.
func (f Poly) Shift(n int) Poly { return append(slices.Repeat(Poly{Int(0)}, n), f...).trim() }

// Scale returns c*f.
func (f Poly) Scale(c Elem) Poly { return Poly(seq.Map(f, c.Mul)).trim() }

// Monic returns f divided by its leading coefficient.
func (f Poly) Monic() Poly { return f.Scale(f[f.Degree()].Inv()) }

// Add returns f + g.
func (f Poly) Add(g Poly) Poly {
	sum := make(Poly, max(len(f), len(g)))
	for i := range sum {
		sum[i] = f.Coeff(i).Add(g.Coeff(i))
	}
	return sum.trim()
}

// Sub returns f - g.
func (f Poly) Sub(g Poly) Poly {
	difference := make(Poly, max(len(f), len(g)))
	for i := range difference {
		difference[i] = f.Coeff(i).Sub(g.Coeff(i))
	}
	return difference.trim()
}

// Mul returns f*g.
func (f Poly) Mul(g Poly) Poly {
	if f.isDenseOverQ() && g.isDenseOverQ() {
		return f.mulOverQ(g)
	}
	result := slices.Repeat(Poly{Int(0)}, max(0, len(f)+len(g)-1))
	for i, a := range f {
		for j, b := range g {
			if !a.IsZero() && !b.IsZero() {
				result[i+j] = result[i+j].Add(a.Mul(b))
			}
		}
	}
	return result.trim()
}

// isDenseOverQ reports whether f has at least three terms, all in Q, and few gaps.
func (f Poly) isDenseOverQ() bool {
	terms := 0
	for _, c := range f {
		if c.field != Q {
			return false
		} else if !c.IsZero() {
			terms++
		}
	}
	return terms >= 3 && 4*terms >= len(f)
}

// mulOverQ multiplies over a common denominator.
func (f Poly) mulOverQ(g Poly) Poly {
	left, leftDen := Integral(f)
	right, rightDen := Integral(g)
	den := leftDen.Mul(rightDen)
	return Poly(seq.Map(zz.Convolve(left, right), func(c zz.Int) Elem { return Rational(c.Over(den)) })).trim()
}

// DivMod divides by a g whose leading coefficient is invertible.
func (f Poly) DivMod(g Poly) (quotient, remainder Poly) {
	n := g.Degree()
	remainder, quotient = slices.Clone(f), make(Poly, max(0, len(f)-n))
	inverse := g[n].Inv()
	for i := len(quotient) - 1; i >= 0; i-- {
		quotient[i] = remainder[i+n].Mul(inverse)
		for j := range n {
			remainder[i+j] = remainder[i+j].Sub(quotient[i].Mul(g[j]))
		}
	}
	return quotient.trim(), remainder[:min(n, len(f))].trim()
}

// GCD returns the monic greatest common divisor over a field, and 0 if both are 0.
func (f Poly) GCD(g Poly) Poly {
	for g.Degree() >= 0 {
		g = g.Monic()
		_, remainder := f.DivMod(g)
		f, g = g, remainder
	}
	if f.Degree() < 0 {
		return nil
	}
	return f.Monic()
}

// Derivative returns f'.
func (f Poly) Derivative() Poly {
	var derivative Poly
	for i := 1; i < len(f); i++ {
		derivative = append(derivative, f[i].Times(i))
	}
	return derivative.trim()
}

// Eval returns f(x).
func (f Poly) Eval(x Elem) Elem {
	if len(f) > 8 && x.IsInt() && f.isDenseOverQ() {
		num, den := Integral(f)
		return x.field.rational(zz.Eval(num, x.Numerator()).Over(den))
	}
	value := x.field.Int(0)
	for _, c := range slices.Backward(f) {
		value = value.Mul(x).Add(c)
	}
	return value
}

// Compose returns f(g).
func (f Poly) Compose(g Poly) Poly {
	var value Poly
	for _, c := range slices.Backward(f) {
		value = value.Mul(g).Add(Poly{c})
	}
	return value
}

// powerSums returns the sums of the k-th powers of the roots of a monic f, for k < count <= deg f + 1,
// by Newton's identities.
func (f Poly) powerSums(count int) []Elem {
	n := f.Degree()
	sums := []Elem{Int(n)}
	for k := 1; k < count; k++ {
		sum := f[n-k].Times(k)
		for i := 1; i < k; i++ {
			sum = sum.Add(f[n-i].Mul(sums[k-i]))
		}
		sums = append(sums, sum.Neg())
	}
	return sums
}

// FromPowerSums is the inverse of powerSums: it returns the monic polynomial of degree len(sums) whose
// roots have the given sums of first, second, ... powers.
func FromPowerSums(sums []Elem) Poly {
	n := len(sums)
	f := append(slices.Repeat(Poly{Int(0)}, n), Int(1))
	for k := 1; k <= n; k++ {
		for j, sum := range sums[:k] {
			f[n-k] = f[n-k].Add(f[n-k+1+j].Mul(sum))
		}
		f[n-k] = f[n-k].Over(-k)
	}
	return f
}
