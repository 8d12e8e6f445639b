package zmat

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
)

// Int is an immutable integer that needs no allocation while it is below 2^62 in size, as the entries of
// reduced bases nearly always are. The zero value is 0.
//
// It is why this package exists beside package matrix: a product of 9 x 9 matrices with small entries takes
// 0.9 microseconds here and 190 there (BenchmarkProduct), and finding a maximal order is mostly such products.
type Int struct {
	small int64 // the value, or else the largest int64 of its sign
	large *big.Int
}

const smallBits = 62

// Of returns n.
func Of(n int) Int { return ofWord(int64(n)) }

func ofWord(n int64) Int {
	if length(n) > smallBits {
		return ofLarge(big.NewInt(n))
	}
	return Int{small: n}
}

// Big returns n, which the caller must not change afterwards.
func Big(n *big.Int) Int {
	if n.BitLen() > smallBits {
		return ofLarge(n)
	}
	return Int{small: n.Int64()}
}

func ofLarge(n *big.Int) Int { return Int{int64(n.Sign()) * math.MaxInt64, n} }

func length(n int64) int { return bits.Len64(uint64(max(n, -n))) }

// Big returns x as a big.Int, which the caller must not change.
func (x Int) Big() *big.Int {
	if x.large != nil {
		return x.large
	}
	return big.NewInt(x.small)
}

// in is Big without allocation: it may use the scratch.
func (x Int) in(scratch *big.Int) *big.Int {
	if x.large != nil {
		return x.large
	}
	return scratch.SetInt64(x.small)
}

// Elem returns x as a rational.
func (x Int) Elem() nf.Elem { return nf.Big(x.Big()) }

// String writes x in decimal.
func (x Int) String() string { return x.Big().String() }

// Sign returns -1, 0 or 1.
func (x Int) Sign() int { return cmp.Compare(x.small, 0) }

// IsZero reports whether x = 0.
func (x Int) IsZero() bool { return x.small == 0 }

// IsOne reports whether x = 1.
func (x Int) IsOne() bool { return x.small == 1 }

// BitLen returns the length of |x|.
func (x Int) BitLen() int {
	if x.large != nil {
		return x.large.BitLen()
	}
	return length(x.small)
}

// Cmp returns the sign of x - y.
func (x Int) Cmp(y Int) int {
	if x.large != nil && y.large != nil {
		return x.large.Cmp(y.large)
	}
	return cmp.Compare(x.small, y.small)
}

func bothSmall(x, y Int) bool { return x.large == nil && y.large == nil }

// Add returns x + y.
func (x Int) Add(y Int) Int {
	if bothSmall(x, y) {
		return ofWord(x.small + y.small)
	}
	return Big(arith.Add(x.Big(), y.Big()))
}

// Sub returns x - y.
func (x Int) Sub(y Int) Int {
	if bothSmall(x, y) {
		return ofWord(x.small - y.small)
	}
	return Big(arith.Sub(x.Big(), y.Big()))
}

// Neg returns -x.
func (x Int) Neg() Int { return Int{}.Sub(x) }

// Abs returns |x|.
func (x Int) Abs() Int { return x.Times(x.Sign()) }

// Mul returns x*y.
func (x Int) Mul(y Int) Int {
	if length(x.small)+length(y.small) <= smallBits {
		return Int{small: x.small * y.small}
	}
	return Big(arith.Mul(x.Big(), y.Big()))
}

// Times returns n*x.
func (x Int) Times(n int) Int { return x.Mul(Of(n)) }

// Pow returns x^n, for n >= 0.
func (x Int) Pow(n int) Int { return Big(arith.Pow(x.Big(), n)) }

// Quo returns x/y, rounded towards zero.
func (x Int) Quo(y Int) Int {
	if bothSmall(x, y) {
		return Int{small: x.small / y.small}
	}
	return Big(arith.Quo(x.Big(), y.Big()))
}

// Mod returns the residue of x from 0 to m - 1, for m > 0.
func (x Int) Mod(m Int) Int {
	switch {
	case m.large != nil:
		return Big(arith.Mod(x.Big(), m.large))
	case x.large != nil:
		return Int{small: int64(word.Mod(x.large, uint64(m.small)))}
	case x.small >= 0 && x.small < m.small:
		return x
	}
	r := x.small % m.small
	return Int{small: r + r>>63&m.small}
}

// Divides reports whether x > 0 divides y.
func (x Int) Divides(y Int) bool { return y.Mod(x).IsZero() }

// InverseMod returns 1/x modulo m > 1, and whether there is one.
func (x Int) InverseMod(m Int) (Int, bool) {
	if x.IsOne() {
		return x, true
	}
	inverse := new(big.Int).ModInverse(x.Big(), m.Big())
	if inverse == nil {
		return Int{}, false
	}
	return Big(inverse), true
}

// GCD returns the greatest common divisor.
func (x Int) GCD(y Int) Int {
	if !bothSmall(x, y) {
		return Big(arith.GCD(x.Big(), y.Big()))
	}
	for !y.IsZero() {
		x.small, y.small = y.small, x.small%y.small
	}
	return x.Abs()
}

// Shift returns 2^n x rounded down, for n of either sign.
func (x Int) Shift(n int) Int {
	if n < 0 && x.large == nil {
		return Int{small: x.small >> -n}
	}
	if n < 0 {
		return Big(new(big.Int).Rsh(x.Big(), uint(-n)))
	}
	return Big(new(big.Int).Lsh(x.Big(), uint(n)))
}
