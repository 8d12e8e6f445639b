package zz

import (
	"slices"

	"desc/internal/algebra/word"
)

// Eval returns the value of a polynomial, constant term first.
func Eval(f []Int, x Int) (value Int) {
	const long = 64 // from here on, halving keeps the factors of each product balanced
	if half := len(f) / 2; len(f) >= long && len(f)*x.BitLen() > 64*long {
		return Eval(f[half:], x).Mul(x.Pow(half)).Add(Eval(f[:half], x))
	}
	for ; len(f) > 0 && value.large == nil; f = f[:len(f)-1] {
		value = value.Mul(x).Add(f[len(f)-1])
	}
	if len(f) == 0 {
		return value
	}
	// While powers of x are small, a run of terms takes one Sum.
	powers := append(make([]Int, 0, 32), one, x)
	for len(powers) < cap(powers) && powers[len(powers)-1].BitLen()+x.BitLen() <= smallBits {
		powers = append(powers, powers[len(powers)-1].Mul(x))
	}
	var sum Sum
	for len(f) > 0 {
		run := min(len(f), len(powers)-1)
		for i, c := range f[len(f)-run:] {
			sum.Add(c, powers[i])
		}
		sum.Add(value, powers[run])
		value, f = sum.Take(), f[:len(f)-run]
	}
	return value
}

// Roots returns the distinct rational roots of a polynomial with a nonzero leading coefficient, in no order.
// It reports false if it found no prime modulo which all the roots are simple, as when a root is repeated.
func Roots(f []Int) (roots []Rat, ok bool) {
	switch {
	case len(f) == 1:
		return nil, true
	case f[0].IsZero():
		if roots, ok = Roots(f[1:]); !f[1].IsZero() {
			roots = append(roots, Rat{})
		}
		return roots, ok
	case len(f) == 2:
		return []Rat{f[0].Neg().Over(f[1])}, true
	case len(f) == 3:
		return quadraticRoots(f), true
	}
	for p := 7; p < 100; p += 2 {
		if !word.IsPrime(uint64(p)) || f[len(f)-1].Residue(p) == 0 {
			continue
		}
		var room [4]int
		if residues, simple := rootsModulo(room[:0], f, p); simple {
			for _, r := range residues {
				if root, found := liftRoot(f, r, p); found {
					roots = append(roots, root)
				}
			}
			return roots, true
		}
	}
	return nil, false
}

func quadraticRoots(f []Int) []Rat {
	s, isSquare := f[1].Mul(f[1]).Sub(f[0].Mul(f[2]).Times(4)).SquareRoot()
	if !isSquare {
		return nil
	}
	roots := []Rat{s.Sub(f[1]).Over(f[2].Times(2))}
	if !s.IsZero() {
		roots = append(roots, s.Add(f[1]).Over(f[2].Times(-2)))
	}
	return roots
}

// rootsModulo appends the roots modulo a small prime, and reports whether all are simple.
func rootsModulo(roots []int, f []Int, p int) ([]int, bool) {
	residues, divisor := make([]int, 0, 16), word.NewDivisor(p)
	for _, c := range slices.Backward(f) {
		residues = append(residues, c.Residue(p))
	}
	for x := range p {
		value, slope := 0, 0
		for _, c := range residues {
			value, slope = divisor.Reduce(value*x+c), divisor.Reduce(slope*x+value)
		}
		if value == 0 && slope == 0 {
			return nil, false
		} else if value == 0 {
			roots = append(roots, x)
		}
	}
	return roots, true
}

// liftRoot returns the rational root that is r modulo p, if there is one. Its product with the leading
// coefficient is an integer, and Newton's method gives that modulo a power of p above twice Fujiwara's bound.
func liftRoot(f []Int, r, p int) (Rat, bool) {
	n, lead, bits := len(f)-1, f[len(f)-1], 0
	for i, c := range f[:n] {
		bits = max(bits, (c.BitLen()-lead.BitLen())/(n-i)+2)
	}
	root, modulus := Of(r), Of(p)
	for modulus.BitLen() < bits+lead.BitLen()+2 {
		modulus = modulus.Mul(modulus)
		var value, slope Int
		for _, c := range slices.Backward(f) {
			value, slope = value.MulMod(root, modulus).Add(c).Mod(modulus), slope.MulMod(root, modulus).Add(value).Mod(modulus)
		}
		inverse, _ := slope.InverseMod(modulus)
		root = root.Sub(value.MulMod(inverse, modulus)).Mod(modulus)
	}
	half := modulus.Shift(-1)
	x := root.Mul(lead).Add(half).Mod(modulus).Sub(half).Over(lead)
	// Divide f by the linear factor, from the top. By Gauss's lemma every step is exact if x is a root.
	var carry Int
	for _, c := range slices.Backward(f[1:]) {
		quotient, rest := c.Add(carry).DivMod(x.Den())
		if !rest.IsZero() {
			return x, false
		}
		carry = quotient.Mul(x.Num())
	}
	// A candidate that is not r modulo p can be another root, which its own residue will give.
	return x, f[0].Add(carry).IsZero() && x.Num().Sub(x.Den().Times(r)).Residue(p) == 0
}
