package cohom

import (
	"context"
	"math"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
)

// SelmerSeconds predicts the time of Selmer, and returns the size of the costliest field.
func (h *Group) SelmerSeconds() (seconds float64, largest selmer.Size) {
	most := 0.0
	for _, side := range []*Group{h, h.Dual} {
		if side == nil {
			continue
		}
		for _, l := range side.Factors {
			size := selmer.SizeOf(l.Order)
			cost := side.candidateSeconds(size)
			if seconds += cost; cost >= most {
				most, largest = cost, size
			}
		}
	}
	return seconds, largest
}

// candidateSeconds makes the choices that candidates does.
func (h *Group) candidateSeconds(size selmer.Size) float64 {
	switch {
	case size.Degree == 1:
		return 0
	case h.OverQ():
		return selmer.ClassGroupSeconds(size.Degree, size.Digits)
	}
	return size.ClassGroupSeconds()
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
	size.Digits, err = FieldDigits(ctx, phi, size.Degree)
	return size, err
}

// FieldDigits estimates the discriminant of a cyclic field of the given degree n over which the kernel
// of a p-isogeny is defined. It ramifies only at p and at the primes q of additive reduction.
//
// If q has the ramification index e, it enters the discriminant to the power n - n/e. At p we take e = n.
// Elsewhere e is the degree over which the reduction becomes semistable: 2 if j has a pole, and otherwise
// the denominator of v(Disc)/12. Wild ramification at 2 and 3 adds a few digits, which we leave out.
func FieldDigits(ctx context.Context, phi *ec.Isogeny, n int) (int, error) {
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
