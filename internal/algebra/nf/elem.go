package nf

import (
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
)

// Elem is an immutable element of a Field: integer coordinates over a positive denominator, in lowest
// terms. An operation on two elements takes place in the larger field, which must contain the smaller.
type Elem struct {
	field *Field
	num   []*big.Int
	den   *big.Int
}

var zero = new(big.Int)

func zeros(n int) []*big.Int { return slices.Repeat([]*big.Int{zero}, n) }

// Int returns the rational n.
func Int(n int) Elem {
	num := newInts(1)
	num[0].SetInt64(int64(n))
	return Elem{Q, num, one}
}

// Frac returns the rational n/d.
func Frac(n, d int) Elem { return Rat(big.NewRat(int64(n), int64(d))) }

// Big returns the rational n, which the caller must not change afterwards.
func Big(n *big.Int) Elem { return Elem{Q, []*big.Int{n}, one} }

// Rat returns the rational q, which the caller must not change afterwards.
func Rat(q *big.Rat) Elem { return Elem{Q, []*big.Int{q.Num()}, q.Denom()} }

// Int returns n as an element of k.
func (k *Field) Int(n int) Elem { return Int(n).In(k) }

// FromInts returns the element with coordinates num/den on the Q-basis, for den > 0.
func (k *Field) FromInts(num []*big.Int, den *big.Int) Elem {
	g := den
	for _, c := range num {
		if g.BitLen() == 1 {
			break
		}
		if c.Sign() != 0 {
			g = arith.GCD(g, c)
		}
	}
	if g.BitLen() == 1 {
		return Elem{k, num, den}
	}
	reduced := make([]*big.Int, len(num))
	for i, c := range num {
		reduced[i] = arith.Quo(c, g)
	}
	return Elem{k, reduced, arith.Quo(den, g)}
}

// FromCoeffs returns the sum of coeffs[i]*t^i, for at most Degree coefficients in the base.
func (k *Field) FromCoeffs(coeffs ...Elem) Elem {
	if k == Q {
		return coeffs[0]
	}
	den := Denominator(coeffs...)
	num := zeros(k.dim)
	for i, c := range coeffs {
		copy(num[i*k.base.dim:], c.In(k.base).over(den))
	}
	return Elem{k, num, den}
}

// Denominator returns the least common denominator of the elements' coordinates.
func Denominator(elements ...Elem) *big.Int {
	den := one
	for _, a := range elements {
		if a.den.BitLen() > 1 && a.den.Cmp(den) != 0 {
			den = arith.LCM(den, a.den)
		}
	}
	return den
}

// Content returns the positive rational that leaves the elements' coordinates integral and coprime
// when divided out, or 0 if all are 0.
func Content(elements ...Elem) Elem {
	g := zero
	for _, a := range elements {
		for _, c := range a.num {
			g = arith.GCD(g, c)
		}
	}
	return Q.FromInts([]*big.Int{g}, Denominator(elements...))
}

// over returns the coordinates times a multiple of the denominator.
func (a Elem) over(den *big.Int) []*big.Int {
	if den.Cmp(a.den) == 0 {
		return a.num
	}
	return scaled(a.num, arith.Quo(den, a.den))
}

// newInts returns n zeros to compute in. A single one comes in one allocation with a few limbs.
func newInts(n int) []*big.Int {
	if n == 1 {
		block := new(struct {
			list  [1]*big.Int
			value big.Int
			limbs [6]big.Word
		})
		block.list[0] = block.value.SetBits(block.limbs[:0])
		return block.list[:]
	}
	list, values := make([]*big.Int, n), make([]big.Int, n)
	for i := range list {
		list[i] = &values[i]
	}
	return list
}

func scaled(num []*big.Int, c *big.Int) []*big.Int {
	product := newInts(len(num))
	for i, n := range num {
		product[i].Mul(n, c)
	}
	return product
}

// Field returns the field that a was made in.
func (a Elem) Field() *Field { return a.field }

// Ints returns the coordinates on the Q-basis, which the caller must not change.
func (a Elem) Ints() (num []*big.Int, den *big.Int) { return a.num, a.den }

