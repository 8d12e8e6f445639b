package lseries

import (
	"context"
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
	"desc/internal/base/parallel"
	"desc/internal/curve/ec"
)

// MaxPrimes is the largest bound for RankBound, at which it takes a few minutes of CPU time.
const MaxPrimes = 100_000_000

// RankBound returns a number that the order of L(E, s) at 1 does not exceed, if GRH holds for that function.
//
// By the explicit formula, the sum of f(g) over the zeros 1 + ig, for f(g) = (sin(lg/2)/(lg/2))^2 and l = log X, is
//
//	(log N - 2 log(2 pi) - 2 gamma + c - 2 sum s_k (log p)(1 - k log(p)/l)/p^k)/l,
//
// where the sum is over p^k < X, s_k is the trace of the k-th power of Frobenius, and the integral c that the gamma
// factor leaves is below pi^2/(3l). Under GRH every term f(g) is at least 0, and f(0) is 1. A larger N only weakens
// the bound, so a part of the discriminant that is hard to factor stands for its part of the conductor.
func RankBound(ctx context.Context, e *ec.Curve, bound int) (float64, error) {
	if bound < 10 || bound > MaxPrimes {
		return 0, fault.New(fault.Limit, "the bound on the primes must lie in 10..%d, not %d", MaxPrimes, bound)
	}
	m, err := e.Minimal(ctx)
	if err != nil {
		return 0, err
	}
	e = m.To
	logN, err := logConductorBound(ctx, e)
	if err != nil {
		return 0, err
	}
	const run = 1 << 16
	l, sum := math.Log(float64(bound)), 0.0
	err = parallel.Each(ctx, (bound+run-1)/run,
		func(ctx context.Context, i int) (float64, error) {
			return primeSum(ctx, e, i*run, min((i+1)*run, bound), l)
		},
		func(_ int, part float64) bool {
			sum += part
			return true
		})
	const eulerGamma, rounding = 0.5772156649015329, 1e-6
	return (logN-2*math.Log(2*math.Pi)-2*eulerGamma+math.Pi*math.Pi/(3*l)-2*sum)/l + rounding, err
}

// logConductorBound takes a minimal model.
func logConductorBound(ctx context.Context, e *ec.Curve) (float64, error) {
	const quickDigits = 45
	rest, err := e.Unfactored(ctx, quickDigits)
	if err != nil {
		return 0, err
	}
	known, _ := arith.Divide(e.Disc.Num(), e.Primes.Known())
	reductions, err := e.Pari().Reductions(ctx, arith.Bases(known))
	logN := arith.LogAbs(rest)
	for _, r := range reductions {
		logN += float64(r.Conductor) * arith.LogAbs(r.Prime)
	}
	return logN, err
}

// primeSum returns the part of the sum from the primes with low <= p < high.
func primeSum(ctx context.Context, e *ec.Curve, low, high int, l float64) (sum float64, err error) {
	var primes []*big.Int
	for p := low; p < high; p++ {
		if arith.IsSmallPrime(p) {
			primes = append(primes, arith.Int(p))
		}
	}
	traces, err := e.Pari().Traces(ctx, primes)
	for i, trace := range traces {
		a, p := float64(trace.Int64()), float64(primes[i].Int64())
		determinant, logP := p, math.Log(p)
		if arith.Residue(e.Disc.Num(), int(p)) == 0 {
			determinant = 0
		}
		before, s := 2.0, a
		for k := 1.0; k*logP < l; k++ {
			sum += s * logP * (1 - k*logP/l) / math.Pow(p, k)
			before, s = s, a*s-determinant*before
		}
	}
	return sum, err
}
