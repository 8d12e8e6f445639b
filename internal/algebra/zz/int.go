// Package zz is the integers and rationals of the language and the mathematics alike. They are immutable,
// need no allocation while they are small, and use GMP's algorithms when they are large.
package zz

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
)

// Int is an integer, held inline while it is below 2^62 in size. The zero value is 0.
type Int struct {
	small int64 // the value, or else the largest int64 of its sign
	large *big.Int
}

const smallBits = 62

// Of returns n.
func Of(n int) Int { return ofWord(int64(n)) }

func ofWord(n int64) Int {
	if uint64(n+(1<<smallBits-1)) < 1<<(smallBits+1)-1 {
		return Int{small: n}
	}
	return ofLongWord(n)
}

//go:noinline
func ofLongWord(n int64) Int { return ofLarge(arith.New(1).SetInt64(n)) }

// Big returns n, which the caller must not change afterwards.
func Big(n *big.Int) Int {
	switch limbs := n.Bits(); {
	case len(limbs) == 0:
		return Int{}
	case len(limbs) == 1 && limbs[0] < 1<<smallBits:
		return Int{small: int64(n.Sign()) * int64(limbs[0])}
	}
	return ofLarge(n)
}

func ofLarge(n *big.Int) Int { return Int{int64(n.Sign()) * math.MaxInt64, n} }

func abs(n int64) uint64 { return uint64(max(n, -n)) }
func length(n int64) int { return bits.Len64(abs(n)) }

// Big returns x as a big.Int, which the caller must not change.
func (x Int) Big() *big.Int {
	if x.large != nil {
		return x.large
	}
	return arith.New(1).SetInt64(x.small)
}

// Bigs is Big for a list, with fewer allocations.
func Bigs(v []Int) []*big.Int {
	list := make([]*big.Int, len(v))
	var room []struct {
		big.Int
		limb [1]big.Word
	}
	for i, x := range v {
		if list[i] = x.large; x.large != nil {
			continue
		} else if len(room) == 0 {
			room = slices.Grow(room, len(v)-i)[:len(v)-i]
		}
		list[i], room = room[0].SetBits(room[0].limb[:0]).SetInt64(x.small), room[1:]
	}
	return list
}

// operand is Big for a number that is not kept. Once it is inlined, a small one stays on the stack.
func (x Int) operand() *big.Int {
	if x.large != nil {
		return x.large
	}
	return big.NewInt(x.small)
}

// Small returns x, and whether it is below 2^62 in size. If not, the number only has the sign of x.
func (x Int) Small() (int, bool) { return int(x.small), x.large == nil }

// Wrapped returns x modulo 2^64. Sums and products of such words wrap, and so stay right modulo 2^64.
func (x Int) Wrapped() uint64 {
	if x.large == nil {
		return uint64(x.small)
	}
	return uint64(x.large.Bits()[0]) * uint64(x.Sign())
}

// Float returns the nearest float64, which may be infinite.
func (x Int) Float() float64 {
	if x.large == nil {
		return float64(x.small)
	}
	f, _ := x.large.Float64()
	return f
}

// String writes x in decimal.
func (x Int) String() string {
	if x.large == nil {
		return strconv.FormatInt(x.small, 10)
	}
	return arith.Decimal(x.large)
}

// AppendKey appends bytes that determine x and their own length. For a large x that is far faster than String.
func (x Int) AppendKey(key []byte) []byte {
	key = binary.AppendVarint(key, x.small)
	if x.large != nil {
		key = binary.AppendVarint(key, int64(len(x.large.Bits())))
		for _, limb := range x.large.Bits() {
			key = binary.LittleEndian.AppendUint64(key, uint64(limb))
		}
	}
	return key
}

// Sign returns -1, 0 or 1.
func (x Int) Sign() int { return int(x.small>>63 | int64(uint64(-x.small)>>63)) }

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

// Equal reports whether x = y.
func (x Int) Equal(y Int) bool {
	return x.small == y.small && (x.large == nil || x.large.Cmp(y.large) == 0)
}

func bothSmall(x, y Int) bool { return x.large == nil && y.large == nil }

// Add returns x + y.
func (x Int) Add(y Int) Int {
	switch {
	case bothSmall(x, y):
		return ofWord(x.small + y.small)
	case x.IsZero():
		return y
	case y.IsZero():
		return x
	}
	return Big(arith.Add(x.operand(), y.operand()))
}

// Sub returns x - y.
func (x Int) Sub(y Int) Int {
	switch {
	case bothSmall(x, y):
		return ofWord(x.small - y.small)
	case y.IsZero():
		return x
	}
	return Big(arith.Sub(x.operand(), y.operand()))
}

// Neg returns -x.
func (x Int) Neg() Int {
	if x.large == nil {
		return Int{small: -x.small}
	}
	return Int{-x.small, arith.Neg(x.large)}
}

// Abs returns |x|.
func (x Int) Abs() Int {
	if x.small < 0 {
		return x.Neg()
	}
	return x
}

// Mul returns x*y.
func (x Int) Mul(y Int) Int {
	if high, low := bits.Mul64(abs(x.small), abs(y.small)); high|low>>smallBits == 0 {
		return Int{small: x.small * y.small}
	}
	switch {
	case x.IsOne():
		return y
	case y.IsOne():
		return x
	}
	return ofLarge(arith.Mul(x.operand(), y.operand()))
}

// Times returns n*x.
func (x Int) Times(n int) Int { return x.Mul(Of(n)) }

// Pow returns x^n, for n >= 0.
func (x Int) Pow(n int) Int {
	if most := smallBits / max(length(x.small), 1); n > most && most > 1 {
		return x.Pow(most).powLarge(n / most).Mul(x.Pow(n % most))
	} else if n > most {
		return x.powLarge(n)
	}
	power := int64(1)
	for range n {
		power *= x.small
	}
	return Int{small: power}
}

