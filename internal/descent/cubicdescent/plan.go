package cubicdescent

import "math"

// A plan holds the parameters of the sieve with large primes, as logarithms to base 2, and what to expect of it.
type plan struct {
	digits                      float64
	base, large, cofactor, area float64
	seconds                     float64 // on one core
}

// plans were tuned on record curves up to 141 digits. A field between two of them gets a mixture.
var plans = []plan{
	{40, 13, 15, 15, 13, -6},
	{60, 15, 17.5, 17.5, 15, -2.5},
	{72, 15.6, 19, 19, 17, -1},
	{82, 16.4, 20, 37, 18, 0.8},
	{100, 17.6, 22, 43, 19.4, 3.4},
	{111, 18.3, 23, 45, 20, 5.2},
	{120, 19, 24, 47, 20.4, 6.8},
	{141, 21, 26, 51, 21.4, 10.8},
	{MaxDigits, 23, 29, 57, 24, 17.5},
}

func (k *Field) plan() plan {
	digits, i := max(k.logDisc/math.Ln10, plans[0].digits), 1
	for i+1 < len(plans) && plans[i].digits < digits {
		i++
	}
	p, q := plans[i-1], plans[i]
	mix := func(x, y float64) float64 { return x + (y-x)*(digits-p.digits)/(q.digits-p.digits) }
	return plan{digits, mix(p.base, q.base), mix(p.large, q.large), mix(p.cofactor, q.cofactor), mix(p.area, q.area), mix(p.seconds, q.seconds)}
}

// wantedRows is about the number of rows that it takes, which is a share of the number of large primes.
func (p plan) wantedRows() int { return int(0.36 * math.Exp2(p.large) / (p.large*math.Ln2 - 1)) }

// smallDigits is the size up to which a Group is the quickest way to the dimension.
const smallDigits = 56

// IsSmall reports whether Dimension comes from the Group.
func (k *Field) IsSmall() bool { return k.Digits() <= smallDigits }

// Seconds predicts the time of Dimension on one core.
func (k *Field) Seconds() float64 {
	switch _, known := k.bound.Kept(); {
	case known:
		return 0
	case k.IsSmall():
		return k.GroupSeconds()
	case k.Digits() > MaxDigits:
		return math.Inf(1)
	}
	return math.Exp2(k.plan().seconds)
}

// GroupSeconds predicts the time of Group.
func (k *Field) GroupSeconds() float64 {
	if k.Digits() > MaxGroupDigits {
		return math.Inf(1)
	}
	return 2e-5 * math.Exp(0.05*k.logSize+2*min(1, k.logSize/60)+max(0, k.logSize-130)/40)
}

// ClassesSeconds predicts the time of Group, and of making so many of its classes small.
func (k *Field) ClassesSeconds(n int) float64 {
	return k.GroupSeconds() + float64(n)*(2e-4+2e-4*math.Pow(k.logSize/30, 5))
}

// CertifySeconds predicts the time of Group.Certify, which is a little for each prime up to classBound.
func (k *Field) CertifySeconds() float64 {
	if k.Digits() > MaxProofDigits || k.Partial {
		return math.Inf(1)
	}
	return 6e-7 * k.classBound() / max(1, k.logDisc/2-2)
}
