package squaresieve

import (
	"cmp"
	"math"
	"math/big"
	"slices"
)

// An interval is a range of the ratio x/z. Its ends may be infinite.
type interval struct{ low, high float64 }

// intervals are disjoint and in order.
type intervals []interval

// A run is the integers x from low to high.
type run struct{ low, high int }

// runs appends the x of one row that lie in the intervals, with a margin for rounding.
func (list intervals) runs(runs []run, z int, within run) []run {
	for _, v := range list {
		low, high := max(v.low*float64(z)-2, float64(within.low)), min(v.high*float64(z)+2, float64(within.high))
		if low > high {
			continue
		}
		// A gap of less than a block costs more to skip than to sieve.
		if n := len(runs); n > 0 && int(low) < runs[n-1].high+blockBits {
			runs[n-1].high = int(high)
		} else {
			runs = append(runs, run{int(low), int(high)})
		}
	}
	return runs
}

// whereNotNegative returns intervals outside which F(x/z, 1) is negative.
//
// It needs no roots. On an interval a polynomial is a weighted mean of its Bernstein coefficients, so it is
// negative if they all are. Halving an interval only takes means of them, so rounding errors stay tiny, and
// whatever is in doubt is kept. The box is scaled to a square, whose top and sides are the four first intervals.
func whereNotNegative(f Form, box Box) intervals {
	g, n := f.scaled(box), len(f)-1
	slope := float64(box.X) / float64(box.Z)
	var list intervals
	for _, sign := range []float64{1, -1} {
		// On the top, the ratio is sign*slope*t for t from 0 to 1. On the side, it is sign*slope/t.
		top, side := make([]float64, n+1), make([]float64, n+1)
		for i, c := range g {
			top[i] = c * math.Pow(sign, float64(i))
			side[n-i] = top[i]
		}
		keep := func(a, b float64) { list = append(list, interval{min(a, b), max(a, b)}) }
		bisect(bernstein(top), 0, 1, func(a, b float64) { keep(sign*slope*a, sign*slope*b) })
		bisect(bernstein(side), 0, 1, func(a, b float64) { keep(sign*slope/a, sign*slope/b) })
	}
	slices.SortFunc(list, func(a, b interval) int { return cmp.Compare(a.low, b.low) })
	var merged intervals
	for _, v := range list {
		if last := len(merged) - 1; last >= 0 && v.low <= merged[last].high {
			merged[last].high = v.high
		} else {
			merged = append(merged, v)
		}
	}
	return merged
}

// scaled returns the coefficients of F(Xx, Zz), divided by a power of 2 that brings the largest just below 1.
func (f Form) scaled(box Box) []float64 {
	mantissas, exponents, top := make([]float64, len(f)), make([]int, len(f)), math.MinInt32
	x, z := big.NewFloat(float64(box.X)), big.NewFloat(float64(box.Z))
	for i, c := range f {
		term := new(big.Float).SetPrec(64).SetInt(c)
		for range i {
			term.Quo(term.Mul(term, x), z)
		}
		if exponents[i] = term.MantExp(term); c.Sign() != 0 {
			top = max(top, exponents[i])
		}
		mantissas[i], _ = term.Float64()
	}
	for i, m := range mantissas {
		mantissas[i] = math.Ldexp(m, exponents[i]-top)
	}
	return mantissas
}

// bernstein rewrites a polynomial of degree n in the basis C(n, k) t^k (1 - t)^(n-k).
func bernstein(coeffs []float64) []float64 {
	n, b := len(coeffs)-1, make([]float64, len(coeffs))
	for k := range b {
		weight := 1.0 // C(k, i)/C(n, i)
		for i := 0; i <= k; i++ {
			b[k] += weight * coeffs[i]
			weight *= float64(k-i) / float64(max(n-i, 1))
		}
	}
	return b
}

// Bernstein coefficients are at most n + 1 in size, and a halving adds an error of at most n rounding units
// to each. After 24 halvings that is still far below the doubt.
const (
	narrowest = 0x1p-24
	doubt     = 1e-12
)

// bisect calls keep on pieces of [low, high] that cover where the polynomial is not negative.
func bisect(b []float64, low, high float64, keep func(low, high float64)) {
	switch {
	case slices.Max(b) < -doubt:
		return
	case slices.Min(b) > -2*doubt || high-low <= narrowest:
		keep(low, high)
		return
	}
	// De Casteljau's rule gives the coefficients on the two halves.
	left := make([]float64, len(b))
	for k := range b {
		left[k] = b[0]
		for i := range len(b) - 1 - k {
			b[i] = (b[i] + b[i+1]) / 2
		}
	}
	middle := (low + high) / 2
	bisect(left, low, middle, keep)
	bisect(b, middle, high, keep)
}
