package rank

import (
	"context"
	"math"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/curve/ec"
)

// offerKernelFields leads to the descent by the last isogeny of a path. That needs the fields of its kernel
// and of the dual's. Beyond degree 2, even writing them down can take a minute, so their size is predicted first.
func offerKernelFields(ctx context.Context, j *job, to ec.Member) error {
	phi := to.Path[len(to.Path)-1]
	if phi.Degree <= 3 {
		return offerSelmer(ctx, j, to)
	}
	dual, err := phi.Dual(ctx)
	if err != nil {
		return err
	}
	degree := 0
	for _, f := range []*ec.Isogeny{phi, dual} {
		if generator, err := f.KernelPoint(ctx); err != nil {
			return err
		} else if !generator.IsZero() {
			return offerSelmer(ctx, j, to) // the fields are Q and Q(zeta)
		}
		// The x of a generator has the degree of any factor, and its y at most twice that.
		factors, err := nf.Q.Factor(ctx, f.Kernel)
		if err != nil {
			return err
		}
		degree = max(degree, 2*factors[0].Poly.Degree())
	}
	size, err := kernelFieldDigits(ctx, phi, degree)
	j.offer(task{method: "isogeny descent", curve: phi.Domain, aim: descent, what: j.descentBy(phi),
		cost: isogenyCost + classGroupCost(degree, size), why: fieldSize(degree, size),
		run: func(ctx context.Context) error { return offerSelmer(ctx, j, to) }})
	return err
}

// kernelFieldDigits estimates the discriminant of a cyclic field of the given degree n over which the kernel
// of a p-isogeny is defined. It ramifies only at p and at the primes q of additive reduction.
//
// If q has the ramification index e, it enters the discriminant to the power n - n/e. At p we take e = n.
// Elsewhere e is the degree over which the reduction becomes semistable: 2 if j has a pole, and otherwise
// the denominator of v(Disc)/12. Wild ramification at 2 and 3 adds a few digits, which we leave out.
func kernelFieldDigits(ctx context.Context, phi *ec.Isogeny, n int) (int, error) {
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
