package zz

import "math/big"

// Rat is a rational in lowest terms. The zero value is 0.
type Rat struct {
	num Int
	den Int // above 1, or 0 for an integer
}

var one = Int{small: 1}

// Rat returns x as a rational.
func (x Int) Rat() Rat { return Rat{num: x} }

// Coprime returns num/den for a positive den that is prime to num.
func Coprime(num, den Int) Rat {
	if den.IsOne() {
		return Rat{num: num}
	}
	return Rat{num, den}
}

// Over returns x/den, for den != 0.
func (x Int) Over(den Int) Rat {
	switch {
	case den.IsOne():
		return Rat{num: x}
	case den.IsZero():
		panic("division by zero")
	case bothSmall(x, den) && x.small%den.small == 0:
		return Rat{num: Int{small: x.small / den.small}}
	}
	g := x.GCD(den)
	if den.Sign() < 0 {
		g = g.Neg()
	}
	return Coprime(x.Exact(g), den.Exact(g))
}

// BigRat returns q, which the caller must not change afterwards.
func BigRat(q *big.Rat) Rat {
	if q.IsInt() {
		return Rat{num: Big(q.Num())}
	}
	return Rat{Big(q.Num()), Big(q.Denom())}
}

// Big returns a copy of q as a big.Rat.
func (q Rat) Big() *big.Rat {
	r := new(big.Rat).SetInt(q.num.operand())
	if !q.IsInt() {
		r.Denom().Set(q.den.operand()) // SetFrac would take a gcd
	}
	return r
}

// Num returns the numerator.
func (q Rat) Num() Int { return q.num }

// Den returns the denominator.
func (q Rat) Den() Int {
	if q.IsInt() {
		return one
	}
	return q.den
}

// IsInt reports whether q is an integer.
func (q Rat) IsInt() bool { return q.den.IsZero() }

// IsZero reports whether q = 0.
func (q Rat) IsZero() bool { return q.num.IsZero() }

// IsOne reports whether q = 1.
func (q Rat) IsOne() bool { return q.IsInt() && q.num.IsOne() }

// Sign returns -1, 0 or 1.
func (q Rat) Sign() int { return q.num.Sign() }

// BitLen returns the length of the longer of numerator and denominator.
func (q Rat) BitLen() int { return max(q.num.BitLen(), q.den.BitLen(), 1) }

// String writes q as an integer or a fraction.
func (q Rat) String() string {
	if q.IsInt() {
		return q.num.String()
	}
	return q.num.String() + "/" + q.den.String()
}

// Equal reports whether q = r.
func (q Rat) Equal(r Rat) bool { return q.num.Equal(r.num) && q.den.Equal(r.den) }

// Cmp returns the sign of q - r.
func (q Rat) Cmp(r Rat) int {
	if q.den.Equal(r.den) || q.Sign() != r.Sign() {
		return q.num.Cmp(r.num)
	}
	return q.num.Mul(r.Den()).Cmp(r.num.Mul(q.Den()))
}

// Neg returns -q.
func (q Rat) Neg() Rat { return Rat{q.num.Neg(), q.den} }

// Add returns q + r.
func (q Rat) Add(r Rat) Rat {
	if q.IsInt() && r.IsInt() {
		return Rat{num: q.num.Add(r.num)}
	}
	return q.combine(Int.Add, r)
}

// Sub returns q - r.
func (q Rat) Sub(r Rat) Rat {
	if q.IsInt() && r.IsInt() {
		return Rat{num: q.num.Sub(r.num)}
	}
	return q.combine(Int.Sub, r)
}

// combine adds or subtracts. Only a prime that divides both denominators can cancel, and at most to its power in
// their gcd (Henrici).
func (q Rat) combine(op func(Int, Int) Int, r Rat) Rat {
	g := q.Den().GCD(r.Den())
	if g.IsOne() {
		return Rat{op(q.num.Mul(r.Den()), r.num.Mul(q.Den())), q.Den().Mul(r.Den())}
	}
	b, d := q.Den().Exact(g), r.Den().Exact(g)
	num := op(q.num.Mul(d), r.num.Mul(b))
	h := num.GCD(g)
	return Coprime(num.Exact(h), b.Mul(r.Den().Exact(h)))
}

// Mul returns q*r. It cancels crosswise before it multiplies.
func (q Rat) Mul(r Rat) Rat {
	switch {
	case q.IsInt() && r.IsInt():
		return Rat{num: q.num.Mul(r.num)}
	case q.Equal(r):
		return Rat{q.num.Mul(q.num), q.den.Mul(q.den)}
	}
	g, h := q.num.GCD(r.Den()), r.num.GCD(q.Den())
	return Coprime(q.num.Exact(g).Mul(r.num.Exact(h)), q.Den().Exact(h).Mul(r.Den().Exact(g)))
}

// Inv returns 1/q, for q != 0.
func (q Rat) Inv() Rat {
	switch q.Sign() {
	case 0:
		panic("division by zero")
	case -1:
		return Coprime(q.Den().Neg(), q.num.Neg())
	}
	return Coprime(q.Den(), q.num)
}

// Div returns q/r, for r != 0.
func (q Rat) Div(r Rat) Rat { return q.Mul(r.Inv()) }

// Pow returns q^n; for n < 0, q must not be 0.
func (q Rat) Pow(n int) Rat {
	switch {
	case n < 0:
		return q.Inv().Pow(-n)
	case q.IsInt():
		return Rat{num: q.num.Pow(n)}
	}
	return Coprime(q.num.Pow(n), q.den.Pow(n))
}

// Floor returns the largest integer that is at most q.
func (q Rat) Floor() Int {
	if q.IsInt() {
		return q.num
	}
	floor, _ := q.num.DivMod(q.den)
	return floor
}

// Ceil returns the smallest integer that is at least q.
func (q Rat) Ceil() Int { return q.Neg().Floor().Neg() }

// Round returns the nearest integer. Halves go up.
func (q Rat) Round() Int {
	round, _ := q.num.Times(2).Add(q.Den()).DivMod(q.Den().Times(2))
	return round
}