func (x Int) powLarge(n int) Int {
	switch n {
	case 1:
		return x
	case 2:
		return x.Mul(x)
	}
	return Big(arith.Pow(x.Big(), n))
}

// Quo returns x/y, rounded towards zero.
func (x Int) Quo(y Int) Int {
	switch {
	case y.IsOne():
		return x
	case x.large == nil: // if y is large, its stand-in is above x too
		return Int{small: x.small / y.small}
	}
	return Big(arith.Quo(x.large, y.operand()))
}

// Exact returns x/y for a y that divides x.
func (x Int) Exact(y Int) Int {
	if x.large == nil || y.IsOne() {
		return x.Quo(y)
	}
	return Big(arith.Exact(x.large, y.operand()))
}

// DivMod returns x/y rounded down, and the remainder, which has the sign of y.
func (x Int) DivMod(y Int) (quotient, remainder Int) {
	if x.large == nil {
		quotient.small, remainder.small = x.small/y.small, x.small%y.small
	} else {
		q, r := arith.QuoRem(x.large, y.operand())
		quotient, remainder = Big(q), Big(r)
	}
	if remainder.Sign()*y.Sign() < 0 {
		return quotient.Sub(Int{small: 1}), remainder.Add(y)
	}
	return quotient, remainder
}

// Mod returns the residue of x from 0 to m - 1, for m > 0.
func (x Int) Mod(m Int) Int {
	switch {
	case x.small >= 0 && x.small < m.small:
		return x
	case m.large != nil:
		return Big(arith.Mod(x.operand(), m.large))
	}
	return Int{small: int64(x.Residue(int(m.small)))}
}

// Residue returns x modulo a positive m.
func (x Int) Residue(m int) int {
	if x.large != nil {
		return int(arith.ModWord(x.large, uint64(m)))
	}
	r := int(x.small) % m
	return r + r>>63&m
}

// Divides reports whether x > 0 divides y.
func (x Int) Divides(y Int) bool { return y.Mod(x).IsZero() }

// MulMod returns x*y modulo m, for residues x and y.
func (x Int) MulMod(y, m Int) Int {
	if m.large == nil {
		return Int{small: int64(word.MulMod(uint64(x.small), uint64(y.small), uint64(m.small)))}
	}
	return x.Mul(y).Mod(m)
}

// InverseMod returns 1/x modulo m > 1, and whether there is one.
func (x Int) InverseMod(m Int) (Int, bool) {
	if m.large == nil {
		inverse := word.Inverse(uint64(x.Mod(m).small), uint64(m.small))
		return Int{small: int64(inverse)}, inverse != 0
	}
	inverse := arith.InverseMod(x.operand(), m.large)
	if inverse == nil {
		return Int{}, false
	}
	return Big(inverse), true
}

// GCD returns the greatest common divisor.
func (x Int) GCD(y Int) Int {
	if x.large == nil {
		x, y = y, x
	}
	switch {
	case x.IsOne() || y.IsOne():
		return Int{small: 1}
	case y.IsZero():
		return x.Abs()
	case y.large != nil:
		return Big(arith.GCD(x.large, y.large))
	case x.large != nil:
		x = x.Mod(y.Abs())
	}
	return Int{small: int64(word.UnsignedGCD(abs(x.small), abs(y.small)))}
}

// LCM returns the least common multiple of positive numbers.
func (x Int) LCM(y Int) Int { return x.Mul(y.Exact(x.GCD(y))) }

// Sqrt returns the square root of x >= 0, rounded down.
func (x Int) Sqrt() Int {
	if x.large == nil {
		return Int{small: int64(word.Sqrt(uint64(x.small)))}
	}
	return Big(arith.Sqrt(x.large))
}

// SquareRoot returns the square root of x, and whether x is a square.
func (x Int) SquareRoot() (Int, bool) {
	const squaresModulo64 = 0x0202021202030213 // as a set of bits
	if x.Sign() < 0 || uint64(squaresModulo64)>>(x.Wrapped()%64)&1 == 0 {
		return x, false
	}
	root := x.Sqrt()
	return root, root.Mul(root).Equal(x)
}

// SmallRoot returns the n-th root of x, the positive one for an even n, and whether there is one. Unless n is 2,
// x must be small.
func (x Int) SmallRoot(n int) (Int, bool) {
	switch {
	case n == 2:
		return x.SquareRoot()
	case n == 1 || x.IsZero():
		return x, true
	}
	root := Of(int(math.Round(math.Pow(math.Abs(x.Float()), 1/float64(n)))) * x.Sign())
	return root, root.Pow(n).Equal(x)
}

// Remove writes a nonzero x as p^v times a rest that p > 1 does not divide.
func (x Int) Remove(p Int) (v int, rest Int) {
	if x.large != nil || x.IsZero() || p.small < 2 {
		v, rest := arith.Remove(x.Big(), p.Big())
		return v, Big(rest)
	}
	for x.small%p.small == 0 {
		x.small, v = x.small/p.small, v+1
	}
	return v, x
}

// Shift returns 2^n x rounded down, for n of either sign.
func (x Int) Shift(n int) Int {
	switch {
	case n < 0 && x.large == nil:
		return Int{small: x.small >> -n}
	case n < 0:
		return Big(new(big.Int).Rsh(x.large, uint(-n)))
	case length(x.small)+n <= smallBits:
		return Int{small: x.small << n}
	}
	return Big(arith.New((x.BitLen()+n)/bits.UintSize+2).Lsh(x.operand(), uint(n)))
}
