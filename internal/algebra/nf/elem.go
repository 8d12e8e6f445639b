package nf

import (
	"math/big"
	"slices"

	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
)

// Elem is an immutable element of a Field. An operation on two elements takes place in the larger field, which
// must contain the smaller. It has four words, the most that the compiler keeps in registers.
type Elem struct {
	_     [0]func() // equal elements may differ as Go values
	field *Field
	n     zz.Int       // the numerator of a rational, whatever its field
	v     *coordinates // nil for an integer
}

// coordinates are integers over a positive denominator, in lowest terms. The zeros at the end are left out, so
// that they are the same in every field of the tower. At least two remain, except that a rational has none here.
type coordinates struct {
	num []zz.Int
	den zz.Int
}

// smallDenominators are shared by the fractions that have them.
var smallDenominators = func() (table [256]coordinates) {
	for d := range table {
		table[d].den = zz.Of(d)
	}
	return table
}()

var unit = zz.Of(1)

// newCoordinates returns n zeros to compute in. While they are few, they share its allocation.
func newCoordinates(n int) *coordinates {
	switch {
	case n <= 3:
		block := new(struct {
			coordinates
			room [3]zz.Int
		})
		block.num = block.room[:n]
		return &block.coordinates
	case n <= 6:
		block := new(struct {
			coordinates
			room [6]zz.Int
		})
		block.num = block.room[:n]
		return &block.coordinates
	}
	return &coordinates{num: make([]zz.Int, n)}
}

// finish makes an element of new coordinates over den. Their common factor with den must divide shared.
func (k *Field) finish(v *coordinates, den, shared zz.Int) Elem {
	for len(v.num) > 1 && v.num[len(v.num)-1].IsZero() {
		v.num = v.num[:len(v.num)-1]
	}
	if g := content(shared, v.num); !g.IsOne() {
		for i, c := range v.num {
			v.num[i] = c.Exact(g)
		}
		den = den.Exact(g)
	}
	if len(v.num) == 1 {
		return k.rational(zz.Coprime(v.num[0], den))
	}
	v.den = den
	return Elem{field: k, v: v}
}

// content returns the greatest common divisor of g and the numbers.
func content(g zz.Int, numbers []zz.Int) zz.Int {
	for i := len(numbers) - 1; i >= 0 && !g.IsOne(); i-- {
		g = g.GCD(numbers[i])
	}
	return g
}

func (k *Field) rational(q zz.Rat) Elem {
	if q.IsInt() {
		return Elem{field: k, n: q.Num()}
	} else if d, _ := q.Den().Small(); d < len(smallDenominators) {
		return Elem{field: k, n: q.Num(), v: &smallDenominators[d]}
	}
	return Elem{field: k, n: q.Num(), v: &coordinates{den: q.Den()}}
}

// fraction returns the value of an element that is known to be rational.
func (a Elem) fraction() zz.Rat { return zz.Coprime(a.n, a.Denominator()) }

// parts returns the coordinates, without the zeros at the end. It is short enough to be inlined, which keeps
// those of a rational on the stack.
func (a Elem) parts() []zz.Int {
	if a.IsRational() {
		return []zz.Int{a.n}
	}
	return a.v.num
}

// Int returns the rational n.
func Int(n int) Elem { return Integer(zz.Of(n)) }

// Integer returns the rational n.
func Integer(n zz.Int) Elem { return Elem{field: Q, n: n} }

// Rational returns the rational q.
func Rational(q zz.Rat) Elem { return Q.rational(q) }

// Frac returns the rational n/d.
func Frac(n, d int) Elem { return Rational(zz.Of(n).Over(zz.Of(d))) }

// Big returns the rational n, which the caller must not change afterwards.
func Big(n *big.Int) Elem { return Integer(zz.Big(n)) }

// Rat returns the rational q, which the caller must not change afterwards.
func Rat(q *big.Rat) Elem { return Rational(zz.BigRat(q)) }

// Int returns n as an element of k.
func (k *Field) Int(n int) Elem { return Elem{field: k, n: zz.Of(n)} }

