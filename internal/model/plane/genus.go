package plane

import (
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// Refusal explains why an equation, which is no smooth cubic and no double cover of genus one, has no answer.
// The text is the equation as the user wrote it.
func Refusal(ctx context.Context, f poly.Poly, text string) error {
	genus, irreducible, err := Genus(ctx, f)
	switch {
	case err != nil:
		return err
	case !irreducible:
		return fault.New(fault.Value, "%.200s is %w and has no genus: it factors, at least over the complex numbers",
			text, fault.ErrSingular)
	case f.Degree() == 1:
		return fault.New(fault.Value, "%.200s is a line, of genus 0", text)
	case f.Degree() == 2:
		return fault.New(fault.Value, "%.200s is a conic, of genus 0; rank and conic give its rational points, "+
			"and thue the integral ones of a definite form", text)
	case genus == 0:
		return fault.New(fault.Value, "%.200s has genus 0, not 1: its projective curve is %w", text, fault.ErrSingular)
	case genus == 1:
		return fault.New(fault.Unsupported, "%.200s has genus 1, but desc needs it as a cubic, "+
			"as a quadratic in one variable, or as two quadratics", text)
	}
	return fault.New(fault.Unsupported, "%.200s has genus %d, not 1; by Faltings' theorem it has finitely many "+
		"rational points, but desc has no method for them", text, genus)
}

// Genus returns the genus of the smooth projective model of f(x, y) = 0, if that is irreducible over C.
//
// For the degree d it is (d - 1)(d - 2)/2 less m(m - 1)/2 for each point of multiplicity m, the infinitely near
// ones included (Noether). Blowing up finds those.
func Genus(ctx context.Context, f poly.Poly) (genus int, irreducible bool, err error) {
	if irreducible, err = isIrreducible(ctx, f, nf.Q); !irreducible {
		return 0, false, err
	}
	if f.DegreeIn("x") < f.DegreeIn("y") {
		f = Exchanged(f)
	}
	switch f.DegreeIn("y") {
	case 0:
		return 0, f.Degree() == 1, nil
	case 1:
		return 0, true, nil
	case 2:
		d, err := NewDoubleCover(ctx, f)
		return (d.G.Degree() - 1) / 2, d.G.Degree() > 0, err
	}
	s, d := &singularities{ctx: ctx}, f.Degree()
	delta := s.affine(f) + s.atInfinity(f)
	if s.err == nil && 4*delta >= d*d { // as it is for conjugate components, by Bézout's theorem
		irreducible, s.err = isAbsolutelyIrreducible(ctx, f)
	}
	return (d-1)*(d-2)/2 - delta, irreducible, s.err
}

func isIrreducible(ctx context.Context, f poly.Poly, k *nf.Field) (bool, error) {
	_, factors, err := poly.Factor(ctx, f, k)
	return len(factors) == 1 && factors[0].Exponent == 1, err
}

// isAbsolutelyIrreducible factors f over the field of a smooth point, where the component through it is defined.
// That is seldom needed, as the number of conjugate components divides each weighted degree of f.
func isAbsolutelyIrreducible(ctx context.Context, f poly.Poly) (bool, error) {
	common := arith.Int(0)
	for n := range 7 * 7 {
		a, b := n/7-3, n%7-3
		weights := seq.Map(f.TermsIn(Vars), func(t poly.Term) int { return a*t.Exponents[0] + b*t.Exponents[1] })
		common = arith.GCD(common, arith.Int(slices.Max(weights)))
	}
	if arith.Equals(common, 1) {
		return true, nil
	}
	for x := 0; ; x++ {
		fibre, _ := f.Substitute(Vars[:1], []poly.Poly{poly.Const(nf.Int(x))}).Dense()
		factors, err := nf.Q.Factor(ctx, fibre)
		if err != nil {
			return false, err
		}
		if i := slices.IndexFunc(factors, func(p nf.Factor) bool { return p.Exponent == 1 }); i >= 0 {
			k, _ := adjoin(nf.Q, factors[i].Poly)
			return isIrreducible(ctx, f, k)
		}
	}
}

// adjoin returns a root of an irreducible polynomial over k, and its field.
func adjoin(k *nf.Field, f nf.Poly) (*nf.Field, nf.Elem) {
	if f = f.Monic(); f.Degree() == 1 {
		return k, f[0].Neg()
	}
	l := nf.Extend(k, f, k.FreshName("a"))
	return l, l.Gen()
}

// singularities adds up m(m - 1)/2 over points of a reduced curve. It keeps the first error.
type singularities struct {
	ctx context.Context
	err error
}

// overRoots sums a count over the roots of g, after moving each to 0 in the named variable of f.
func (s *singularities) overRoots(k *nf.Field, g nf.Poly, f poly.Poly, name string,
	count func(*nf.Field, poly.Poly) int) (sum int) {
	if s.err != nil || g.Degree() < 1 {
		return 0
	}
	var factors []nf.Factor
	factors, s.err = k.Factor(s.ctx, g)
	for _, p := range factors {
		l, root := adjoin(k, p.Poly)
		moved := f.Substitute([]string{name}, []poly.Poly{poly.Var(name).Add(poly.Const(root))})
		sum += p.Poly.Degree() * count(l, moved)
	}
	return sum
}

func (s *singularities) affine(f poly.Poly) int {
	var common poly.Poly
	for _, name := range Vars {
		resultant, err := poly.Resultant(s.ctx, f, f.Derivative(name), "y")
		if err == nil {
			common, err = poly.GCD(s.ctx, common, resultant)
		}
		if s.err = err; err != nil {
			return 0
		}
	}
	abscissae, _ := common.Dense()
	return s.overRoots(nf.Q, abscissae, f, "x", s.onAxis)
}

func (s *singularities) atInfinity(f poly.Poly) int {
	d := f.Degree()
	chart := func(i, j int) (int, int) { return d - i - j, j } // (1/x, y/x)
	return s.onAxis(nf.Q, withExponents(f, chart)) + s.atOrigin(nf.Q, withExponents(Exchanged(f), chart))
}

// onAxis counts on the line x = 0.
func (s *singularities) onAxis(k *nf.Field, f poly.Poly) int {
	inX := append(CoeffsInY(Exchanged(f)), nil)
	return s.overRoots(k, inX[0].GCD(inX[0].Derivative()).GCD(inX[1]), f, "y", s.atOrigin)
}

// atOrigin counts at (0, 0), and on the line that replaces it in the blow-up.
func (s *singularities) atOrigin(k *nf.Field, f poly.Poly) int {
	m := slices.Min(seq.Map(f.TermsIn(Vars), func(t poly.Term) int { return t.Exponents[0] + t.Exponents[1] }))
	if m < 2 {
		return 0
	}
	chart := func(i, j int) (int, int) { return i + j - m, j } // (x, y/x)
	return m*(m-1)/2 + s.onAxis(k, withExponents(f, chart)) + s.atOrigin(k, withExponents(Exchanged(f), chart))
}

// withExponents moves each term x^i y^j of f to other exponents.
func withExponents(f poly.Poly, move func(i, j int) (int, int)) poly.Poly {
	return poly.New(Vars, seq.Map(f.TermsIn(Vars), func(t poly.Term) poly.Term {
		i, j := move(t.Exponents[0], t.Exponents[1])
		return poly.Term{Coeff: t.Coeff, Exponents: []int{i, j}}
	}))
}
