// Package ratfunc is the field Q(t) of rational functions in one variable.
package ratfunc

import (
	"context"
	"math"
	"slices"
	"strings"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// Func is a quotient of polynomials that are coprime in Z[t], with a denominator whose leading coefficient is
// positive. The zero value is 0. The variable has no name until the function is written.
type Func struct {
	num, den nf.Poly // den is nil for 1
}

// New returns num/den, for polynomials over Q of which den is not 0.
func New(num, den nf.Poly) Func {
	common := GCD(num, den)
	return coprime(quotient(num, common), quotient(den, common))
}

// coprime is New for polynomials with no common root.
func coprime(num, den nf.Poly) Func {
	if num.Degree() < 0 {
		return Func{}
	}
	unit := nf.Content(slices.Concat(num, den)...)
	if den[den.Degree()].Sign() < 0 {
		unit = unit.Neg()
	}
	if !unit.IsOne() {
		num, den = num.Scale(unit.Inv()), den.Scale(unit.Inv())
	}
	if den.Degree() == 0 && den[0].IsOne() {
		return Func{num: num[:num.Degree()+1]}
	}
	return Func{num[:num.Degree()+1], den[:den.Degree()+1]}
}

// GCD returns a greatest common divisor over Q, primitive over Z, of polynomials that are not both 0. Euclid's
// algorithm would swell the coefficients, so this is libpari's modular one, which is quick on all that
// CheckSize allows.
func GCD(f, g nf.Poly) nf.Poly {
	if f.Degree() == 0 || g.Degree() == 0 {
		return nf.Ints(1)
	}
	common, err := poly.GCD(context.Background(), poly.Univariate(f, "t"), poly.Univariate(g, "t"))
	if err != nil {
		panic(err)
	}
	dense, _ := common.Primitive().Dense()
	return dense
}

func quotient(f, divisor nf.Poly) nf.Poly {
	if divisor.Degree() == 0 && divisor[0].IsOne() {
		return f
	}
	q, _ := f.DivMod(divisor)
	return q
}

// product multiplies polynomials over Z.
func product(f, g nf.Poly) nf.Poly {
	if len(f) == 0 || len(g) == 0 {
		return nil
	}
	integer := func(c nf.Elem) zz.Int { return zz.Big(c.Num()) }
	return seq.Map(zz.Convolve(seq.Map(f, integer), seq.Map(g, integer)), func(c zz.Int) nf.Elem { return nf.Big(c.Big()) })
}

// Of returns a polynomial over Q as a function.
func Of(f nf.Poly) Func { return coprime(f, nf.Ints(1)) }

// Const returns a rational as a function.
func Const(c nf.Elem) Func { return Of(nf.Poly{c}) }

// Int returns an integer as a function.
func Int(n int) Func { return Const(nf.Int(n)) }

// Gen returns t.
func Gen() Func { return Of(nf.Ints(0, 1)) }

// Num returns the numerator.
func (f Func) Num() nf.Poly { return f.num }

// Den returns the denominator.
func (f Func) Den() nf.Poly {
	if f.den == nil {
		return nf.Ints(1)
	}
	return f.den
}

// Denominator returns a least common denominator over Q[t], which is primitive over Z.
func Denominator(functions ...Func) nf.Poly {
	common := nf.Ints(1)
	for _, f := range functions {
		common = common.Mul(quotient(f.Den(), GCD(common, f.Den())))
	}
	return common.Scale(nf.Content(common...).Inv())
}

// IsZero reports whether f = 0.
func (f Func) IsZero() bool { return len(f.num) == 0 }

// Equal reports whether f = g.
func (f Func) Equal(g Func) bool { return f.num.Equal(g.num) && f.den.Equal(g.den) }

// Degree returns the larger degree of the numerator and the denominator.
func (f Func) Degree() int { return max(f.num.Degree(), f.Den().Degree()) }

// Polynomial returns f as a polynomial over Q, if it is one.
func (f Func) Polynomial() (nf.Poly, bool) {
	return f.num.Scale(f.Den()[f.Den().Degree()].Inv()), f.Den().Degree() == 0
}

// Constant returns f as a rational, if it is one.
func (f Func) Constant() (nf.Elem, bool) {
	if f.Degree() > 0 {
		return nf.Elem{}, false
	}
	return f.num.Coeff(0).Div(f.Den()[0]), true
}

// Neg returns -f.
func (f Func) Neg() Func { return Func{seq.Map(f.num, nf.Elem.Neg), f.den} }

// Add returns f + g. Only a factor of both denominators can cancel.
func (f Func) Add(g Func) Func {
	if f.den == nil && g.den == nil {
		return Func{num: f.num.Add(g.num)}
	}
	common := GCD(f.Den(), g.Den())
	a, b := quotient(f.Den(), common), quotient(g.Den(), common)
	num := product(f.num, b).Add(product(g.num, a))
	cancelled := GCD(num, common)
	return coprime(quotient(num, cancelled), product(a, quotient(g.Den(), cancelled)))
}

// Sub returns f - g.
func (f Func) Sub(g Func) Func { return f.Add(g.Neg()) }

// Mul returns f*g.
func (f Func) Mul(g Func) Func {
	if f.IsZero() || g.IsZero() {
		return Func{}
	}
	a, b := GCD(f.num, g.Den()), GCD(g.num, f.Den())
	num := product(quotient(f.num, a), quotient(g.num, b))
	return coprime(num, product(quotient(f.Den(), b), quotient(g.Den(), a)))
}

// Inv returns 1/f, for f other than 0.
func (f Func) Inv() Func { return coprime(f.Den(), f.num) }

// Div returns f/g, for g other than 0.
func (f Func) Div(g Func) Func { return f.Mul(g.Inv()) }

// Times returns n*f.
func (f Func) Times(n int) Func { return f.Mul(Int(n)) }

// Over returns f/n.
func (f Func) Over(n int) Func { return f.Div(Int(n)) }

// Square returns f^2.
func (f Func) Square() Func { return coprime(product(f.num, f.num), product(f.Den(), f.Den())) }

// Pow returns f^n. If n is negative, f must not be 0.
func (f Func) Pow(n int) Func {
	switch {
	case n < 0:
		return f.Inv().Pow(-n)
	case n == 0:
		return Int(1)
	case n%2 == 1:
		half := f.Pow(n - 1)
		return coprime(product(half.num, f.num), product(half.Den(), f.Den()))
	}
	return f.Pow(n / 2).Square()
}

// Sum adds functions.
func Sum(terms ...Func) (sum Func) {
	for _, f := range terms {
		sum = sum.Add(f)
	}
	return sum
}

// At returns the value at a number, or false at a pole.
func (f Func) At(t nf.Elem) (nf.Elem, bool) {
	inverse, ok := f.Den().Eval(t).Inverse()
	if !ok {
		return nf.Elem{}, false
	}
	return f.num.Eval(t).Mul(inverse), true
}

// Compose returns f(g), unless it is too large, or g is a constant at which f has a pole.
func (f Func) Compose(g Func) (Func, error) {
	n := float64(f.Degree())
	if err := CheckSize(n*float64(g.Degree()), n*float64(g.Bits())); err != nil {
		return Func{}, err
	}
	// form returns p(g) times the denominator of g to the degree of f.
	form := func(p nf.Poly) (value nf.Poly) {
		for i, power := f.Degree(), nf.Ints(1); i >= 0; i, power = i-1, product(power, g.Den()) {
			value = product(value, g.num).Add(power.Scale(p.Coeff(i)))
		}
		return value
	}
	den := form(f.Den())
	if den.Degree() < 0 {
		return Func{}, fault.New(fault.Value, "the function has a pole at %.100s", g.Format("t"))
	}
	return coprime(form(f.num), den), nil
}

// Sqrt returns the square root whose leading coefficient is positive, or false if f is not a square.
func (f Func) Sqrt(ctx context.Context) (Func, bool, error) {
	if f.IsZero() {
		return f, true, nil
	}
	square := product(f.num, f.Den())
	n := square.Degree() / 2
	lead, err := arith.Root(ctx, square[square.Degree()].Rat(), 2)
	if lead == nil {
		return Func{}, false, err
	}
	// Each term of the root is the one that cancels the highest term of what is left.
	root := nf.Monomial(nf.Rat(lead), n)
	for i := n - 1; i >= 0; i-- {
		left := square[n+i]
		for j := i + 1; j < n; j++ {
			left = left.Sub(root[j].Mul(root[n+i-j]))
		}
		if root[i] = left.Div(root[n].Times(2)); !root[i].IsInt() {
			return Func{}, false, nil // by Gauss's lemma
		}
	}
	return New(root, f.Den()), product(root, root).Equal(square), nil
}

// Derivative returns df/dt.
func (f Func) Derivative() Func {
	den := f.Den()
	return New(f.num.Derivative().Mul(den).Sub(f.num.Mul(den.Derivative())), den.Mul(den))
}

// Infinite is the order of 0 at any place. Small multiples of it do not overflow.
const Infinite = math.MaxInt32

// Order returns the order of vanishing at the roots of an irreducible polynomial, or at infinity for nil.
func (f Func) Order(place nf.Poly) int {
	switch {
	case f.IsZero():
		return Infinite
	case place == nil:
		return f.Den().Degree() - f.num.Degree()
	}
	return multiplicity(place, f.num) - multiplicity(place, f.Den())
}

func multiplicity(place, f nf.Poly) int {
	for n := 0; ; n++ {
		q, r := f.DivMod(place)
		if r.Degree() >= 0 {
			return n
		}
		f = q
	}
}

// The limits on a function: on its degree, and on the bits of a coefficient.
const (
	MaxDegree = 1000
	MaxBits   = 50_000
)

// Bits returns the length of the longest coefficient.
func (f Func) Bits() (bits int) {
	for _, c := range slices.Concat(f.num, f.den) {
		bits = max(bits, c.Bits())
	}
	return bits
}

// CheckSize refuses a result of the given degree and length of coefficients. Arithmetic cannot be interrupted,
// so whoever repeats it for a user must ask.
func CheckSize(degree, bits float64) error {
	switch {
	case degree > MaxDegree:
		return fault.New(fault.Limit, "this would be a rational function of degree above %d, the limit", MaxDegree)
	case bits > MaxBits:
		return fault.New(fault.Limit, "this would be a rational function with coefficients of over %d bits, the limit",
			MaxBits)
	}
	return nil
}

// Check is CheckSize for functions that are in hand.
func Check(functions ...Func) error {
	for _, f := range functions {
		if err := CheckSize(float64(f.Degree()), float64(f.Bits())); err != nil {
			return err
		}
	}
	return nil
}

// Format writes f in the named variable.
func (f Func) Format(name string) string {
	if p, ok := f.Polynomial(); ok {
		return p.Format(name)
	}
	num, den := f.num.Format(name), f.den.Format(name)
	if strings.Contains(num, " ") {
		num = "(" + num + ")"
	}
	if strings.ContainsAny(den, " *") {
		den = "(" + den + ")"
	}
	return num + "/" + den
}

// FormatSum writes the sum of functions times monomials, of which one may be "".
func FormatSum(name string, coeffs []Func, monomials []string) string {
	var terms []nf.Term
	for i, f := range coeffs {
		if c, ok := f.Constant(); ok {
			terms = append(terms, nf.Term{Coeff: c, Monomial: monomials[i]})
			continue
		}
		sign, text := nf.Int(1), f.Format(name)
		_, isPolynomial := f.Polynomial()
		isSum := isPolynomial && strings.Contains(text, " ")
		if isSum && monomials[i] != "" {
			text = "(" + text + ")"
		} else if rest, negative := strings.CutPrefix(text, "-"); negative {
			sign, text = nf.Int(-1), rest
		}
		terms = append(terms, nf.Term{Coeff: sign, Monomial: strings.TrimSuffix(text+"*"+monomials[i], "*")})
	}
	return nf.FormatSum(terms)
}

// Field is Q(t) as the group law takes it.
type Field struct{}

func (Field) Add(f, g Func) Func   { return f.Add(g) }
func (Field) Sub(f, g Func) Func   { return f.Sub(g) }
func (Field) Mul(f, g Func) Func   { return f.Mul(g) }
func (Field) Div(f, g Func) Func   { return f.Div(g) }
func (Field) Equal(f, g Func) bool { return f.Equal(g) }
