package arith

import "math/big"

// Shift returns f(x + r), for an integer polynomial with its constant term first.
func Shift(f []*big.Int, r *big.Int) []*big.Int {
	shifted, term := make([]*big.Int, len(f)), new(big.Int)
	for i, c := range f {
		shifted[i] = new(big.Int).Set(c)
	}
	for low := range f {
		for i := len(f) - 2; i >= low; i-- {
			shifted[i].Add(shifted[i], term.Mul(r, shifted[i+1]))
		}
	}
	return shifted
}

// Zoom writes f(px + r) as p^k g, for an f that the prime p does not divide, and a g that it does not either.
func Zoom(f []*big.Int, p, r *big.Int) (g []*big.Int, k int) {
	g, k = Shift(f, r), len(f)-1 // some coefficient is prime to p, and at worst it is the last
	quotient, rest := new(big.Int), new(big.Int)
	for i := 0; i < k; i++ {
		for e, c := i, g[i]; e < k; e, c = e+1, quotient {
			if quotient.QuoRem(c, p, rest); rest.Sign() != 0 {
				k = e
			}
		}
	}
	power := Int(1)
	for d := 1; d < len(g); d++ {
		power.Mul(power, p)
		if k+d < len(g) {
			g[k+d].Mul(g[k+d], power)
		}
		if k-d >= 0 {
			g[k-d].Quo(g[k-d], power)
		}
	}
	return g, k
}
