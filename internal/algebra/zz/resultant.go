package zz

import "slices"

// Resultant returns the resultant of polynomials with nonzero leading coefficients, where g is the shorter.
// It follows the subresultant sequence of Collins and Brown, whose divisions are all exact.
func Resultant(f, g []Int) Int {
	f, g = slices.Clone(f), slices.Clone(g)
	sign, lead, h := 1, one, one
	for len(g) > 1 {
		if len(f)%2 == 0 && len(g)%2 == 0 {
			sign = -sign
		}
		drop := len(f) - len(g)
		if f, g = g, pseudoRemainder(f, g); len(g) == 0 {
			return Int{}
		}
		divisor := lead.Mul(h.Pow(drop))
		for i, c := range g {
			g[i] = c.Exact(divisor)
		}
		lead = f[len(f)-1]
		h = lead.Pow(drop).Exact(h.Pow(drop - 1))
	}
	return g[0].Pow(len(f) - 1).Exact(h.Pow(len(f) - 2)).Times(sign)
}

// pseudoRemainder returns f modulo g, times the power of the leading coefficient of g that keeps it integral.
// It uses up f.
func pseudoRemainder(f, g []Int) []Int {
	var sum Sum
	for n := len(g) - 1; len(f) > n; f = f[:len(f)-1] {
		top, shift := f[len(f)-1].Neg(), len(f)-len(g)
		for i, c := range f[:len(f)-1] {
			if sum.Add(c, g[n]); i >= shift {
				sum.Add(top, g[i-shift])
			}
			f[i] = sum.Take()
		}
	}
	for len(f) > 0 && f[len(f)-1].IsZero() {
		f = f[:len(f)-1]
	}
	return f
}
