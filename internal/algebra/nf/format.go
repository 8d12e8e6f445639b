package nf

import (
	"slices"
	"strconv"
	"strings"
)

// Term is a coefficient with the text of its monomial, which is empty for the constant term.
type Term struct {
	Coeff    Elem
	Monomial string
}

// FormatSum writes terms as a mathematician would: no zero terms, no factor 1, no "+ -".
func FormatSum(terms []Term) string {
	var b strings.Builder
	for _, t := range terms {
		if t.Coeff.IsZero() {
			continue
		}
		text := t.Coeff.String()
		switch {
		case t.Monomial == "":
		case text == "1" || text == "-1":
			text = text[:len(text)-1] + t.Monomial
		case isSum(text):
			text = "(" + text + ")*" + t.Monomial
		default:
			text += "*" + t.Monomial
		}
		if rest, negative := strings.CutPrefix(text, "-"); b.Len() > 0 && negative {
			text = " - " + rest
		} else if b.Len() > 0 {
			text = " + " + text
		}
		b.WriteString(text)
	}
	if b.Len() == 0 {
		return "0"
	}
	return b.String()
}

// isSum reports whether text has a sign, with its spaces, outside all brackets.
func isSum(text string) bool {
	depth := 0
	for _, c := range text {
		switch {
		case c == '(':
			depth++
		case c == ')':
			depth--
		case c == ' ' && depth == 0:
			return true
		}
	}
	return false
}

// FormatPower writes name^n, and nothing for n = 0.
func FormatPower(name string, n int) string {
	switch n {
	case 0:
		return ""
	case 1:
		return name
	}
	return name + "^" + strconv.Itoa(n)
}

// Format writes f in the named variable, highest power first.
func (f Poly) Format(name string) string {
	var terms []Term
	for i, c := range slices.Backward(f) {
		terms = append(terms, Term{c, FormatPower(name, i)})
	}
	return FormatSum(terms)
}

// String writes a as a polynomial in the generators.
func (a Elem) String() string {
	if a.IsRational() {
		return a.fraction().String()
	}
	return Poly(a.Coeffs()).Format(a.field.name)
}
