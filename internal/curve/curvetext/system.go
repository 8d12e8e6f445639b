package curvetext

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// System is one or more equations, in the variables that were written.
type System struct {
	Text         string      // as it was written, on one line
	Forms        []poly.Poly // each is meant to vanish
	Denominators []poly.Poly // they were cleared, and none vanishes at a solution
}

// The limits on an equation that need not be in Weierstrass form.
const (
	maxVariables    = 4
	maxModelDegree  = 24
	maxDenominators = 12
)

// Variables returns the variables in the order x, y, z and then the alphabet, which is that of every point.
func (s *System) Variables() []string {
	vars := poly.VarsOf(s.Forms...)
	slices.SortStableFunc(vars, func(a, b string) int {
		return poly.CompareNames(strings.ToLower(a), strings.ToLower(b))
	})
	return vars
}

// IsSolution reports whether values of the variables satisfy the equations, and make no denominator vanish.
func (s *System) IsSolution(values []nf.Elem) bool {
	vars := s.Variables()
	vanishes := func(f poly.Poly) bool { return f.Substitute(vars, seq.Map(values, poly.Const)).IsZero() }
	for _, f := range s.Forms {
		if !f.Eval(vars, values).IsZero() {
			return false
		}
	}
	return !slices.ContainsFunc(s.Denominators, vanishes)
}

// SystemOf returns the equations that say that some polynomials vanish. Negative terms go to the right.
func SystemOf(forms ...poly.Poly) *System {
	texts := seq.Map(forms, func(f poly.Poly) string {
		right := f.Map(func(c nf.Elem) nf.Elem {
			if c = c.Lowest(); c.IsRational() && c.Sign() < 0 {
				return c.Neg()
			}
			return nf.Int(0)
		})
		return f.Add(right).String() + " = " + right.String()
	})
	return &System{Text: strings.Join(texts, " and "), Forms: forms}
}

// FromSystem returns the curve of some equations, as Read does for their text.
func (r Reader) FromSystem(s *System) (Curve, error) {
	p := r.parser("", 1)
	for _, name := range s.Variables() {
		p.letters[name] = nowhere
	}
	if degree := slices.Max(seq.Map(s.Forms, poly.Poly.Degree)); degree > maxModelDegree {
		p.tooHigh(nowhere, maxModelDegree)
		return Curve{}, p.err
	}
	curve := p.fromSystem(nowhere, s)
	curve.Field = r.Field
	return curve, p.err
}

// Equations reads equations or forms as Read does, but asks nothing of their shape.
func Equations(text string) ([]poly.Poly, error) {
	p := Reader{Models: true}.parser(text, 1)
	p.match(naming)
	s := p.system()
	p.finish()
	return s.Forms, p.err
}

var (
	indexed     = regexp.MustCompile(`[A-Za-z](?:_?\d\b|_\{\d\})`)
	conjunction = anchored(`[,;](?: *and\b)?|and\b`)
)

// system reads one equation. Where other models are allowed it reads several, with commas, semicolons or "and"
// between them, or a chain Q1 = Q2 = 0. A variable may then have an index, and may stand in a denominator.
func (p *parser) system() *System {
	p.peek()
	start, s := p.at, new(System)
	if !p.Models {
		s.Forms = []poly.Poly{p.equation()}
		return s
	}
	p.maxLetters, p.maxDegree, p.fractions = maxVariables, maxModelDegree, true
	p.flat = !strings.ContainsAny(p.text[p.at:], "^*_({")
	p.admitIndices()
	hasSides := false
	for more := true; more; more = p.depth == 0 && !p.sees(ending) && p.match(conjunction) != nil {
		sides := []poly.Poly{p.sum()}
		for p.take("==") || p.take("=") {
			sides, hasSides = append(sides, p.sum()), true
		}
		if len(sides) == 1 {
			sides = append(sides, poly.Poly{})
		}
		last := len(sides) - 1
		for _, side := range sides[:last] {
			s.Forms = append(s.Forms, side.Sub(sides[last]))
		}
	}
	if s.Text = p.written(start); !hasSides && len(s.Forms) == 1 {
		s.Text += " = 0"
	}
	p.clearDenominators(start, s)
	if p.fractions = false; len(s.Variables()) > maxVariables {
		p.fail(start, fault.Value, "the equations have more than %d variables", maxVariables)
	}
	return s
}

