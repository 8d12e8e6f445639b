// Package poly is polynomials in named variables over the fields of package nf.
package poly

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
)

// Poly is an immutable polynomial. The zero value is 0. Coefficients of operands must lie in one tower.
type Poly struct {
	vars   []string // in the order of CompareNames, each occurring in some term
	terms  []Term   // nonzero, in decreasing lexicographic order
	packed *packed  // if not nil, it stands in place of the terms
}

// Term is a coefficient with one exponent for each variable.
type Term struct {
	Coeff     nf.Elem
	Exponents []int
}

// CompareNames orders variables: x, y and z first, then alphabetically, with x2 before x10.
func CompareNames(a, b string) int {
	if a == b {
		return 0
	}
	rank := func(name string) int {
		if name == "x" || name == "y" || name == "z" {
			return 0
		}
		return 1
	}
	stem := func(name string) string { return strings.TrimRight(name, "0123456789") }
	return cmp.Or(rank(a)-rank(b), strings.Compare(stem(a), stem(b)), len(a)-len(b), strings.Compare(a, b))
}

// Var returns the variable of that name.
func Var(name string) Poly { return Poly{vars: []string{name}, terms: []Term{{nf.Int(1), []int{1}}}} }

// Const returns the constant c.
func Const(c nf.Elem) Poly {
	if c.IsZero() {
		return Poly{}
	}
	return Poly{terms: []Term{{c, nil}}}
}

// New returns the sum of terms in the given distinct variables.
func New(vars []string, terms []Term) Poly {
	var s sum
	for _, t := range terms {
		s.add(t)
	}
	return s.poly(vars)
}

// sum collects terms by their exponents.
type sum struct {
	index map[string]int
	terms []Term
}

func (s *sum) add(t Term) {
	key := make([]byte, 0, 32)
	for _, e := range t.Exponents {
		key = binary.AppendUvarint(key, uint64(e))
	}
	if i, ok := s.index[string(key)]; ok {
		s.terms[i].Coeff = s.terms[i].Coeff.Add(t.Coeff)
		return
	}
	if s.index == nil {
		s.index = map[string]int{}
	}
	s.index[string(key)] = len(s.terms)
	s.terms = append(s.terms, t)
}

func (s *sum) poly(vars []string) Poly {
	terms := slices.DeleteFunc(s.terms, func(t Term) bool { return t.Coeff.IsZero() })
	var used []string
	for i, name := range vars {
		if slices.ContainsFunc(terms, func(t Term) bool { return t.Exponents[i] > 0 }) {
			used = append(used, name)
		}
	}
	slices.SortFunc(used, CompareNames)
	terms = Poly{vars: vars, terms: terms}.TermsIn(used)
	slices.SortFunc(terms, func(a, b Term) int { return slices.Compare(b.Exponents, a.Exponents) })
	return Poly{vars: used, terms: terms}
}

// Vars returns the variables that occur, in order.
func (f Poly) Vars() []string { return f.vars }

// Terms returns the nonzero terms, leading term first, which the caller must not change.
func (f Poly) Terms() []Term {
	if f.packed != nil {
		return f.packed.terms()
	}
	return f.terms
}

// TermsIn returns the terms with exponents for the given variables, which include those that occur.
func (f Poly) TermsIn(vars []string) []Term {
	if slices.Equal(vars, f.vars) {
		return f.Terms()
	}
	place := seq.Map(vars, func(name string) int { return slices.Index(f.vars, name) })
	room := make([]int, len(vars)*len(f.Terms()))
	return seq.Map(f.Terms(), func(t Term) Term {
		exponents := room[:len(vars):len(vars)]
		room = room[len(vars):]
		for i, j := range place {
			if j >= 0 {
				exponents[i] = t.Exponents[j]
			}
		}
		return Term{t.Coeff, exponents}
	})
}

