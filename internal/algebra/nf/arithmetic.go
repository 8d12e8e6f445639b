package nf

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
)

// ordered returns the operands of a commutative operation, the one from the larger field first.
func ordered(a, b Elem) (large, small Elem) {
	switch Common(a.field, b.field) {
	case a.field:
		return a, b
	case b.field:
		return b, a
	}
	panic(fault.New(fault.Internal, "elements of %s and %s were mixed", a.field.key, b.field.key))
}

// Add returns a + b.
func (a Elem) Add(b Elem) Elem {
	a, b = ordered(a, b)
	switch {
	case b.IsZero():
		return a
	case a.IsZero():
		return b.In(a.field)
	}
	den := Denominator(a, b)
	sum, right := newInts(len(a.num)), b.over(den)
	for i, c := range a.over(den) {
		if i < len(right) {
			sum[i].Add(c, right[i])
		} else {
			sum[i] = c
		}
	}
	if a.den.BitLen() == 1 || b.den.BitLen() == 1 {
		return Elem{a.field, sum, den}
	}
	return a.field.FromInts(sum, den)
}

// Neg returns -a.
func (a Elem) Neg() Elem { return Elem{a.field, scaled(a.num, minusOne), a.den} }

var minusOne = big.NewInt(-1)

// Sub returns a - b.
func (a Elem) Sub(b Elem) Elem { return a.Add(b.Neg()) }

// Times returns n*a.
func (a Elem) Times(n int) Elem { return a.Mul(Int(n)) }

// Over returns a/n.
func (a Elem) Over(n int) Elem { return a.Mul(Frac(1, n)) }

// Mul returns a*b.
func (a Elem) Mul(b Elem) Elem {
	a, b = ordered(a, b)
	switch {
	case a.IsZero() || b.IsOne():
		return a
	case b.IsZero() || a.IsOne():
		return b.In(a.field)
	}
	k, den := a.field, product(a.den, b.den)
	if b.IsRational() {
		return k.FromInts(scaled(a.num, b.num[0]), den)
	}
	monomials := make([]big.Int, len(k.table))
	var term big.Int
	for i, x := range a.num {
		for j, y := range b.num {
			if x.Sign() != 0 && y.Sign() != 0 {
				m := &monomials[k.position[i]+k.position[j]]
				m.Add(m, term.Mul(x, y))
			}
		}
	}
	num := newInts(k.dim)
	for m := range monomials {
		if monomials[m].Sign() != 0 {
			for _, e := range k.table[m] {
				num[e.index].Add(num[e.index], term.Mul(&monomials[m], e.value))
			}
		}
	}
	return k.FromInts(num, product(den, k.tableDen))
}

// product multiplies denominators, which are mostly 1.
func product(a, b *big.Int) *big.Int {
	switch {
	case a.BitLen() == 1:
		return b
	case b.BitLen() == 1:
		return a
	}
	return arith.Mul(a, b)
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
	low := a.Lowest()
	if low.field == Q {
		sign := arith.Int(a.Sign())
		return Elem{Q, []*big.Int{arith.Mul(sign, a.den)}, arith.Mul(sign, a.num[0])}.In(a.field), true
	}
	chi, adjugate := low.numerator().charPoly()
	inverse, ok := chi[0].Inverse()
	return adjugate.Mul(inverse.Mul(Big(arith.Neg(a.den)))).In(a.field), ok
}

// numerator returns a times its denominator: arithmetic on it needs few gcds.
func (a Elem) numerator() Elem { return Elem{a.field, a.num, one} }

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
func (a Elem) Div(b Elem) Elem { return a.Mul(b.Inv()) }

// Trace returns the trace to the base.
func (a Elem) Trace() Elem {
	if a.field == Q {
		return a
	}
	trace := a.field.base.Int(0)
	for i, t := range a.field.traces {
		if n := a.field.base.dim; !t.IsZero() {
			trace = trace.Add(a.field.base.FromInts(a.num[i*n:(i+1)*n], a.den).Mul(t))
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
	chi, _ := a.numerator().charPoly()
	return chi[0].Mul(Big(arith.Neg(a.den)).Pow(-n))
}

// AbsoluteNorm returns the norm to Q.
func (a Elem) AbsoluteNorm() Elem {
	for a.field != Q {
		a = a.Norm()
	}
	return a
}

// AbsoluteTrace returns the trace to Q.
func (a Elem) AbsoluteTrace() Elem {
	for a.field != Q {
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
		for sums[i] = power; !sums[i].field.Equal(k); {
			sums[i] = sums[i].Trace()
		}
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
func (a Elem) Map(f func(Elem) Elem, t Elem) Elem { return Poly(Each(a.Coeffs(), f)).Eval(t) }

// Each applies f to every item.
func Each[A, B any](items []A, f func(A) B) []B {
	images := make([]B, len(items))
	for i, item := range items {
		images[i] = f(item)
	}
	return images
}

// Powers returns 1, a, ..., a^(n-1).
func (a Elem) Powers(n int) []Elem {
	powers := []Elem{a.field.Int(1)}
	for i := range n - 1 {
		powers = append(powers, powers[i].Mul(a))
	}
	return powers
}
