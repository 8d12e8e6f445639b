package arith

import (
	"math/big"
	"math/bits"
	"strings"

	"desc/internal/algebra/word"
	"desc/internal/pari"
)

// The lengths in words from which GMP is faster than math/big, the cost of the call included.
// BenchmarkAgainstMathBig measures them.
const (
	gmpProduct = 8  // of the shorter factor
	gmpByWord  = 24 // of a number that is divided by one word
	gmpDecimal = 4
)

// New returns 0, with room for n words. While they are few, they share its allocation.
func New(n int) *big.Int {
	switch {
	case n <= 2:
		block := new(struct {
			big.Int
			room [2]big.Word
		})
		return block.SetBits(block.room[:0])
	case n <= 6:
		block := new(struct {
			big.Int
			room [6]big.Word
		})
		return block.SetBits(block.room[:0])
	case n <= 14:
		block := new(struct {
			big.Int
			room [14]big.Word
		})
		return block.SetBits(block.room[:0])
	}
	return new(big.Int).SetBits(make([]big.Word, 0, n))
}

// result is a new number whose words are being computed.
type result struct {
	pari.Limbs
	z *big.Int
}

func newResult(n int) result {
	z := New(n)
	return result{z.Bits()[:n], z}
}

// signed returns the finished number, negated if the sign is negative.
func (r result) signed(sign int) *big.Int {
	if r.z.SetBits(r.Limbs); sign < 0 {
		r.z.Neg(r.z)
	}
	return r.z
}

func words(a *big.Int) int { return len(a.Bits()) }

// Add returns a + b.
func Add(a, b *big.Int) *big.Int { return New(max(words(a), words(b))+1).Add(a, b) }

// Sub returns a - b.
func Sub(a, b *big.Int) *big.Int { return New(max(words(a), words(b))+1).Sub(a, b) }

// Neg returns -a.
func Neg(a *big.Int) *big.Int { return New(words(a)).Neg(a) }

// Abs returns |a|.
func Abs(a *big.Int) *big.Int { return New(words(a)).Abs(a) }

// Mul returns a*b.
func Mul(a, b *big.Int) *big.Int { return SetProduct(New(words(a)+words(b)), a, b) }

// SetProduct sets z, which is neither of the factors, to a*b, and returns it.
func SetProduct(z, a, b *big.Int) *big.Int {
	if min(words(a), words(b)) < gmpProduct {
		return z.Mul(a, b)
	}
	room, n := z.Bits(), words(a)+words(b)
	if cap(room) < n {
		room = make([]big.Word, n)
	}
	product := result{room[:n], z}
	product.Mul(a.Bits(), b.Bits())
	return product.signed(a.Sign() * b.Sign())
}

// QuoRem returns a/b rounded towards zero, and the remainder, which has the sign of a.
func QuoRem(a, b *big.Int) (quotient, remainder *big.Int) {
	m, n := words(a), words(b)
	if m < n || n == 0 {
		return new(big.Int).QuoRem(a, b, New(m))
	}
	q, r := newResult(m-n+1), newResult(n)
	if n == 1 {
		r.Limbs[0] = divideByWord(q.Limbs, a.Bits(), b.Bits()[0])
	} else {
		q.QuoRem(r.Limbs, a.Bits(), b.Bits())
	}
	return q.signed(a.Sign() * b.Sign()), r.signed(a.Sign())
}

func divideByWord(quotient, a pari.Limbs, b big.Word) big.Word {
	if len(a) >= gmpByWord {
		remainder := pari.Limbs{0}
		quotient.QuoRem(remainder, a, pari.Limbs{b})
		return remainder[0]
	}
	var q, r uint
	for i := len(a) - 1; i >= 0; i-- {
		q, r = bits.Div(r, uint(a[i]), uint(b))
		quotient[i] = big.Word(q)
	}
	return big.Word(r)
}

// Quo returns a/b, rounded towards zero.
func Quo(a, b *big.Int) *big.Int {
	if words(b) != 1 {
		quotient, _ := QuoRem(a, b)
		return quotient
	}
	q := newResult(words(a))
	divideByWord(q.Limbs, a.Bits(), b.Bits()[0])
	return q.signed(a.Sign() * b.Sign())
}

