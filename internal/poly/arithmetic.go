package poly

import (
	"slices"

	"desc/internal/nf"
)

// VarsOf returns the variables that occur in any of the polynomials, in order.
func VarsOf(polys ...Poly) []string {
	vars := slices.Concat(nf.Each(polys, Poly.Vars)...)
	slices.SortFunc(vars, CompareNames)
	return slices.Compact(vars)
}

// Sum returns the sum of the polynomials.
func Sum(polys ...Poly) Poly {
	vars := VarsOf(polys...)
	return New(vars, slices.Concat(nf.Each(polys, func(f Poly) []Term { return f.TermsIn(vars) })...))
}

// Add returns f + g.
func (f Poly) Add(g Poly) Poly { return Sum(f, g) }

// Sub returns f - g.
func (f Poly) Sub(g Poly) Poly { return Sum(f, g.Neg()) }

// Neg returns -f.
func (f Poly) Neg() Poly { return f.Map(nf.Elem.Neg) }

// Scale returns c*f.
func (f Poly) Scale(c nf.Elem) Poly { return f.Map(c.Mul) }

// Map applies a function to the nonzero coefficients.
func (f Poly) Map(change func(nf.Elem) nf.Elem) Poly {
	s := sum{terms: nf.Each(f.terms, func(t Term) Term { return Term{change(t.Coeff), t.Exponents} })}
	return s.poly(f.vars)
}

// Primitive divides f by the rational that leaves its coordinates integral and coprime.
func (f Poly) Primitive() Poly {
	if f.IsZero() {
		return f
	}
	return f.Scale(nf.Content(f.Coeffs()...).Inv())
}

// Mul returns f*g.
func (f Poly) Mul(g Poly) Poly {
	vars := VarsOf(f, g)
	right := g.TermsIn(vars)
	var s sum
	for _, a := range f.TermsIn(vars) {
		for _, b := range right {
			exponents := slices.Clone(a.Exponents)
			for i, e := range b.Exponents {
				exponents[i] += e
			}
			s.add(Term{a.Coeff.Mul(b.Coeff), exponents})
		}
	}
	return s.poly(vars)
}

// Pow returns f^n for n >= 0.
func (f Poly) Pow(n int) Poly {
	switch {
	case n == 0:
		return Const(nf.Int(1))
	case n == 1:
		return f
	case n%2 == 1:
		return f.Pow(n - 1).Mul(f)
	}
	half := f.Pow(n / 2)
	return half.Mul(half)
}

// Derivative returns the partial derivative by the named variable.
func (f Poly) Derivative(name string) Poly {
	i := slices.Index(f.vars, name)
	var terms []Term
	for _, t := range f.terms {
		if i >= 0 && t.Exponents[i] > 0 {
			exponents := slices.Clone(t.Exponents)
			exponents[i]--
			terms = append(terms, Term{t.Coeff.Times(t.Exponents[i]), exponents})
		}
	}
	return New(f.vars, terms)
}

// Substitute replaces the named variables, all at once, and leaves the others.
func (f Poly) Substitute(vars []string, values []Poly) Poly {
	powers := make([]map[int]Poly, len(f.vars))
	for i, name := range f.vars {
		powers[i] = map[int]Poly{1: Var(name)}
		if j := slices.Index(vars, name); j >= 0 {
			powers[i][1] = values[j]
		}
	}
	return Sum(nf.Each(f.terms, func(t Term) Poly {
		value := Const(t.Coeff)
		for i, e := range t.Exponents {
			if _, ok := powers[i][e]; !ok {
				powers[i][e] = powers[i][1].Pow(e)
			}
			if e > 0 {
				value = value.Mul(powers[i][e])
			}
		}
		return value
	})...)
}

// Eval returns the value of f at a point, for variables that include those that occur.
func (f Poly) Eval(vars []string, point []nf.Elem) nf.Elem {
	value := nf.Int(0)
	for _, t := range f.TermsIn(vars) {
		value = value.Add(t.Coeff.Mul(nf.PowerProduct(point, t.Exponents)))
	}
	return value
}

// Remainder returns f modulo a nonzero g, and the quotient: no term of the remainder is divisible by
// the lexicographically leading term of g, whose coefficient must be invertible.
func (f Poly) Remainder(g Poly) (remainder, quotient Poly) {
	vars := VarsOf(f, g)
	lead := g.TermsIn(vars)[0]
	inverse := lead.Coeff.Inv()
	for {
		var step []Term
		for _, t := range f.TermsIn(vars) {
			exponents := slices.Clone(t.Exponents)
			for i, e := range lead.Exponents {
				exponents[i] -= e
			}
			if !slices.ContainsFunc(exponents, func(e int) bool { return e < 0 }) {
				step = append(step, Term{t.Coeff.Mul(inverse), exponents})
			}
		}
		if step == nil {
			return f, quotient
		}
		q := New(vars, step)
		f, quotient = f.Sub(q.Mul(g)), quotient.Add(q)
	}
}
