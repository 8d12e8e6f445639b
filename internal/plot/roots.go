package plot

import (
	"context"
	"math/big"

	"desc/internal/algebra/nf"
)

// bracket is the interval (low, high], which holds a root.
type bracket struct{ low, high nf.Elem }

func (b bracket) width() nf.Elem  { return b.high.Sub(b.low) }
func (b bracket) middle() nf.Elem { return b.low.Add(b.high).Over(2) }

// at returns low + t (high - low).
func (b bracket) at(t float64) nf.Elem {
	return b.low.Add(b.width().Mul(nf.Rat(new(big.Rat).SetFloat64(t))))
}

// position is the inverse of at.
func (b bracket) position(x nf.Elem) float64 {
	t, _ := x.Sub(b.low).Div(b.width()).Rat().Float64()
	return t
}

func (b bracket) including(x nf.Elem) bracket {
	if x.Sub(b.low).Sign() < 0 {
		b.low = x
	}
	if x.Sub(b.high).Sign() > 0 {
		b.high = x
	}
	return b
}

// widened adds a fraction of the width at each end.
func (b bracket) widened(before, after float64) bracket {
	return bracket{b.at(-before), b.at(1 + after)}
}

// sturm is the Sturm sequence of a squarefree polynomial, scaled to have integer coefficients.
type sturm [][]*big.Int

func newSturm(f nf.Poly) (s sturm) {
	for g := f.Derivative(); f.Degree() >= 0; {
		den := nf.Big(nf.Denominator(f...))
		s = append(s, nf.Each(f, func(c nf.Elem) *big.Int { return c.Mul(den).Num() }))
		if g.Degree() < 0 {
			break
		}
		_, rest := f.DivMod(g)
		f, g = g, rest.Scale(nf.Int(-1))
	}
	return s
}

// changes counts the changes of sign at num/den, which is an infinity if den is 0. The count drops by one at each root.
func (s sturm) changes(num, den *big.Int) (n int) {
	var value, power, term big.Int
	last := 0
	for _, f := range s {
		value.SetInt64(0)
		power.SetInt64(1)
		for i := len(f) - 1; i >= 0; i-- {
			value.Add(value.Mul(&value, num), term.Mul(f[i], &power))
			power.Mul(&power, den)
		}
		if sign := value.Sign(); sign != 0 {
			if sign == -last {
				n++
			}
			last = sign
		}
	}
	return n
}

func (s sturm) at(x nf.Elem) int { return s.changes(x.Num(), x.Den()) }

// roots brackets the roots in b, in increasing order, by halving it at least steps times. With separate it
// goes on until each bracket is that much smaller than the gap before it, however close the roots are.
func (s sturm) roots(ctx context.Context, b bracket, steps int, separate bool) (found []bracket) {
	var search func(b bracket, left, right, steps int, alone bool)
	search = func(b bracket, left, right, remaining int, alone bool) {
		switch count := left - right; {
		case count == 0 || ctx.Err() != nil:
			return
		case remaining == 0:
			for range count {
				found = append(found, b)
			}
			return
		}
		middle := b.middle()
		between := s.at(middle)
		if alone || !separate {
			remaining--
		}
		search(bracket{b.low, middle}, left, between, remaining, alone)
		search(bracket{middle, b.high}, between, right, remaining, alone || left == between && between-right == 1)
	}
	search(b, s.at(b.low), s.at(b.high), steps, false)
	return found
}

// rootScale returns the mean of the complex roots of f, and a radius r with all of them within 2r of it
// and some not much nearer than r (Fujiwara's bound).
func rootScale(f nf.Poly) (centre, radius nf.Elem) {
	n := f.Degree()
	if n < 1 {
		return nf.Int(0), nf.Int(1)
	}
	centre = f[n-1].Div(f[n]).Over(n).Neg()
	exponent, seen := 0, false
	for i, c := range f.Compose(nf.Poly{centre, nf.Int(1)}).Monic()[:n] {
		if e := ceilDiv(c.Num().BitLen()-c.Den().BitLen()+1, n-i); !c.IsZero() && (!seen || e > exponent) {
			exponent, seen = e, true
		}
	}
	return centre, nf.Int(2).Pow(exponent)
}

func ceilDiv(a, b int) int {
	if a > 0 {
		a += b - 1
	}
	return a / b
}