// Exact returns a/b for a b that divides a. For long numbers that is faster than Quo.
func Exact(a, b *big.Int) *big.Int {
	if words(a) < gmpByWord || words(a) < words(b) || b.Sign() == 0 {
		return Quo(a, b)
	}
	q := newResult(words(a) - words(b) + 1)
	q.Exact(a.Bits(), b.Bits())
	return q.signed(a.Sign() * b.Sign())
}

// Mod returns a modulo m, in 0..|m|-1.
func Mod(a, m *big.Int) *big.Int {
	if words(m) == 1 {
		return New(1).SetUint64(ModWord(a, uint64(m.Bits()[0])))
	}
	_, r := QuoRem(a, m)
	switch {
	case r.Sign() >= 0:
		return r
	case m.Sign() > 0:
		return r.Add(r, m)
	}
	return r.Sub(r, m)
}

// ModWord returns a modulo a positive m.
func ModWord(a *big.Int, m uint64) uint64 {
	if words(a) < gmpByWord || m == 0 {
		return word.Mod(a, m)
	}
	r := pari.Limbs(a.Bits()).Residue(m)
	if a.Sign() < 0 && r != 0 {
		return m - r
	}
	return r
}

// Pow returns a^n for n >= 0.
func Pow(a *big.Int, n int) *big.Int {
	switch {
	case n <= 0:
		return Int(1)
	case n == 1:
		return New(words(a)).Set(a)
	case a.BitLen() > 1 && n*a.BitLen() > gmpProduct*bits.UintSize:
		power := newResult(n*a.BitLen()/bits.UintSize + 1)
		power.Pow(a.Bits(), n)
		return power.signed(a.Sign() * (n & 1))
	}
	power := a
	for i := bits.Len(uint(n)) - 2; i >= 0; i-- {
		if power = Mul(power, power); n>>i&1 == 1 {
			power = Mul(power, a)
		}
	}
	return power
}

// GCD returns the non-negative greatest common divisor.
func GCD(a, b *big.Int) *big.Int {
	if words(a) < words(b) {
		a, b = b, a
	}
	switch words(b) {
	case 0:
		return Abs(a)
	case 1:
		m := uint64(b.Bits()[0])
		return New(1).SetUint64(word.UnsignedGCD(m, ModWord(a, m)))
	}
	g := newResult(words(b))
	g.GCD(a.Bits(), b.Bits())
	return g.signed(1)
}

// LCM returns the least common multiple of positive a and b.
func LCM(a, b *big.Int) *big.Int { return Mul(a, Exact(b, GCD(a, b))) }

// Sqrt returns the square root of a >= 0, rounded down.
func Sqrt(a *big.Int) *big.Int {
	if a.IsUint64() {
		return New(1).SetUint64(word.Sqrt(a.Uint64()))
	}
	root := newResult(words(a)/2 + 1)
	root.Sqrt(a.Bits())
	return root.signed(1)
}

// InverseMod returns 1/a modulo a positive m, or nil if there is none.
func InverseMod(a, m *big.Int) *big.Int {
	if Equals(m, 1) {
		return Int(0)
	}
	inverse := newResult(words(m))
	if m.IsInt64() {
		inverse.Limbs[0] = big.Word(word.Inverse(ModWord(a, m.Uint64()), m.Uint64()))
	} else {
		inverse.InverseMod(Mod(a, m).Bits(), m.Bits())
	}
	if inverse.signed(1).Sign() == 0 {
		return nil
	}
	return inverse.z
}

// PowMod returns a^n modulo a positive m, for n >= 0.
func PowMod(a, n, m *big.Int) *big.Int {
	power := newResult(words(m))
	power.PowMod(Mod(a, m).Bits(), n.Bits(), m.Bits())
	return power.signed(1)
}

// Decimal writes a in decimal.
func Decimal(a *big.Int) string {
	if words(a) < gmpDecimal {
		return a.String()
	}
	digits := pari.Limbs(a.Bits()).Decimal()
	if a.Sign() < 0 {
		return "-" + digits
	}
	return digits
}

// ParseDecimal reads decimal digits after an optional sign, and reports whether the text is that.
func ParseDecimal(text string) (*big.Int, bool) {
	const digitsInWord = 19
	digits, negative := strings.CutPrefix(text, "-")
	if len(digits) < gmpDecimal*digitsInWord || strings.Trim(digits, "0123456789") != "" {
		return new(big.Int).SetString(text, 10)
	}
	n := newResult(len(digits)/digitsInWord + 1)
	if n.SetDecimal(digits); negative {
		return n.signed(-1), true
	}
	return n.signed(1), true
}
