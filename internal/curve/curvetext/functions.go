package curvetext

import (
	"cmp"
	"slices"
	"strings"

	"desc/internal/algebra/poly"
	"desc/internal/algebra/ratfunc"
	"desc/internal/base/fault"
)

// Family is a curve over the field of rational functions in a parameter.
type Family struct {
	Parameter string
	Ainvs     [5]ratfunc.Func
}

// FunctionField names Q(parameter) in a way that no number field is named.
func FunctionField(parameter string) string { return "function field Q(" + parameter + ")" }

var functionField = newPattern(`^\s*(function field )?Q\((\pL[\pL\p{Nd}_]*)\)\s*$`)

// overFunctions returns the reader for a function field, if the text names one. Q(i) or Q(w) alone is more
// likely to be a number field without its equation.
func (r Reader) overFunctions(text string) (_ Reader, ok bool) {
	groups := functionField.FindStringSubmatch(text)
	if groups == nil || !r.AnyField {
		return r, false
	}
	usual := []string{"s", "t", "u", "v", "T", r.Parameter}
	return Reader{AnyField: true, Parameter: groups[2]}, groups[1] != "" || slices.Contains(usual, groups[2])
}

// maxFunctionDegree leaves room for an equation times the denominators of its five coefficients.
const maxFunctionDegree = 7 * ratfunc.MaxDegree

// cleared reads an equation or an expression, adds a polynomial to it, and multiplies by the denominators.
func (r Reader) cleared(text string, added poly.Poly) (poly.Poly, error) {
	p := Reader{}.parser(text, 1)
	p.symbols[r.Parameter] = poly.Var(r.Parameter)
	p.fractions, p.maxDegree, p.maxLetters = true, maxFunctionDegree, 2
	f := p.equation().Add(added)
	p.finish()
	for _, denominator := range p.denominators {
		if p.numerator(0, denominator).IsZero() {
			p.fail(0, fault.Value, "division by zero")
		}
	}
	return p.numerator(0, f), p.err
}

// ratio returns the quotient of two polynomials in the parameter, if they are such.
func (r Reader) ratio(f, g poly.Poly) (ratfunc.Func, bool) {
	num, _ := f.Dense()
	den, _ := g.Dense()
	if g.IsZero() || slices.ContainsFunc(poly.VarsOf(f, g), func(name string) bool { return name != r.Parameter }) {
		return ratfunc.Func{}, false
	}
	return ratfunc.New(num, den), true
}

// coefficient returns that of a power of a variable.
func coefficient(f poly.Poly, name string, n int) poly.Poly {
	if coeffs := f.CoeffsIn(name); n < len(coeffs) {
		return coeffs[n]
	}
	return poly.Poly{}
}

// functions reads rational functions. Each is the root f of the equation f - value = 0, once that is cleared.
func (r Reader) functions(items []item) (functions []ratfunc.Func, err error) {
	const value = "(value)"
	for _, it := range items {
		f, err := r.cleared(strings.Trim(it.text, `"`), poly.Var(value).Neg())
		if err != nil {
			return nil, err
		}
		function, ok := r.ratio(coefficient(f, value, 0), coefficient(f, value, 1).Neg())
		if !ok || strings.Contains(it.text, "=") {
			return nil, fault.New(fault.Value, "%.60s is not a rational function of %s", it.text, r.Parameter)
		}
		functions = append(functions, function)
	}
	return functions, nil
}

// family reads a list of coefficients, or a Weierstrass equation in x and y.
func (r Reader) family(text string) (*Family, error) {
	family, text := &Family{Parameter: r.Parameter}, strings.Trim(text, " \t\n\",;")
	if items, ok := split(text, 1); ok && !strings.Contains(text, "=") && (len(items) == 2 || len(items) == len(family.Ainvs)) {
		a, err := r.functions(items)
		copy(family.Ainvs[len(family.Ainvs)-len(a):], a)
		return family, err
	}
	f, err := r.cleared(text, poly.Poly{})
	if err != nil {
		return nil, err
	}
	x, y := poly.Var("x"), poly.Var("y")
	term := func(i, j int) poly.Poly { return coefficient(coefficient(f, "x", i), "y", j) }
	square := term(0, 2)
	rest := f.Sub(y.Pow(2).Sub(x.Pow(3)).Mul(square))
	for k, powers := range [5][2]int{{1, 1}, {2, 0}, {0, 1}, {1, 0}, {0, 0}} {
		i, j := powers[0], powers[1]
		a, ok := r.ratio(term(i, j), square)
		if family.Ainvs[k] = a; j == 0 {
			family.Ainvs[k] = a.Neg()
		}
		if ok {
			rest = rest.Sub(x.Pow(i).Mul(y.Pow(j)).Mul(term(i, j)))
		}
	}
	if square.IsZero() || !rest.IsZero() {
		return nil, fault.New(fault.Value, "over Q(%s), expected two or five coefficients, or an equation y^2 + ... = x^3 + ...", r.Parameter)
	}
	return family, nil
}

// Sections reads a point over the function field, or a list of points, as str and json write them.
// A point is its two coordinates, or nil for the origin.
func (r Reader) Sections(text string) (sections [][]ratfunc.Func, err error) {
	text = strings.TrimSpace(text)
	items, ok := split(text, 1)
	switch {
	case text == "O" || text == "[]":
		return [][]ratfunc.Func{nil}, nil
	case !ok || !strings.ContainsAny(text[:1], "[(") || len(items) == 0:
		return nil, fault.New(fault.Syntax, "expected a point such as (x, y), not %.60q", text)
	}
	if xy, err := r.functions(items); err == nil && len(xy) == 2 {
		return [][]ratfunc.Func{xy}, nil
	} else if text[0] == '(' {
		return nil, cmp.Or(err, fault.New(fault.Value, "a point has two coordinates, and this has %d", len(xy)))
	}
	for _, it := range items {
		more, err := r.Sections(it.text)
		if sections = append(sections, more...); err != nil {
			return nil, err
		}
	}
	return sections, nil
}
