// Package ff is the finite fields F_p[t]/(modulus), of any characteristic.
package ff

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// Field is F_P[Name]/(Modulus), for a monic irreducible modulus. That of a prime field is the generator itself.
type Field struct {
	P       *big.Int
	Modulus []zz.Int // constant term first
	Name    string
}

// Elem is an element by its coefficients, constant term first. It has one for each degree, between 0 and P - 1.
type Elem = []zz.Int

// MaxBits is the length of the largest size that New takes.
const MaxBits = 1024

// New returns a field with q elements.
func New(ctx context.Context, q *big.Int, name string) (*Field, error) {
	if q.BitLen() > MaxBits {
		return nil, fault.New(fault.Limit, "a finite field must have fewer than 2^%d elements", MaxBits)
	}
	notPower := fault.New(fault.Value, "the size of a finite field is a power of a prime, and %s is not", arith.Abbreviate(q))
	if q.Cmp(arith.Int(2)) < 0 {
		return nil, notPower
	}
	p, n, err := pari.PrimePowerOf(ctx, q)
	if err != nil {
		return nil, err
	}
	if prime, err := arith.IsPrime(ctx, p); err != nil {
		return nil, err
	} else if !prime {
		return nil, notPower
	}
	if n == 1 {
		return Prime(p), nil
	}
	modulus, err := pari.Irreducible(ctx, p, n)
	return &Field{p, seq.Map(modulus, zz.Big), name}, err
}

// WithModulus returns F_p[name]/(modulus) for a prime p, after checking that the monic modulus is irreducible.
func WithModulus(ctx context.Context, p *big.Int, modulus []zz.Int, name string) (*Field, error) {
	k := &Field{p, modulus, name}
	if k.Degree() == 1 {
		return nil, fault.New(fault.Value, "a prime field has no generator")
	}
	// Rabin's test. If t^q = t, the ring is a product of fields whose degrees divide n, and its units are
	// the a with a^(q-1) = 1. One of them has a degree dividing d exactly if t^(p^d) - t is not a unit.
	n, t := k.Degree(), k.Of(zz.Of(0), zz.Of(1))
	power, product := t, k.Int(1)
	for d := 1; d <= n; d++ {
		var err error
		if power, err = k.Pow(ctx, power, p); err != nil {
			return nil, err
		}
		if d < n && n%d == 0 {
			product = k.Mul(product, k.Sub(power, t))
		}
	}
	inverse, err := k.Pow(ctx, product, arith.Sub(k.Size(), arith.Int(2)))
	if err == nil && (!k.Equal(power, t) || !k.Equal(k.Mul(product, inverse), k.Int(1))) {
		err = fault.New(fault.Value, "%.200s is reducible modulo %s", k.Format(modulus), p)
	}
	return k, err
}

// Prime returns the field of the integers modulo a prime.
func Prime(p *big.Int) *Field { return &Field{P: p, Modulus: []zz.Int{{}, zz.Of(1)}} }

// Degree returns the degree over the prime field.
func (k *Field) Degree() int { return len(k.Modulus) - 1 }

// Size returns the number of elements.
func (k *Field) Size() *big.Int { return arith.Pow(k.P, k.Degree()) }

// String names the field, with the equation of its generator.
func (k *Field) String() string {
	if k.Degree() == 1 {
		return "F_" + k.P.String()
	}
	return fmt.Sprintf("F_%s(%s) with %s = 0", k.P, k.Name, k.Format(k.Modulus))
}

// Is reports whether two fields have the same characteristic, modulus and name.
func (k *Field) Is(l *Field) bool {
	return k == l || k.P.Cmp(l.P) == 0 && k.Name == l.Name && len(k.Modulus) == len(l.Modulus) && Compare(k.Modulus, l.Modulus) == 0
}

// Format writes an element as a polynomial in the generator.
func (k *Field) Format(a Elem) string { return nf.Poly(seq.Map(a, nf.Integer)).Format(k.Name) }

// Of returns the element that is a polynomial in the generator, with any integer coefficients.
func (k *Field) Of(coefficients ...zz.Int) Elem {
	a := make(Elem, max(k.Degree(), len(coefficients)))
	copy(a, coefficients)
	return k.reduce(a)
}

