package cohom

import (
	"context"
	"math"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/quadsieve"
)

// SelmerSeconds predicts the time of Selmer.
func (h *Group) SelmerSeconds() float64 {
	if h.OverQ() && h.Isogeny == nil {
		seconds := float64(len(h.Primes)) * h.QuarticSeconds()
		if h.Cubic != nil { // a curve with many bad primes may have many classes
			seconds += h.Cubic.ClassesSeconds(1 + len(h.Primes)/2)
		}
		return seconds
	}
	seconds := h.candidateSeconds()
	if h.Dual != nil {
		seconds += h.Dual.candidateSeconds()
	}
	return seconds
}

// LargestField returns the size of the field with the largest discriminant, here or in the dual group.
func (h *Group) LargestField() selmer.Size {
	size := selmer.SizeOf(h.Factors[len(h.Factors)-1].Order)
	if h.Dual != nil && h.Dual.Order.Disc().CmpAbs(h.Order.Disc()) > 0 {
		return selmer.SizeOf(h.Dual.Order)
	}
	return size
}

// QuarticSeconds predicts the time to follow one class of E[2] over Q through all the primes, as its quartic needs.
func (h *Group) QuarticSeconds() float64 { return QuarticSeconds(h.Curve(), len(h.Primes)) }

// QuarticSeconds is that prediction for a minimal model with so many bad primes.
func QuarticSeconds(e *ec.Curve, primes int) float64 {
	return 5e-4 + float64(primes)*1e-4*(1+math.Pow(float64(e.Disc.Bits())/800, 2))
}

// Digits returns the size of the discriminant of Cubic, or 0 if there is none.
func (h *Group) Digits() int {
	if h.Cubic == nil {
		return 0
	}
	return h.Cubic.Digits()
}

// candidateSeconds makes the choices that candidates does.
func (h *Group) candidateSeconds() float64 {
	switch size := selmer.SizeOf(h.Order); {
	case !h.OverQ(): // the second term is for the local images, and was fitted in the degrees 9 to 15
		return h.Algebra().UnitsSeconds() + 0.008*math.Pow(float64(max(0, h.LargestField().Degree-6)), 2)
	case h.sieves():
		return quadsieve.Seconds(size.Digits)
	case size.Degree > 1:
		return size.ClassGroupSeconds()
	}
	return 0
}

// LeastSize bounds from below the size of an extension of the field of a curve, by that of an unramified one.
func LeastSize(ctx context.Context, e *ec.Curve, degree int) (selmer.Size, error) {
	o, err := e.Integers(ctx)
	if err != nil {
		return selmer.Size{}, err
	}
	base := selmer.SizeOf(o)
	return selmer.Size{Degree: degree * base.Degree, Digits: degree*(base.Digits-1) + 1}, nil
}

// FieldSeconds predicts the time to write down a field of LeastSize or KernelSize, and to find its class group.
// Over Q the field comes from a polynomial of high degree with a huge index, so the degree counts in full.
func FieldSeconds(e *ec.Curve, size selmer.Size) float64 {
	if e.Field() == nf.Q {
		return selmer.ClassGroupSeconds(size.Degree, size.Digits)
	}
	return size.ClassGroupSeconds()
}

// KernelSize estimates the larger field of an isogeny and its dual, since even to write it down can take a minute.
// It returns the zero Size where OfIsogeny is sure to be quick.
func KernelSize(ctx context.Context, phi *ec.Isogeny) (size selmer.Size, err error) {
	if phi.Domain.Field() != nf.Q {
		return LeastSize(ctx, phi.Domain, phi.Degree-1)
	} else if phi.Degree <= 3 {
		return size, nil
	}
	dual, err := phi.Dual(ctx)
	if err != nil {
		return size, err
	}
	for _, f := range []*ec.Isogeny{phi, dual} {
		generator, err := f.KernelPoint(ctx)
		if err != nil || !generator.IsZero() { // the fields are Q and Q(zeta)
			return selmer.Size{}, err
		}
		// The x of a generator has the degree of any factor, and its y at most twice that.
		factors, err := nf.Q.Factor(ctx, f.Kernel)
		if err != nil {
			return size, err
		}
		size.Degree = max(size.Degree, 2*factors[0].Poly.Degree())
	}
	size.Digits, err = fieldDigits(ctx, phi, size.Degree)
	return size, err
}

// fieldDigits estimates the discriminant of a cyclic field of the given degree n over which the kernel
// of a p-isogeny is defined. It ramifies only at p and at the primes q of additive reduction.
//
// If q has the ramification index e, it enters the discriminant to the power n - n/e. At p we take e = n.
// Elsewhere e is the degree over which the reduction becomes semistable: 2 if j has a pole, and otherwise
// the denominator of v(Disc)/12. Wild ramification at 2 and 3 adds a few digits, which we leave out.
func fieldDigits(ctx context.Context, phi *ec.Isogeny, n int) (int, error) {
	e := phi.Domain
	bad, err := e.Reductions(ctx)
	size := float64(n-1) * math.Log(float64(phi.Degree))
	for _, r := range bad {
		if r.Conductor < 2 || arith.Equals(r.Prime, phi.Degree) {
			continue
		}
		index := 2
		if e.J().IsZero() || e.J().Valuation(r.Prime) >= 0 {
			index = word.GCD(n, 12/word.GCD(12, e.Disc.Valuation(r.Prime)))
		}
		size += float64(n-n/index) * arith.LogAbs(r.Prime)
	}
	return 1 + int(size/math.Ln10), err
}
