package poly

import (
	"context"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
)

// Ratio is a rational function in named variables. Den is not 0. It need not be in lowest terms.
type Ratio struct{ Num, Den Poly }

// Whole returns f/1.
func Whole(f Poly) Ratio { return Ratio{f, Const(nf.Int(1))} }

// Vars returns the variables that occur, in order.
func (r Ratio) Vars() []string { return VarsOf(r.Num, r.Den) }

// Equal reports whether r = s.
func (r Ratio) Equal(s Ratio) bool { return r.Num.Mul(s.Den).Equal(s.Num.Mul(r.Den)) }

// Substitute replaces the named variables, all at once. The caller checks that the denominator does not become 0.
func (r Ratio) Substitute(vars []string, values []Ratio) Ratio {
	return new(Guard).SubstituteRatios(r, vars, values)
}

// SubstituteRatios is Ratio.Substitute.
func (u *Guard) SubstituteRatios(r Ratio, vars []string, values []Ratio) Ratio {
	degrees := seq.Map(vars, func(name string) int { return max(r.Num.DegreeIn(name), r.Den.DegreeIn(name)) })
	return Ratio{u.cleared(r.Num, vars, values, degrees), u.cleared(r.Den, vars, values, degrees)}
}

// cleared returns f at the values, times each of their denominators to the given degree.
func (u *Guard) cleared(f Poly, vars []string, values []Ratio, degrees []int) Poly {
	if len(vars) == 0 {
		return f
	}
	var terms []Poly
	for i, c := range f.CoeffsIn(vars[0]) {
		if !c.IsZero() && !u.stopped() {
			power := u.Mul(u.Pow(values[0].Num, i), u.Pow(values[0].Den, degrees[0]-i))
			terms = append(terms, u.Mul(power, u.cleared(c, vars[1:], values[1:], degrees[1:])))
		}
	}
	return Sum(terms...)
}

// Lowest cancels common factors, and then scales as Tidy does.
func (r Ratio) Lowest(ctx context.Context) (Ratio, error) {
	common, err := GCD(ctx, r.Num, r.Den)
	if err != nil {
		return r, err
	}
	_, r.Num = r.Num.Remainder(common)
	_, r.Den = r.Den.Remainder(common)
	return r.Tidy(), nil
}

// Tidy scales both parts. A constant denominator becomes 1. Otherwise the coefficients become coprime integers,
// and the denominator is printed with a positive first one.
func (r Ratio) Tidy() Ratio {
	if r.Num.IsZero() {
		return Whole(r.Num)
	}
	scale := r.Den.Coeffs()[0].Inv()
	r = Ratio{r.Num.Scale(scale).Map(nf.Elem.Lowest), r.Den.Scale(scale).Map(nf.Elem.Lowest)}
	if r.Den.Degree() == 0 {
		return r
	}
	if scale = nf.Content(append(r.Num.Coeffs(), r.Den.Coeffs()...)...).Inv(); strings.HasPrefix(r.Den.String(), "-") {
		scale = scale.Neg()
	}
	return Ratio{r.Num.Scale(scale), r.Den.Scale(scale)}
}

// String writes the quotient with the brackets that it needs.
func (r Ratio) String() string {
	num, den := r.Num.String(), r.Den.String()
	if den == "1" {
		return num
	}
	if strings.Contains(num, " ") {
		num = "(" + num + ")"
	}
	if strings.ContainsAny(den, " */") {
		den = "(" + den + ")"
	}
	return num + "/" + den
}
