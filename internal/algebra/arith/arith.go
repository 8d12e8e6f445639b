// Package arith holds the arithmetic of integers and rationals that the rest builds on. Its functions
// return new values and leave their arguments alone.
package arith

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"

	"desc/internal/base/fault"
	"desc/internal/pari"
)

// Int returns n as a big integer.
func Int(n int) *big.Int { return big.NewInt(int64(n)) }

// LogAbs returns the natural logarithm of |n| for an integer of any size, and -Inf for 0.
func LogAbs(n *big.Int) float64 {
	shift := max(0, n.BitLen()-64)
	top, _ := new(big.Int).Rsh(n, uint(shift)).Float64()
	return math.Log(math.Abs(top)) + float64(shift)*math.Ln2
}

// Equals reports whether a is the small integer n.
func Equals(a *big.Int, n int) bool { return a.IsInt64() && a.Int64() == int64(n) }

// Residue returns a modulo a small positive m.
func Residue(a *big.Int, m int) int { return int(ModWord(a, uint64(m))) }

// Remove writes a nonzero n as p^v times a rest that p > 1 does not divide.
func Remove(n, p *big.Int) (v int, rest *big.Int) {
	if n.Sign() == 0 || p.BitLen() < 2 {
		panic(fault.New(fault.Internal, "%s has no finite valuation at %s", Abbreviate(n), p))
	}
	if p.IsUint64() && ModWord(n, p.Uint64()) != 0 {
		return 0, n
	}
	if small, q := n.Int64(), p.Int64(); n.IsInt64() && p.IsInt64() {
		for small%q == 0 {
			small, v = small/q, v+1
		}
		return v, New(1).SetInt64(small)
	}
	quotient, remainder := QuoRem(n, p)
	if remainder.Sign() != 0 {
		return 0, n
	}
	// Removing p^2 recursively takes about log v divisions, not v.
	v, rest = Remove(quotient, Mul(p, p))
	if quotient, remainder := QuoRem(rest, p); remainder.Sign() == 0 {
		return 2*v + 2, quotient
	}
	return 2*v + 1, rest
}

// Valuation returns the exponent of p in a nonzero rational.
func Valuation(q *big.Rat, p *big.Int) int {
	above, _ := Remove(q.Num(), p)
	below, _ := Remove(q.Denom(), p)
	return above - below
}

// RatMod returns the residue modulo m of a rational whose denominator is prime to m.
func RatMod(q *big.Rat, m *big.Int) *big.Int {
	return Mod(Mul(q.Num(), InverseMod(q.Denom(), m)), m)
}

// Root returns the rational k-th root of q (the positive one for even k), or nil if there is none.
func Root(ctx context.Context, q *big.Rat, k int) (*big.Rat, error) { return pari.Root(ctx, q, k) }

// NewRandom returns a generator with a fixed seed. Searches use it, so that their results repeat.
func NewRandom(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

// Below returns a nearly uniform integer in 0..n-1.
func Below(random *rand.Rand, n *big.Int) *big.Int {
	limbs := make([]big.Word, len(n.Bits())+1)
	for i := range limbs {
		limbs[i] = big.Word(random.Uint64())
	}
	return Mod(new(big.Int).SetBits(limbs), n)
}

// Abbreviate writes an integer for a message, leaving out the middle of a long one.
func Abbreviate(n *big.Int) string {
	text := Decimal(n)
	if len(text) <= 200 {
		return text
	}
	return text[:20] + "..." + text[len(text)-20:]
}