// FromCoordinates returns the element with coordinates num/den on the Q-basis, for den > 0.
func (k *Field) FromCoordinates(num []zz.Int, den zz.Int) Elem {
	if len(num) == 1 {
		return k.rational(num[0].Over(den))
	}
	v := newCoordinates(max(len(num), 1))
	copy(v.num, num)
	return k.finish(v, den, den)
}

// FromInts is FromCoordinates for big integers, which the caller must not change afterwards.
func (k *Field) FromInts(num []*big.Int, den *big.Int) Elem {
	if len(num) == 1 {
		return k.rational(zz.Big(num[0]).Over(zz.Big(den)))
	}
	v := newCoordinates(max(len(num), 1))
	for i, c := range num {
		v.num[i] = zz.Big(c)
	}
	return k.finish(v, zz.Big(den), zz.Big(den))
}

// FromCoeffs returns the sum of coeffs[i]*t^i, for at most Degree coefficients in the base.
func (k *Field) FromCoeffs(coeffs ...Elem) Elem {
	if k == Q {
		return coeffs[0]
	}
	v, den := newCoordinates(k.dim), CommonDenominator(coeffs...)
	for i, c := range coeffs {
		scale := den.Exact(c.Denominator())
		for j, n := range c.In(k.base).parts() {
			v.num[i*k.base.dim+j] = n.Mul(scale)
		}
	}
	return k.finish(v, den, unit)
}

// CommonDenominator returns the least common denominator of the elements' coordinates.
func CommonDenominator(elements ...Elem) zz.Int {
	den := unit
	for _, a := range elements {
		if d := a.Denominator(); !d.IsOne() && !d.Equal(den) {
			den = den.LCM(d)
		}
	}
	return den
}

// Denominator is CommonDenominator as a big integer.
func Denominator(elements ...Elem) *big.Int { return CommonDenominator(elements...).Big() }

// Integral writes rationals over their least common denominator.
func Integral(rationals []Elem) (num []zz.Int, den zz.Int) {
	den = CommonDenominator(rationals...)
	num = make([]zz.Int, len(rationals))
	for i, c := range rationals {
		if num[i] = c.Numerator(); !den.IsOne() {
			num[i] = num[i].Mul(den.Exact(c.Denominator()))
		}
	}
	return num, den
}

// Content returns the positive rational that leaves the elements' coordinates integral and coprime
// when divided out, or 0 if all are 0.
func Content(elements ...Elem) Elem {
	var g zz.Int
	for _, a := range elements {
		g = content(g, a.parts())
	}
	return Rational(g.Over(CommonDenominator(elements...)))
}

// Field returns the field that a was made in.
func (a Elem) Field() *Field { return a.field }

// Coordinates returns the coordinates on the Q-basis, which the caller must not change.
func (a Elem) Coordinates() (num []zz.Int, den zz.Int) {
	if a.v != nil && len(a.v.num) == a.field.dim {
		return a.v.num, a.v.den
	}
	num = make([]zz.Int, a.field.dim)
	copy(num, a.parts())
	return num, a.Denominator()
}

// Ints is Coordinates as big integers.
func (a Elem) Ints() (num []*big.Int, den *big.Int) {
	coordinates, _ := a.Coordinates()
	return zz.Bigs(coordinates), a.Den()
}

// coeff returns the coefficient of t^i over the base, in a field other than Q.
func (a Elem) coeff(i int) Elem {
	base, num := a.field.base, a.parts()
	if i*base.dim >= len(num) {
		return base.Int(0)
	}
	return base.FromCoordinates(num[i*base.dim:min((i+1)*base.dim, len(num))], a.Denominator())
}

// Coeffs returns the coefficients over the base, constant term first.
func (a Elem) Coeffs() []Elem {
	if a.field == Q {
		return []Elem{a}
	}
	coeffs := make([]Elem, a.field.dim/a.field.base.dim)
	for i := range coeffs {
		coeffs[i] = a.coeff(i)
	}
	return coeffs
}

