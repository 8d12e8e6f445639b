package nf

import (
	"context"

	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// larger returns the field in which an operation on elements of k and l takes place.
func larger(k, l *Field) *Field {
	if k == l {
		return k
	}
	return largerOfTwo(k, l)
}

func largerOfTwo(k, l *Field) *Field {
	common := Common(k, l)
	if common == nil {
		panic(fault.New(fault.Internal, "elements of %s and %s were mixed", k.Key(), l.Key()))
	}
	return common
}

// Add returns a + b.
func (a Elem) Add(b Elem) Elem {
	k := larger(a.field, b.field)
	switch {
	case a.v == nil && b.v == nil:
		return Elem{field: k, n: a.n.Add(b.n)}
	case a.IsRational() && b.IsRational():
		return k.rational(a.fraction().Add(b.fraction()))
	case a.IsZero():
		return Elem{field: k, v: b.v}
	}
	return k.combine(a, zz.Int.Add, b)
}

// Sub returns a - b.
func (a Elem) Sub(b Elem) Elem {
	k := larger(a.field, b.field)
	switch {
	case a.v == nil && b.v == nil:
		return Elem{field: k, n: a.n.Sub(b.n)}
	case a.IsRational() && b.IsRational():
		return k.rational(a.fraction().Sub(b.fraction()))
	}
	return k.combine(a, zz.Int.Sub, b)
}

// combine adds or subtracts elements that are not both rational. As for fractions, what cancels divides both
// denominators.
func (k *Field) combine(a Elem, op func(x, y zz.Int) zz.Int, b Elem) Elem {
	if b.IsZero() {
		return Elem{field: k, v: a.v}
	}
	g := a.Denominator().GCD(b.Denominator())
	forA, forB := b.Denominator().Exact(g), a.Denominator().Exact(g)
	v := newCoordinates(max(len(a.parts()), len(b.parts())))
	for i, c := range a.parts() {
		v.num[i] = c.Mul(forA)
	}
	for i, c := range b.parts() {
		v.num[i] = op(v.num[i], c.Mul(forB))
	}
	return k.finish(v, a.Denominator().Mul(forA), g)
}

// Neg returns -a.
func (a Elem) Neg() Elem {
	if a.IsRational() {
		return Elem{field: a.field, n: a.n.Neg(), v: a.v}
	}
	return a.Times(-1)
}

// Times returns n*a.
func (a Elem) Times(n int) Elem {
	if a.v == nil {
		return Elem{field: a.field, n: a.n.Times(n)}
	}
	return a.field.scale(a, zz.Of(n).Rat())
}

// Over returns a/n.
func (a Elem) Over(n int) Elem {
	if a.IsInt() {
		return a.field.rational(a.n.Over(zz.Of(n)))
	}
	return a.field.scale(a, zz.Of(n).Rat().Inv())
}

// scale returns q*a. It cancels crosswise before it multiplies.
func (k *Field) scale(a Elem, q zz.Rat) Elem {
	switch {
	case a.IsRational():
		return k.rational(a.fraction().Mul(q))
	case q.IsZero():
		return k.rational(q)
	case q.IsOne():
		return Elem{field: k, v: a.v}
	}
	g, h := content(q.Den(), a.v.num), q.Num().GCD(a.v.den)
	v, factor := newCoordinates(len(a.v.num)), q.Num().Exact(h)
	for i, c := range a.v.num {
		v.num[i] = c.Exact(g).Mul(factor)
	}
	v.den = a.v.den.Exact(h).Mul(q.Den().Exact(g))
	return Elem{field: k, v: v}
}

// Mul returns a*b.
func (a Elem) Mul(b Elem) Elem {
	k := larger(a.field, b.field)
	switch {
	case a.v == nil && b.v == nil:
		return Elem{field: k, n: a.n.Mul(b.n)}
	case b.IsRational():
		return k.scale(a, b.fraction())
	case a.IsRational():
		return k.scale(b, a.fraction())
	}
	den := a.v.den.Mul(b.v.den).Mul(k.tableDen)
	return k.finish(k.multiply(a.v.num, b.v.num), den, den)
}

// multiply returns the coordinates of a product, times tableDen.
func (k *Field) multiply(a, b []zz.Int) *coordinates {
	var room [36]zz.Sum
	sums := room[:]
	if n := len(k.table) + k.dim; n > len(room) {
		sums = make([]zz.Sum, n)
	}
	monomials, num := sums[:len(k.table)], sums[len(k.table):]
	for i, x := range a {
		if !x.IsZero() {
			row := monomials[k.position[i]:]
			for j, y := range b {
				row[k.position[j]].Add(x, y)
			}
		}
	}
	for m := range monomials {
		if c := monomials[m].Take(); !c.IsZero() {
			for _, e := range k.table[m] {
				num[e.index].Add(c, e.value)
			}
		}
	}
	v := newCoordinates(k.dim)
	for i := range v.num {
		v.num[i] = num[i].Take()
	}
	return v
}

// Square returns a^2.
func (a Elem) Square() Elem { return a.Mul(a) }

// Pow returns a^n; for n < 0, a must be invertible.
func (a Elem) Pow(n int) Elem {
	switch {
	case n < 0:
		return a.Inv().Pow(-n)
	case n == 0:
		return a.field.Int(1)
	case n == 1:
		return a
	case a.IsRational():
		return a.field.rational(a.fraction().Pow(n))
	case n%2 == 1:
		return a.Pow(n - 1).Mul(a)
	}
	return a.Pow(n / 2).Square()
}

// Sum returns the sum of the elements.
func Sum(terms ...Elem) Elem {
	sum := Int(0)
	for _, term := range terms {
		sum = sum.Add(term)
	}
	return sum
}

// Product returns the product of the elements.
func Product(factors ...Elem) Elem {
	result := Int(1)
	for _, factor := range factors {
		result = result.Mul(factor)
	}
	return result
}

// PowerProduct returns the product of bases[i]^exponents[i].
func PowerProduct(bases []Elem, exponents []int) Elem {
	result := Int(1)
	for i, e := range exponents {
		if e != 0 {
			result = result.Mul(bases[i].Pow(e))
		}
	}
	return result
}

// Inverse returns 1/a, and false for zero and for zero divisors.
func (a Elem) Inverse() (Elem, bool) {
	if a.IsZero() {
		return a, false
	}
	if a.IsRational() {
		return a.field.rational(a.fraction().Inv()), true
	}
	chi, adjugate := a.Lowest().numerator().charPoly()
	inverse, ok := chi[0].Inverse()
	return adjugate.Mul(inverse.Mul(Integer(a.Denominator().Neg()))).In(a.field), ok
}

// numerator returns a times its denominator: arithmetic on it needs few gcds.
func (a Elem) numerator() Elem { return a.Mul(Integer(a.Denominator())) }

// IsUnit reports whether a is invertible.
func (a Elem) IsUnit() bool { return !a.AbsoluteNorm().IsZero() }

// Inv returns 1/a for an invertible a.
func (a Elem) Inv() Elem {
	inverse, ok := a.Inverse()
	if !ok {
		panic(fault.New(fault.Internal, "%s is not invertible in %s", a, a.field.key))
	}
	return inverse
}

// Div returns a/b for an invertible b.
func (a Elem) Div(b Elem) Elem {
	if a.v == nil && b.v == nil && !b.IsZero() {
		return larger(a.field, b.field).rational(a.n.Over(b.n))
	}
	return a.Mul(b.Inv())
}

// Trace returns the trace to the base.
func (a Elem) Trace() Elem {
	if a.field == Q {
		return a
	}
	trace := a.field.base.Int(0)
	if a.field.base == Q {
		for i, c := range a.parts() {
			trace = trace.Add(Integer(c).Mul(a.field.traces[i]))
		}
		return trace.Div(Integer(a.Denominator()))
	}
	for i, t := range a.field.traces {
		if !t.IsZero() {
			trace = trace.Add(a.coeff(i).Mul(t))
		}
	}
	return trace
}

// Norm returns the norm to the base.
func (a Elem) Norm() Elem {
	if a.field == Q {
		return a
	}
	n := a.field.Degree()
	if a.field.base == Q && !a.IsRational() {
		modulus, lead := Integral(a.field.modulus)
		return Rational(zz.Resultant(modulus, a.v.num).Over(lead.Pow(len(a.v.num) - 1).Mul(a.v.den.Pow(n))))
	}
	chi, _ := a.numerator().charPoly()
	return chi[0].Mul(Integer(a.Denominator().Neg()).Pow(-n))
}

// AbsoluteNorm returns the norm to Q.
func (a Elem) AbsoluteNorm() Elem {
	for a.field != Q {
		a = a.Norm()
	}
	return a
}

// AbsoluteTrace returns the trace to Q.
func (a Elem) AbsoluteTrace() Elem { return a.TraceTo(Q) }

// TraceTo returns the trace to a field of the tower of a.
func (a Elem) TraceTo(k *Field) Elem {
	for !a.field.Equal(k) {
		a = a.Trace()
	}
	return a
}

// CharPoly returns the characteristic polynomial over the base.
func (a Elem) CharPoly() Poly {
	chi, _ := a.charPoly()
	return chi
}

// CharPolyOver returns the characteristic polynomial over a field k of the tower of a.
func (a Elem) CharPolyOver(ctx context.Context, k *Field) (Poly, error) {
	sums, power := make([]Elem, a.field.dim/k.dim), Int(1)
	for i := range sums {
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		power = a.Mul(power)
		sums[i] = power.TraceTo(k)
	}
	return FromPowerSums(sums).In(k), nil
}

// charPoly is the Faddeev-LeVerrier recurrence. It also returns b with a*b = -chi(0).
func (a Elem) charPoly() (chi Poly, b Elem) {
	n := a.field.Degree()
	chi = make(Poly, n+1)
	chi[n], b = Int(1), a.field.Int(1)
	for i := 1; ; i++ {
		ab := a.Mul(b)
		chi[n-i] = ab.Trace().Over(-i)
		if i == n {
			return chi, b
		}
		b = ab.Add(chi[n-i])
	}
}

// Conj returns the conjugate of an element of a quadratic extension.
func (a Elem) Conj() Elem { return a.Neg().Add(a.Trace()) }

// At returns the image of a under the map over the base that sends the generator to t.
func (a Elem) At(t Elem) Elem { return Poly(a.Coeffs()).Eval(t) }

// Map returns the image of a under the map that is f on the base and sends the generator to t.
func (a Elem) Map(f func(Elem) Elem, t Elem) Elem { return Poly(seq.Map(a.Coeffs(), f)).Eval(t) }

// Powers returns 1, a, ..., a^(n-1).
func (a Elem) Powers(n int) []Elem { return seq.Orbit(a.field.Int(1), n, a.Mul) }
