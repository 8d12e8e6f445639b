package plot

import (
	"math/big"

	"desc/internal/algebra/nf"
)

// interval is an interval of the real line.
type interval struct{ low, high nf.Elem }

func (b interval) width() nf.Elem { return b.high.Sub(b.low) }

// at returns low + t (high - low).
func (b interval) at(t float64) nf.Elem {
	return b.low.Add(b.width().Mul(nf.Rat(new(big.Rat).SetFloat64(t))))
}

// position is the inverse of at.
func (b interval) position(x nf.Elem) float64 {
	t, _ := x.Sub(b.low).Div(b.width()).Rat().Float64()
	return t
}

func (b interval) including(x nf.Elem) interval {
	if x.Sub(b.low).Sign() < 0 {
		b.low = x
	}
	if x.Sub(b.high).Sign() > 0 {
		b.high = x
	}
	return b
}

// widened adds a fraction of the width at each end.
func (b interval) widened(before, after float64) interval {
	return interval{b.at(-before), b.at(1 + after)}
}
