package word

import (
	"math"
	"math/bits"
)

// A Divisor reduces numbers modulo M by two multiplications, which is several times faster than division.
// The low word of n*reciprocal is the fractional part of n/M, with an error below 1/M while n*M < 2^64.
type Divisor struct {
	M          int
	reciprocal uint64 // 2^64/M, rounded up
}

// NewDivisor prepares to divide by a positive m.
func NewDivisor(m int) Divisor { return Divisor{m, math.MaxUint64/uint64(m) + 1} }

// Reduce returns n modulo M, for 0 <= n < 2^64/M.
func (d *Divisor) Reduce(n int) int {
	r, _ := bits.Mul64(d.reciprocal*uint64(n), uint64(d.M))
	return int(r)
}
