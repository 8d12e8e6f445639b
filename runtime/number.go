package runtime

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"

	"desc/internal/base/fault"
)

// Each rational number has exactly one representation: Int if it is an integer that fits,
// bigInt if it is any other integer, and ratio otherwise.

// Int is an integer that fits in a machine word. NewInt makes integers of any size.
type Int int64

type bigInt big.Int
type ratio big.Rat

// Type returns "integer".
func (Int) Type() string     { return "integer" }
func (*bigInt) Type() string { return "integer" }
func (*ratio) Type() string  { return "rational" }

func (n Int) String() string     { return strconv.FormatInt(int64(n), 10) }
func (n *bigInt) String() string { return (*big.Int)(n).String() }
func (q *ratio) String() string  { return (*big.Rat)(q).String() }

// NewInt returns n as a value. It keeps n, which must not change afterwards.
func NewInt(n *big.Int) Value {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	return (*bigInt)(n)
}

// NewRat returns q as a value, an integer if it is one. It keeps q, which must not change afterwards.
func NewRat(q *big.Rat) Value {
	if q.IsInt() {
		return NewInt(q.Num())
	}
	return (*ratio)(q)
}

// AsInt returns v if it is an integer. The result must not be changed.
func AsInt(v Value) (*big.Int, bool) {
	switch v := v.(type) {
	case Int:
		return big.NewInt(int64(v)), true
	case *bigInt:
		return (*big.Int)(v), true
	}
	return nil, false
}

// AsRat returns v if it is an integer or a rational. The result must not be changed.
func AsRat(v Value) (*big.Rat, bool) {
	switch v := v.(type) {
	case Int:
		return new(big.Rat).SetInt64(int64(v)), true
	case *bigInt:
		return new(big.Rat).SetInt((*big.Int)(v)), true
	case *ratio:
		return (*big.Rat)(v), true
	}
	return nil, false
}

func isInteger(v Value) bool {
	switch v.(type) {
	case Int, *bigInt:
		return true
	}
	return false
}

func isNumber(v Value) bool {
	_, ok := v.(*ratio)
	return ok || isInteger(v)
}

// A wordOp works on machine words. It reports false if the result needs the general method.
type wordOp func(a, b Int) (Int, bool)

func (op Op) onWords() wordOp {
	switch op {
	case Add:
		return func(a, b Int) (Int, bool) { c := a + b; return c, (c > a) == (b > 0) }
	case Sub:
		return func(a, b Int) (Int, bool) { c := a - b; return c, (c < a) == (b > 0) }
	case Mul:
		return mulWords
	case FloorDiv:
		return floorDivWords
	case Mod:
		return modWords
	case Pow:
		return powWords
	}
	return func(a, b Int) (Int, bool) {
		if b <= 0 || a%b != 0 {
			return 0, false
		}
		return a / b, true
	}
}

func mulWords(a, b Int) (Int, bool) {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	return a * b, high == 0 && low <= math.MaxInt64
}

func floorDivWords(a, b Int) (Int, bool) {
	if b <= 0 {
		return 0, false
	}
	return a/b + (a%b)>>63, true
}

func modWords(a, b Int) (Int, bool) {
	if b <= 0 {
		return 0, false
	}
	r := a % b
	return r + b&(r>>63), true
}

func powWords(a, b Int) (Int, bool) {
	power, ok := Int(1), 0 <= b && b < 64
	for ; ok && b > 0; b-- {
		power, ok = mulWords(power, a)
	}
	return power, ok
}

func divisionByZero() error { return fault.New(fault.Value, "division by zero") }

