package mp

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Digits returns how many significant digits the ball holds, up to most. The error is at most half a unit
// in the last of them, so that the rounded centre is right to within one unit.
func (a Ball) Digits(most int) int {
	if a.Error == exact {
		return most
	}
	held := math.Floor(a.Mid.size()/math.Log2(10)) + 1 - math.Ceil((a.Error+1)/math.Log2(10))
	return int(max(0, min(held, float64(most))))
}

// Text writes a real ball to the digits that it holds, up to most. One that holds none is written as
// 0e-30, which means that its size is below 10^-30.
func (a Ball) Text(most int) string {
	digits := a.Digits(most)
	switch {
	case digits == 0:
		return fmt.Sprintf("0e%d", int(math.Ceil(logSum(a.Mid.size(), a.Error)/math.Log2(10))))
	case a.Mid.Re.Sign() == 0:
		return "0.0"
	}
	// Writing 2^n in decimal takes a time quadratic in n, so a large power of 10 is divided out first.
	x, shift := a.Mid.Re, 0
	if size := int(a.Mid.size() / math.Log2(10)); max(size, -size) >= 1000 {
		scale, _ := Rational(big.NewRat(10, 1), a.bits()+32).power(-size) // a power of 10 is far from 0
		x, shift = Times(x, scale.Mid.Re), size
	}
	mantissa, tail, _ := strings.Cut(x.Text('e', digits-1), "e")
	exponent, _ := strconv.Atoi(tail)
	if exponent += shift; -5 < exponent && exponent < digits-1 && shift == 0 {
		return x.Text('f', digits-1-exponent)
	}
	return mantissa + "e" + strconv.Itoa(exponent)
}
