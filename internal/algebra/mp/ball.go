package mp

import (
	"fmt"
	"math"
	"math/big"

	"desc/internal/base/fault"
)

// Ball is a number that is known to lie near Mid. Its arithmetic bounds the rounding errors, and carries
// those of the operands.
type Ball struct {
	Mid Number
	// Error is the logarithm to base 2 of the greatest distance from Mid. It is -Inf for an exact number.
	Error float64
}

// maxExponent bounds the size of a Ball as a power of 2. Printing takes a time that grows with it.
const maxExponent = 1 << 24

var (
	exact       = math.Inf(-1)
	errTooLarge = fault.New(fault.Limit, "a real number must lie between 2^-%d and 2^%[1]d in size, or be 0", maxExponent)
)

// Rational returns q to the given number of bits.
func Rational(q *big.Rat, bits int) Ball {
	return Rounded(Real(new(big.Float).SetPrec(uint(bits)).SetRat(q)))
}

// Rounded returns the ball of a number whose parts have just been rounded, or are exact.
func Rounded(z Number) Ball { return rounded(z, exact) }

// Computed returns a result that is right to its precision, but for the last few bits.
func Computed(z Number) Ball { return Ball{z, z.roundingError()} }

// rounded returns a ball round z, each part of which is the result of one operation.
func rounded(z Number, carried float64) Ball {
	if z.Re.Acc() == big.Exact && z.Im.Acc() == big.Exact {
		return Ball{z, carried}
	}
	return Ball{z, carried}.Widen(z.size() - float64(z.Re.Prec()))
}

// roundingError allows 8 units in the last place, which covers the few roundings of a complex product or quotient.
func (z Number) roundingError() float64 { return z.size() - float64(z.Re.Prec()) + 3 }

// size returns the logarithm to base 2 of |z|.
func (z Number) size() float64 { return logSum(2*log2(z.Re), 2*log2(z.Im)) / 2 }

func log2(x *big.Float) float64 {
	if x.Sign() == 0 {
		return math.Inf(-1)
	}
	var mantissa big.Float
	exponent := x.MantExp(&mantissa)
	m, _ := mantissa.Float64()
	return float64(exponent) + math.Log2(math.Abs(m))
}

// logSum returns log2(2^a + 2^b).
func logSum(a, b float64) float64 {
	if a == exact || b == exact {
		return max(a, b)
	}
	return max(a, b) + math.Log2(1+math.Exp2(-math.Abs(a-b)))
}

// Widen adds 2^e to the error.
func (a Ball) Widen(e float64) Ball { return Ball{a.Mid, logSum(a.Error, e)} }

// Reaching widens the ball by the distance from its centre to z.
func (a Ball) Reaching(z Number) Ball { return a.Widen(a.Mid.Sub(z).size()) }

// Round changes the precision, and refuses a number that is too large or too small.
func (a Ball) Round(bits int) (Ball, error) {
	for _, size := range []float64{a.Mid.size(), max(a.Mid.size(), a.Error)} {
		if size != exact && math.Abs(size) > maxExponent {
			return a, errTooLarge
		}
	}
	return a.withBits(bits), nil
}

func (a Ball) withBits(bits int) Ball {
	part := func(x *big.Float) *big.Float { return new(big.Float).SetPrec(uint(bits)).Set(x) }
	return rounded(Number{part(a.Mid.Re), part(a.Mid.Im)}, a.Error)
}

func (a Ball) bits() int { return int(a.Mid.Re.Prec()) }

// Complex returns re + im*i for two real balls.
func Complex(re, im Ball) Ball { return Ball{Number{re.Mid.Re, im.Mid.Re}, logSum(re.Error, im.Error)} }

// Re returns the real part.
func (a Ball) Re() Ball { return Ball{Real(a.Mid.Re), a.Error} }

// Im returns the imaginary part, which is exactly 0 for a real ball.
func (a Ball) Im() Ball {
	if a.Mid.IsReal() {
		return Rational(new(big.Rat), a.bits())
	}
	return Ball{Real(a.Mid.Im), a.Error}
}

// MayBeZero reports whether 0 lies in the ball.
func (a Ball) MayBeZero() bool { return a.Mid.size() <= a.Error }

// Sign returns the sign of a real ball, which is 0 if the ball holds 0.
func (a Ball) Sign() int {
	if a.MayBeZero() {
		return 0
	}
	return a.Mid.Re.Sign()
}

// Agrees reports whether two balls meet, or their centres agree to the given number of bits.
func (a Ball) Agrees(b Ball, bits int) bool {
	return a.Sub(b).Widen(min(a.Mid.size(), b.Mid.size()) - float64(bits)).MayBeZero()
}

func (a Ball) Neg() Ball       { return Ball{Real(new(big.Float)).Sub(a.Mid), a.Error} }
func (a Ball) Add(b Ball) Ball { return rounded(a.Mid.Add(b.Mid), logSum(a.Error, b.Error)) }
func (a Ball) Sub(b Ball) Ball { return a.Add(b.Neg()) }

// Mul returns a*b. With errors r and s, that of the product is at most |a| s + |b| r + r s.
func (a Ball) Mul(b Ball) Ball {
	carried := logSum(a.Mid.size()+b.Error, logSum(b.Mid.size(), b.Error)+a.Error)
	if b.Mid.IsReal() {
		return rounded(a.Mid.Scale(b.Mid.Re), carried)
	}
	return Computed(a.Mid.Mul(b.Mid)).Widen(carried)
}

// Quo returns a/b. With errors r and s, that of the quotient is at most (r + |a/b| s) / (|b| - s).
func (a Ball) Quo(b Ball) (Ball, error) {
	if b.MayBeZero() {
		return a, b.zeroError("division by zero")
	}
	carried := logSum(a.Error, a.Mid.size()-b.Mid.size()+b.Error) - b.leastSize()
	if b.Mid.IsReal() {
		return rounded(a.Mid.Over(b.Mid.Re), carried), nil
	}
	return Computed(a.Mid.Quo(b.Mid)).Widen(carried), nil
}

// leastSize returns the logarithm to base 2 of the distance from 0 to the ball.
func (a Ball) leastSize() float64 {
	size := a.Mid.size()
	return size + math.Log2(1-math.Exp2(a.Error-size))
}

// zeroError refuses an argument that may be 0.
func (a Ball) zeroError(message string) error {
	if a.Error != exact {
		message += fmt.Sprintf(": %s cannot be told from 0 with the digits that it holds", a.Text(1))
	}
	return fault.New(fault.Value, "%s", message)
}