// Coeff returns the coefficient of the monomial with those exponents in those variables, which
// include the variables that occur.
func (f Poly) Coeff(vars []string, exponents ...int) nf.Elem {
	for _, t := range f.TermsIn(vars) {
		if slices.Equal(t.Exponents, exponents) {
			return t.Coeff
		}
	}
	return nf.Int(0)
}

// Coeffs returns the nonzero coefficients, leading one first.
func (f Poly) Coeffs() []nf.Elem { return seq.Map(f.Terms(), func(t Term) nf.Elem { return t.Coeff }) }

// Field returns the largest field among those of the coefficients.
func (f Poly) Field() *nf.Field {
	k := nf.Q
	for _, t := range f.terms { // packed coefficients are rational
		if l := t.Coeff.Field(); l != k {
			k = nf.Common(k, l)
		}
	}
	return k
}

// IsZero reports whether f is 0.
func (f Poly) IsZero() bool { return len(f.terms) == 0 && f.packed == nil }

// Constant returns the value of f, and whether f is constant.
func (f Poly) Constant() (nf.Elem, bool) {
	if len(f.vars) > 0 || f.IsZero() {
		return nf.Int(0), f.IsZero()
	}
	return f.Terms()[0].Coeff, true
}

func (t Term) degree() int {
	total := 0
	for _, e := range t.Exponents {
		total += e
	}
	return total
}

// Degree returns the total degree, and -1 for 0.
func (f Poly) Degree() int {
	if f.packed != nil {
		return f.packed.num.Len() - 1
	} else if len(f.vars) == 1 {
		return f.Terms()[0].Exponents[0]
	}
	degree := -1
	for _, t := range f.Terms() {
		degree = max(degree, t.degree())
	}
	return degree
}

// IsHomogeneous reports whether all terms have one degree.
func (f Poly) IsHomogeneous() bool {
	return !slices.ContainsFunc(f.Terms(), func(t Term) bool { return t.degree() != f.Terms()[0].degree() })
}

// Equal reports whether f = g.
func (f Poly) Equal(g Poly) bool {
	return slices.Equal(f.vars, g.vars) && slices.EqualFunc(f.Terms(), g.Terms(), func(a, b Term) bool {
		return slices.Equal(a.Exponents, b.Exponents) && a.Coeff.Equal(b.Coeff)
	})
}

// String writes f with its terms by decreasing degree.
func (f Poly) String() string {
	terms := slices.Clone(f.Terms())
	slices.SortStableFunc(terms, func(a, b Term) int { return b.degree() - a.degree() })
	return nf.FormatSum(seq.Map(terms, func(t Term) nf.Term {
		var powers []string
		for i, e := range t.Exponents {
			if e > 0 {
				powers = append(powers, nf.FormatPower(f.vars[i], e))
			}
		}
		return nf.Term{Coeff: t.Coeff, Monomial: strings.Join(powers, "*")}
	}))
}

// Monomials returns the exponents of the monomials of degree d in n variables, in decreasing
// lexicographic order.
func Monomials(n, d int) [][]int {
	switch n {
	case 0:
		return make([][]int, max(1-d, 0))
	case 1:
		return [][]int{{d}}
	}
	var all [][]int
	for e := d; e >= 0; e-- {
		for _, rest := range Monomials(n-1, d-e) {
			all = append(all, append([]int{e}, rest...))
		}
	}
	return all
}

// Form returns the form of degree d with the given coefficients, in the order of Monomials.
func Form(vars []string, d int, coeffs []nf.Elem) Poly {
	terms := make([]Term, len(coeffs))
	for i, exponents := range Monomials(len(vars), d) {
		terms[i] = Term{coeffs[i], exponents}
	}
	return New(vars, terms)
}

// FormCoeffs is the inverse of Form.
func (f Poly) FormCoeffs(vars []string, d int) []nf.Elem {
	padded := Poly{vars: vars, terms: f.TermsIn(vars)}
	return seq.Map(Monomials(len(vars), d), func(exponents []int) nf.Elem { return padded.Coeff(vars, exponents...) })
}