// Coeffs returns the coefficients over the base, constant term first.
func (a Elem) Coeffs() []Elem {
	if a.field == Q {
		return []Elem{a}
	}
	var coeffs []Elem
	for chunk := range slices.Chunk(a.num, a.field.base.dim) {
		coeffs = append(coeffs, a.field.base.FromInts(chunk, a.den))
	}
	return coeffs
}

// In returns a as an element of a field that contains its own.
func (a Elem) In(k *Field) Elem {
	if a.field == k {
		return a
	}
	if !k.Contains(a.field) {
		panic(fault.New(fault.Internal, "%s does not contain %s", k.key, a.field.key))
	}
	return Elem{k, append(slices.Clip(a.num), zeros(k.dim-len(a.num))...), a.den}
}

// Down returns a as an element of k, a field in the same tower, if it lies there.
func (a Elem) Down(k *Field) (Elem, bool) {
	if k.Contains(a.field) {
		return a.In(k), true
	}
	if !a.field.Contains(k) || !allZero(a.num[k.dim:]) {
		return a, false
	}
	return Elem{k, a.num[:k.dim], a.den}, true
}

// Lowest returns a as an element of the lowest field of its tower that holds it.
func (a Elem) Lowest() Elem {
	for a.field != Q && allZero(a.num[a.field.base.dim:]) {
		a = Elem{a.field.base, a.num[:a.field.base.dim], a.den}
	}
	return a
}

func allZero(num []*big.Int) bool {
	return !slices.ContainsFunc(num, func(c *big.Int) bool { return c.Sign() != 0 })
}

// IsZero reports whether a is 0.
func (a Elem) IsZero() bool { return allZero(a.num) }

// IsOne reports whether a is 1.
func (a Elem) IsOne() bool { return a.IsInt() && arith.Equals(a.num[0], 1) }

// IsRational reports whether a lies in Q.
func (a Elem) IsRational() bool { return allZero(a.num[1:]) }

// IsInt reports whether a lies in Z.
func (a Elem) IsInt() bool { return a.den.BitLen() == 1 && a.IsRational() }

// Rat returns a rational a as a fraction.
func (a Elem) Rat() *big.Rat {
	if a.den.BitLen() == 1 {
		return new(big.Rat).SetInt(a.Num())
	}
	return new(big.Rat).SetFrac(a.Num(), a.den)
}

// Num returns the numerator of a rational a, which the caller must not change.
func (a Elem) Num() *big.Int {
	if !a.IsRational() {
		panic(fault.New(fault.Internal, "%s is not rational", a))
	}
	return a.num[0]
}

// Den returns the denominator of the coordinates, which the caller must not change.
func (a Elem) Den() *big.Int { return a.den }

// Sign returns the sign of a rational a.
func (a Elem) Sign() int { return a.Num().Sign() }

// Valuation returns the least exponent of the prime p in the coordinates of a nonzero a.
func (a Elem) Valuation(p *big.Int) int {
	if v, _ := arith.Remove(a.den, p); v > 0 {
		return -v
	}
	least := -1
	for _, c := range a.num {
		if c.Sign() != 0 {
			if v, _ := arith.Remove(c, p); least < 0 || v < least {
				least = v
			}
		}
	}
	return least
}

// Bits returns the length of the longest coordinate or the denominator.
func (a Elem) Bits() int {
	bits := a.den.BitLen()
	for _, c := range a.num {
		bits = max(bits, c.BitLen())
	}
	return bits
}

// Equal reports whether a = b. Elements of unrelated fields are equal only in a field below both.
func (a Elem) Equal(b Elem) bool {
	a, b = a.Lowest(), b.Lowest()
	return a.field.Equal(b.field) && Compare(a, b) == 0
}

// Compare orders the elements of one field by their coordinates, last first. On Q it is the usual order.
func Compare(a, b Elem) int {
	for _, c := range slices.Backward(a.Sub(b).num) {
		if c.Sign() != 0 {
			return c.Sign()
		}
	}
	return 0
}
