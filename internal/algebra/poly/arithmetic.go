package poly

import (
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
)

// VarsOf returns the variables that occur in any of the polynomials, in order.
func VarsOf(polys ...Poly) []string {
	var vars []string
	for _, f := range polys {
		vars = append(vars, f.vars...)
	}
	slices.SortFunc(vars, CompareNames)
	return slices.Compact(vars)
}

// varsOfBoth is VarsOf, but the result may belong to one of the two.
func varsOfBoth(f, g Poly) []string {
	switch {
	case len(g.vars) == 0 || slices.Equal(f.vars, g.vars):
		return f.vars
	case len(f.vars) == 0:
		return g.vars
	}
	return VarsOf(f, g)
}

// Sum returns the sum of the polynomials.
func Sum(polys ...Poly) Poly {
	vars := VarsOf(polys...)
	return New(vars, slices.Concat(seq.Map(polys, func(f Poly) []Term { return f.TermsIn(vars) })...))
}

// Add returns f + g.
func (f Poly) Add(g Poly) Poly {
	vars := varsOfBoth(f, g)
	a, b := f.TermsIn(vars), g.TermsIn(vars)
	merged := make([]Term, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch slices.Compare(a[0].Exponents, b[0].Exponents) {
		case 1:
			merged, a = append(merged, a[0]), a[1:]
		case -1:
			merged, b = append(merged, b[0]), b[1:]
		default:
			merged, a, b = append(merged, Term{a[0].Coeff.Add(b[0].Coeff), a[0].Exponents}), a[1:], b[1:]
		}
	}
	s := sum{terms: append(append(merged, a...), b...)}
	return s.poly(vars)
}

// Sub returns f - g.
func (f Poly) Sub(g Poly) Poly { return f.Add(g.Neg()) }

// Neg returns -f.
func (f Poly) Neg() Poly { return f.Map(nf.Elem.Neg) }

// Scale returns c*f.
func (f Poly) Scale(c nf.Elem) Poly { return f.Map(c.Mul) }

// Map applies a function to the nonzero coefficients.
func (f Poly) Map(change func(nf.Elem) nf.Elem) Poly {
	s := sum{terms: seq.Map(f.Terms(), func(t Term) Term { return Term{change(t.Coeff), t.Exponents} })}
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
func (f Poly) Mul(g Poly) Poly { return new(Guard).Mul(f, g) }

// Pow returns f^n for n >= 0.
func (f Poly) Pow(n int) Poly { return new(Guard).Pow(f, n) }

// Derivative returns the partial derivative by the named variable.
func (f Poly) Derivative(name string) Poly {
	i := slices.Index(f.vars, name)
	var terms []Term
	for _, t := range f.Terms() {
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
	return new(Guard).Substitute(f, vars, values)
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
func (f Poly) Remainder(g Poly) (remainder, quotient Poly) { return new(Guard).Remainder(f, g) }

// DegreeIn returns the degree in the named variable, and -1 for 0.
func (f Poly) DegreeIn(name string) int {
	degree := -1
	for _, t := range f.TermsIn([]string{name}) {
		degree = max(degree, t.Exponents[0])
	}
	return degree
}

// CoeffsIn returns the coefficients of f as a polynomial in the named variable, constant term first.
func (f Poly) CoeffsIn(name string) []Poly {
	others := slices.DeleteFunc(slices.Clone(f.vars), func(v string) bool { return v == name })
	groups := make([][]Term, f.DegreeIn(name)+1)
	for _, t := range f.TermsIn(append([]string{name}, others...)) {
		groups[t.Exponents[0]] = append(groups[t.Exponents[0]], Term{t.Coeff, t.Exponents[1:]})
	}
	return seq.Map(groups, func(terms []Term) Poly { return New(others, terms) })
}