// admitIndices makes variables of x1, x_1 and the like. Since x3 could be a cube that lost its exponent, one of
// them must have an underscore, or stand before ^ or *.
func (p *parser) admitIndices() {
	text, sure := p.text[p.at:], false
	names := map[string]poly.Poly{}
	for _, place := range indexed.FindAllStringIndex(text, -1) {
		name, next := text[place[0]:place[1]], strings.TrimLeft(text[place[1]:], " ")
		sure = sure || strings.Contains(name, "_") || strings.HasPrefix(next, "^") || strings.HasPrefix(next, "*")
		names[name] = poly.Var(strings.NewReplacer("_", "", "{", "", "}", "").Replace(name))
	}
	if !sure {
		return
	}
	if len(names) > 3*maxVariables { // each has three spellings
		p.fail(p.at, fault.Value, "the equations have more than %d variables", maxVariables)
	}
	for name, value := range p.symbols {
		names[name] = value
	}
	p.symbols = names
}

// written returns what the user wrote from a byte of the plain text to here. If that holds markup or a comment,
// it returns the plain text.
func (p *parser) written(start int) string {
	text := p.source[p.origin[start]:p.origin[p.at]]
	if strings.ContainsAny(text, "#\\$&") || strings.Contains(text, "//") {
		text = p.text[start:p.at]
	}
	return strings.Join(strings.Fields(text), " ")
}

// reciprocalName is the variable that stands for the reciprocal of denominator i until it is cleared.
func reciprocalName(i int) string { return fmt.Sprintf("1/%d", i) }

// divideByVariables returns 1/f as a multiple of such a variable.
func (p *parser) divideByVariables(at int, f poly.Poly) poly.Poly {
	i := slices.IndexFunc(p.denominators, f.Monic().Equal)
	if i < 0 {
		if i = len(p.denominators); i == maxDenominators {
			return p.fail(at, fault.Limit, "an equation can have at most %d different denominators", maxDenominators)
		}
		p.denominators = append(p.denominators, f.Monic())
	}
	return poly.Var(reciprocalName(i)).Scale(f.Coeffs()[0].Inv())
}

// numerator multiplies f by powers of the denominators until it is a polynomial. A denominator may hold the
// reciprocals of earlier ones, so the last goes first.
func (p *parser) numerator(at int, f poly.Poly) poly.Poly {
	for i, denominator := range slices.Backward(p.denominators) {
		var cleared poly.Poly
		for _, c := range f.CoeffsIn(reciprocalName(i)) {
			cleared = p.multiply(at, cleared, denominator).Add(c)
		}
		f = cleared
	}
	return f
}

// clearDenominators leaves polynomials that have no factor in common with a denominator.
func (p *parser) clearDenominators(at int, s *System) {
	numerator := func(f poly.Poly) poly.Poly { return p.numerator(at, f) }
	s.Forms, s.Denominators = seq.Map(s.Forms, numerator), seq.Map(p.denominators, numerator)
	for _, denominator := range s.Denominators {
		if denominator.IsZero() {
			p.fail(at, fault.Value, "division by zero")
		}
		for i := range s.Forms {
			for p.err == nil && !s.Forms[i].IsZero() {
				common, err := poly.GCD(context.Background(), s.Forms[i], denominator) // the degrees are small
				if p.err = err; err != nil || common.Degree() < 1 {
					break
				}
				_, s.Forms[i] = s.Forms[i].Remainder(common)
			}
		}
	}
}
