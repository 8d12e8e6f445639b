package plot

import (
	"math/big"

	"desc/internal/algebra/nf"
)

// bracket is an interval of the real line.
type bracket struct{ low, high nf.Elem }

func (b bracket) width() nf.Elem { return b.high.Sub(b.low) }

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