// In returns a as an element of a field that contains its own.
func (a Elem) In(k *Field) Elem {
	if a.field != k && a.field != Q && !k.Contains(a.field) {
		panic(fault.New(fault.Internal, "%s does not contain %s", k.Key(), a.field.Key()))
	}
	a.field = k
	return a
}

// Down returns a as an element of k, a field in the same tower, if it lies there.
func (a Elem) Down(k *Field) (Elem, bool) {
	if !k.Contains(a.field) && (!a.field.Contains(k) || len(a.parts()) > k.dim) {
		return a, false
	}
	a.field = k
	return a, true
}

// Lowest returns a as an element of the lowest field of its tower that holds it.
func (a Elem) Lowest() Elem {
	if a.IsRational() {
		a.field = Q
	}
	for a.field != Q && len(a.v.num) <= a.field.base.dim {
		a.field = a.field.base
	}
	return a
}

// IsZero reports whether a is 0.
func (a Elem) IsZero() bool { return a.v == nil && a.n.IsZero() }

// IsOne reports whether a is 1.
func (a Elem) IsOne() bool { return a.v == nil && a.n.IsOne() }

// IsRational reports whether a lies in Q.
func (a Elem) IsRational() bool { return a.v == nil || a.v.num == nil }

// IsInt reports whether a lies in Z.
func (a Elem) IsInt() bool { return a.v == nil }

// Rational returns the value of a rational a.
func (a Elem) Rational() zz.Rat { return zz.Coprime(a.Numerator(), a.Denominator()) }

// Numerator returns the numerator of a rational a.
func (a Elem) Numerator() zz.Int {
	if !a.IsRational() {
		panic(irrational{a.field, a.v})
	}
	return a.n
}

// irrational is the fault of taking an element for a rational. Its text is written late, so that Numerator is inlined.
type irrational struct {
	field *Field
	v     *coordinates
}

func (x irrational) Error() string { return Elem{field: x.field, v: x.v}.String() + " is not rational" }

// Denominator returns the denominator of the coordinates.
func (a Elem) Denominator() zz.Int {
	if a.v != nil {
		return a.v.den
	}
	return unit
}

// Rat is Rational as a big fraction.
func (a Elem) Rat() *big.Rat { return a.Rational().Big() }

// Num is Numerator as a big integer, which the caller must not change.
func (a Elem) Num() *big.Int { return a.Numerator().Big() }

// Den is Denominator as a big integer, which the caller must not change.
func (a Elem) Den() *big.Int {
	if den := a.Denominator(); !den.IsOne() {
		return den.Big()
	}
	return one
}

// Sign returns the sign of a rational a.
func (a Elem) Sign() int { return a.Numerator().Sign() }

// Valuation returns the least exponent of the prime p in the coordinates of a nonzero a.
func (a Elem) Valuation(p *big.Int) int {
	if v, _ := a.Denominator().Remove(zz.Big(p)); v > 0 {
		return -v
	}
	least := -1
	for _, c := range a.parts() {
		if !c.IsZero() {
			if v, _ := c.Remove(zz.Big(p)); least < 0 || v < least {
				least = v
			}
		}
	}
	return least
}

// Bits returns the length of the longest coordinate or the denominator.
func (a Elem) Bits() int {
	if a.v == nil {
		return max(a.n.BitLen(), 1)
	}
	return max(a.n.BitLen(), zz.Bits(a.v.num), a.v.den.BitLen())
}

// Equal reports whether a = b. Elements of unrelated fields are equal only in a field below both.
func (a Elem) Equal(b Elem) bool {
	if a.v == nil || b.v == nil {
		return a.v == b.v && a.n.Equal(b.n)
	}
	return a.n.Equal(b.n) && a.v.den.Equal(b.v.den) && slices.EqualFunc(a.v.num, b.v.num, zz.Int.Equal) &&
		a.Lowest().field.Equal(b.Lowest().field)
}

// Compare orders the elements of one field by their coordinates, last first. On Q it is the usual order.
func Compare(a, b Elem) int {
	if a.IsRational() && b.IsRational() {
		return a.fraction().Cmp(b.fraction())
	}
	difference := a.Sub(b).parts()
	return difference[len(difference)-1].Sign()
}