// reduce is Of in place, for a polynomial that is no shorter than an element.
func (k *Field) reduce(a []zz.Int) Elem {
	n, p := k.Degree(), zz.Big(k.P)
	for top := len(a) - 1; top >= 0; top-- {
		a[top] = a[top].Mod(p)
		for i := 0; top >= n && i < n; i++ {
			a[top-n+i] = a[top-n+i].Sub(a[top].MulMod(k.Modulus[i], p))
		}
	}
	return a[:n]
}

// Int returns the integer n.
func (k *Field) Int(n int) Elem { return k.Of(zz.Of(n)) }

// Rational returns the residue of a rational, which is an error if the characteristic divides its denominator.
func (k *Field) Rational(q zz.Rat) (Elem, error) {
	inverse, ok := q.Den().InverseMod(zz.Big(k.P))
	if !ok {
		return nil, fault.New(fault.Value, "%.100s has no residue modulo %s", q, k.P)
	}
	return k.Of(q.Num().Mul(inverse)), nil
}

// IsZero reports whether a is 0.
func IsZero(a Elem) bool { return degree(a) < 0 }

func degree(a Elem) int {
	n := len(a) - 1
	for n >= 0 && a[n].IsZero() {
		n--
	}
	return n
}

// Compare orders the elements of one field by their coefficients, last first.
func Compare(a, b Elem) int {
	for i := range slices.Backward(a) {
		if sign := a[i].Cmp(b[i]); sign != 0 {
			return sign
		}
	}
	return 0
}

func (k *Field) Equal(a, b Elem) bool { return Compare(a, b) == 0 }
func (k *Field) Add(a, b Elem) Elem   { return k.combine(a, zz.Of(1), 0, b) }
func (k *Field) Sub(a, b Elem) Elem   { return k.combine(a, zz.Of(-1), 0, b) }

// combine returns the polynomial a + c t^shift b, without the terms beyond the length of a.
func (k *Field) combine(a Elem, c zz.Int, shift int, b Elem) Elem {
	a, p := slices.Clone(a), zz.Big(k.P)
	for i := shift; i < len(a); i++ {
		a[i] = a[i].Add(c.Mul(b[i-shift])).Mod(p)
	}
	return a
}

func (k *Field) Mul(a, b Elem) Elem {
	if len(a) == 1 {
		return Elem{a[0].MulMod(b[0], zz.Big(k.P))}
	}
	return k.reduce(zz.Convolve(a, b))
}

// Div returns a/b for a nonzero b. Euclid's algorithm on the modulus and b keeps, with each remainder r, an s
// for which r = s b.
func (k *Field) Div(a, b Elem) Elem {
	p := zz.Big(k.P)
	if len(a) == 1 {
		inverse, _ := b[0].InverseMod(p)
		return Elem{a[0].MulMod(inverse, p)}
	}
	pad := func(x Elem) Elem { return append(slices.Clip(x), zz.Int{}) }
	r, s, nextR, nextS := k.Modulus, pad(k.Int(0)), pad(b), pad(k.Int(1))
	for {
		n := degree(nextR)
		inverse, _ := nextR[n].InverseMod(p)
		if n == 0 {
			return k.Mul(k.Mul(a, k.Of(inverse)), k.Of(nextS...))
		}
		for m := degree(r); m >= n; m = degree(r) {
			c := r[m].MulMod(inverse, p).Neg()
			r, s = k.combine(r, c, m-n, nextR), k.combine(s, c, m-n, nextS)
		}
		r, s, nextR, nextS = nextR, nextS, r, s
	}
}

// Pow returns a^n, for a nonzero a or n >= 0.
func (k *Field) Pow(ctx context.Context, a Elem, n *big.Int) (Elem, error) {
	if IsZero(a) && n.Sign() > 0 {
		return a, nil
	}
	power, n := k.Int(1), arith.Mod(n, arith.Sub(k.Size(), arith.Int(1)))
	if len(a) == 1 {
		return Elem{zz.Big(arith.PowMod(a[0].Big(), n, k.P))}, nil
	}
	for i := n.BitLen() - 1; i >= 0 && ctx.Err() == nil; i-- {
		if power = k.Mul(power, power); n.Bit(i) == 1 {
			power = k.Mul(power, a)
		}
	}
	return power, context.Cause(ctx)
}