// arithmetic computes x op y for two numbers.
func arithmetic(op Op, x, y Value) (Value, error) {
	if a, ok := x.(Int); ok {
		if b, ok := y.(Int); ok {
			if c, ok := op.onWords()(a, b); ok {
				return c, nil
			}
		}
	}
	if y == Int(0) && (op == Div || op == FloorDiv || op == Mod) {
		return nil, divisionByZero()
	}
	if op != Div && op != Pow && isInteger(x) && isInteger(y) {
		a, _ := AsInt(x)
		b, _ := AsInt(y)
		return integerArithmetic(op, a, b)
	}
	a, _ := AsRat(x)
	if op == Pow {
		return power(a, y)
	}
	b, _ := AsRat(y)
	return rationalArithmetic(op, a, b)
}

func integerArithmetic(op Op, a, b *big.Int) (Value, error) {
	c := new(big.Int)
	switch op {
	case Add:
		c.Add(a, b)
	case Sub:
		c.Sub(a, b)
	case Mul:
		if err := CheckBits(float64(a.BitLen() + b.BitLen())); err != nil {
			return nil, err
		}
		c.Mul(a, b)
	default:
		_, r := c.QuoRem(a, b, new(big.Int))
		if r.Sign()*b.Sign() < 0 { // truncation rounded up
			c.Sub(c, big.NewInt(1))
			r.Add(r, b)
		}
		if op == Mod {
			c = r
		}
	}
	return NewInt(c), nil
}

func height(q *big.Rat) int { return max(q.Num().BitLen(), q.Denom().BitLen()) }

func rationalArithmetic(op Op, a, b *big.Rat) (Value, error) {
	if err := CheckBits(float64(height(a) + height(b))); err != nil {
		return nil, err
	}
	c := new(big.Rat)
	switch op {
	case Add:
		c.Add(a, b)
	case Sub:
		c.Sub(a, b)
	case Mul:
		c.Mul(a, b)
	case Div:
		c.Quo(a, b)
	default:
		c.Quo(a, b)
		c.SetInt(new(big.Int).Div(c.Num(), c.Denom())) // Euclidean, so the floor: the denominator is positive
		if op == Mod {
			c.Sub(a, c.Mul(c, b))
		}
	}
	return NewRat(c), nil
}

func power(a *big.Rat, exponent Value) (Value, error) {
	n, ok := AsInt(exponent)
	if !ok {
		return nil, fault.New(fault.Value, "the exponent must be an integer, not %s%s", brief(exponent), rootHint(exponent))
	}
	if n.Sign() < 0 {
		if a.Sign() == 0 {
			return nil, divisionByZero()
		}
		a, n = new(big.Rat).Inv(a), new(big.Int).Neg(n)
	}
	if height(a) > 1 {
		times, _ := n.Float64()
		if err := CheckBits(times * max(log2(a.Num()), log2(a.Denom()))); err != nil {
			return nil, err
		}
	} else if n.Sign() > 0 { // a is 0, 1 or -1, so only the parity counts
		n = big.NewInt(int64(2 - n.Bit(0)))
	}
	// Powers of coprime integers are coprime: setting the parts in place saves a costly gcd.
	c := new(big.Rat).Set(a)
	c.Num().Exp(a.Num(), n, nil)
	c.Denom().Exp(a.Denom(), n, nil)
	return NewRat(c), nil
}

func log2(n *big.Int) float64 {
	if !n.IsInt64() {
		return float64(n.BitLen())
	}
	return math.Log2(math.Abs(float64(n.Int64())))
}

func compareNumbers(x, y Value) int {
	if a, ok := x.(Int); ok {
		if b, ok := y.(Int); ok {
			return cmp.Compare(a, b)
		}
	}
	if isInteger(x) && isInteger(y) {
		a, _ := AsInt(x)
		b, _ := AsInt(y)
		return a.Cmp(b)
	}
	a, _ := AsRat(x)
	b, _ := AsRat(y)
	return a.Cmp(b)
}

// rootHint says how to take a power whose exponent is a fraction.
func rootHint(exponent Value) string {
	if exponent.String() == "1/2" {
		return "; sqrt(a) is a real number, root(a) is exact, and isqrt(n) rounds down"
	}
	return "; real(a)^e is a real number, and root(a, n) is exact"
}
