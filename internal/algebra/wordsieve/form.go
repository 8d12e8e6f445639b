package wordsieve

import (
	"math"
	"math/big"

	"desc/internal/algebra/word"
)

// Form is a binary form in powers of s and t, most often in s and t themselves. The zero value is 0.
type Form struct {
	coeffs         []int // that of the highest power of s comes first
	sPower, tPower int
}

// NewForm returns the form in s and t with these coefficients, that of s^d first.
func NewForm(coeffs ...int) Form { return Form{coeffs, 1, 1} }

// In returns f(s^i, t^j).
func (f Form) In(i, j int) Form { return Form{f.coeffs, i, j} }

// Degree returns the highest power of s that can occur.
func (f Form) Degree() int { return max(0, len(f.coeffs)-1) * f.sPower }

func power(x, n int) int {
	if n <= 1 {
		return x
	}
	return x * power(x, n-1)
}

// At returns the value, modulo 2^64 if it does not fit in a word.
func (f Form) At(s, t int) int {
	s, t = power(s, f.sPower), power(t, f.tPower)
	value, ofT := 0, 1
	for _, c := range f.coeffs {
		value, ofT = value*s+c*ofT, ofT*t
	}
	return value
}

// Big returns the value, whatever its size.
func (f Form) Big(s, t int) *big.Int {
	if f.Bound(max(s, -s, t, -t)) < 1<<62 {
		return big.NewInt(int64(f.At(s, t)))
	}
	x, y := big.NewInt(int64(s)), big.NewInt(int64(t))
	if f.sPower > 1 || f.tPower > 1 {
		x.Exp(x, big.NewInt(int64(f.sPower)), nil)
		y.Exp(y, big.NewInt(int64(f.tPower)), nil)
	}
	value, ofT, term := new(big.Int), big.NewInt(1), new(big.Int)
	for _, c := range f.coeffs {
		value.Add(value.Mul(value, x), term.Mul(term.SetInt64(int64(c)), ofT))
		ofT.Mul(ofT, y)
	}
	return value
}

// Mod returns the value modulo m, which is above 1 and below 2^31.
func (f Form) Mod(s, t int, m uint64) uint64 {
	x, y := word.PowMod(word.Residue(s, m), uint64(f.sPower), m), word.PowMod(word.Residue(t, m), uint64(f.tPower), m)
	value, ofT := uint64(0), uint64(1)
	for _, c := range f.coeffs {
		value, ofT = (value*x+word.Residue(c, m)*ofT)%m, ofT*y%m
	}
	return value
}

// Vanishes reports whether the value is 0.
func (f Form) Vanishes(s, t int) bool { return f.At(s, t) == 0 && f.Big(s, t).Sign() == 0 }

// Bound returns a bound on the values with |s| and |t| at most size.
func (f Form) Bound(size int) float64 {
	x, y := math.Pow(float64(size), float64(f.sPower)), math.Pow(float64(size), float64(f.tPower))
	bound, ofT := 0.0, 1.0
	for _, c := range f.coeffs {
		bound, ofT = bound*x+math.Abs(float64(c))*ofT, ofT*y
	}
	return bound
}
