package runtime

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
)

// Each rational number has exactly one representation: Int if it is an integer that fits,
// bigInt if it is any other integer, and ratio otherwise.

// Int is an integer that fits in a machine word. NewInt makes integers of any size.
type Int int64

type bigInt big.Int
type ratio zz.Rat

// Type returns "integer".
func (Int) Type() string     { return "integer" }
func (*bigInt) Type() string { return "integer" }
func (*ratio) Type() string  { return "rational" }

func (n Int) String() string     { return strconv.FormatInt(int64(n), 10) }
func (n *bigInt) String() string { return arith.Decimal((*big.Int)(n)) }
func (q *ratio) String() string  { return zz.Rat(*q).String() }

// NewInt returns n as a value. It keeps n, which must not change afterwards.
func NewInt(n *big.Int) Value {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	return (*bigInt)(n)
}

// NewRat returns q as a value, an integer if it is one. It keeps q, which must not change afterwards.
func NewRat(q *big.Rat) Value { return NewNumber(zz.BigRat(q)) }

// NewNumber is NewRat without a conversion. It serves desc's own builtins, and is not for other programs.
func NewNumber(q zz.Rat) Value {
	if !q.IsInt() {
		return new(ratio(q))
	} else if n, small := q.Num().Small(); small {
		return Int(n)
	}
	return NewInt(q.Num().Big())
}

// AsNumber is AsRat without a conversion. It serves desc's own builtins, and is not for other programs.
func AsNumber(v Value) (zz.Rat, bool) {
	switch v := v.(type) {
	case Int:
		return zz.Of(int(v)).Rat(), true
	case *bigInt:
		return zz.Big((*big.Int)(v)).Rat(), true
	case *ratio:
		return zz.Rat(*v), true
	}
	return zz.Rat{}, false
}

// AsInt returns v if it is an integer. The result must not be changed.
func AsInt(v Value) (*big.Int, bool) {
	switch v := v.(type) {
	case Int:
		return arith.New(1).SetInt64(int64(v)), true
	case *bigInt:
		return (*big.Int)(v), true
	}
	return nil, false
}

// AsRat returns v if it is an integer or a rational. The result must not be changed.
func AsRat(v Value) (*big.Rat, bool) {
	if q, ok := AsNumber(v); ok {
		return q.Big(), true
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
	power, ok := Int(1), 0 <= b && b < 64 && int(b)*(bits.Len64(uint64(max(a, -a)))-1) < 64
	for ; ok && b > 0; b-- {
		power, ok = mulWords(power, a)
	}
	return power, ok
}

func divisionByZero() error { return fault.New(fault.Value, "division by zero") }

// fractionModulo refuses x % y, which means a residue in some systems and a real remainder in others.
func fractionModulo(x, y Value) error {
	a, m := brief(x), brief(y)
	if !isInteger(y) {
		return fault.New(fault.Type, "%% takes integers; write %s - (%s)*((%[1]s) // (%[2]s)) for the remainder", a, m)
	}
	return fault.New(fault.Type, "%% takes integers; write powmod(%s, 1, %s) for the residue, "+
		"or %[1]s - %[2]s*((%[1]s) // %[2]s) for the remainder", a, m)
}

// arithmetic computes x op y for two numbers.
func arithmetic(op Op, x, y Value) (Value, error) {
	if a, ok := x.(Int); ok {
		if b, ok := y.(Int); ok {
			if c, ok := op.onWords()(a, b); ok {
				return c, nil
			} else if op == Div && b != 0 {
				return NewNumber(zz.Of(int(a)).Over(zz.Of(int(b)))), nil
			}
		}
	}
	if y == Int(0) && (op == Div || op == FloorDiv || op == Mod) {
		return nil, divisionByZero()
	}
	if op == Mod && (!isInteger(x) || !isInteger(y)) {
		return nil, fractionModulo(x, y)
	}
	a, _ := AsNumber(x)
	if op == Pow {
		return power(a, y)
	}
	b, _ := AsNumber(y)
	c, err := op.OnNumbers(a, b)
	if err != nil {
		return nil, err
	}
	return NewNumber(c), nil
}

// OnNumbers returns a op b, for any operator but the power, and a divisor that is not 0. It serves desc's own
// builtins, and is not for other programs.
func (op Op) OnNumbers(a, b zz.Rat) (zz.Rat, error) {
	if op == Mul || op == Div || !a.IsInt() || !b.IsInt() {
		if err := CheckBits(float64(a.BitLen() + b.BitLen())); err != nil {
			return a, err
		}
	}
	return op.unlimited(a, b), nil
}

func (op Op) unlimited(a, b zz.Rat) zz.Rat {
	switch op {
	case Add:
		return a.Add(b)
	case Sub:
		return a.Sub(b)
	case Mul:
		return a.Mul(b)
	case Div:
		return a.Div(b)
	}
	quotient, remainder := a.Num().Mul(b.Den()).DivMod(b.Num().Mul(a.Den()))
	if op == FloorDiv {
		return quotient.Rat()
	}
	return remainder.Rat()
}

func power(a zz.Rat, exponent Value) (Value, error) {
	e, ok := AsNumber(exponent)
	if !ok || !e.IsInt() {
		return nil, fault.New(fault.Value, "the exponent must be an integer, not %s%s", brief(exponent), rootHint(exponent))
	}
	n := e.Num()
	if n.Sign() < 0 {
		if a.IsZero() {
			return nil, divisionByZero()
		}
		a, n = a.Inv(), n.Neg()
	}
	if a.BitLen() == 1 && n.Sign() > 0 { // a is 0, 1 or -1, so only the parity counts
		n = zz.Of(2 - n.Residue(2))
	} else if n.BitLen() > 12 || a.BitLen() > 1<<12 {
		if err := CheckBits(n.Float() * max(log2(a.Num()), log2(a.Den()))); err != nil {
			return nil, err
		}
	}
	times, _ := n.Small()
	return NewNumber(a.Pow(times)), nil
}

func log2(n zz.Int) float64 {
	if n.BitLen() > 63 {
		return float64(n.BitLen())
	}
	return math.Log2(math.Abs(n.Float()))
}

func compareNumbers(x, y Value) int {
	if a, ok := x.(Int); ok {
		if b, ok := y.(Int); ok {
			return cmp.Compare(a, b)
		}
	}
	a, _ := AsNumber(x)
	b, _ := AsNumber(y)
	return a.Cmp(b)
}

// rootHint says how to take a power whose exponent is a fraction.
func rootHint(exponent Value) string {
	if exponent.String() == "1/2" {
		return "; sqrt(a) is a real number, root(a) is exact, and isqrt(n) rounds down"
	}
	return "; real(a)^e is a real number, and root(a, n) is exact"
}
