package ec

import (
	"context"
	"math/big"
	"sync/atomic"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// Modulo the primes below countedBelow, adding up Legendre symbols is faster than libpari's baby and giant steps.
const countedBelow = 1 << 12

// Trace returns a_p for a curve over Q.
func (e *Curve) Trace(ctx context.Context, p *big.Int) (*big.Int, error) {
	if p.IsInt64() {
		if trace, ok := e.countedTrace(int(p.Int64())); ok {
			return arith.Int(trace), nil
		}
	}
	if p.BitLen() > CountBits && arith.Mod(e.Disc.Num(), p).Sign() != 0 {
		return nil, fault.New(fault.Limit, "p does not divide the discriminant, and points are counted only for p below 2^%d", CountBits)
	}
	traces, err := e.Pari().Traces(ctx, []*big.Int{p})
	if err != nil {
		return nil, err
	}
	return traces[0], nil
}

// Traces returns a_q at each prime q, for a curve over Q.
func (e *Curve) Traces(ctx context.Context, primes []int) ([]int, error) {
	traces := make([]int, len(primes))
	var left []int
	for i, q := range primes {
		var ok bool
		if traces[i], ok = e.countedTrace(q); !ok {
			left = append(left, i)
		}
	}
	if len(left) == 0 {
		return traces, context.Cause(ctx)
	}
	others, err := e.Pari().Traces(ctx, seq.Map(left, func(i int) *big.Int { return arith.Int(primes[i]) }))
	for j, trace := range others {
		traces[left[j]] = int(trace.Int64())
	}
	return traces, err
}

// Residue returns a rational modulo a prime q, and whether it is integral there.
func Residue(a nf.Elem, q int) (int, bool) {
	r := a.Numerator().Residue(q)
	if a.IsInt() {
		return r, true
	}
	inverse := word.Inverse(uint64(a.Denominator().Residue(q)), uint64(q))
	return int(word.MulMod(uint64(r), inverse, uint64(q))), inverse != 0
}

// countedTrace returns a_q, unless the prime q is large or the model is bad there.
func (e *Curve) countedTrace(q int) (int, bool) {
	if q >= countedBelow {
		return 0, false
	} else if disc, _ := Residue(e.Disc, q); disc == 0 {
		return 0, false
	} else if q <= 3 {
		return e.traceByTrial(q)
	}
	c4, ok4 := Residue(e.C4, q)
	c6, ok6 := Residue(e.C6, q)
	if !ok4 || !ok6 {
		return 0, false
	}
	// The curve is y^2 = g(x) + b, where g(x) = x^3 + ax is odd. Step through its values by their differences.
	a, b := 27*(q-c4)%q, 54*(q-c6)%q
	symbols, modulus := legendreSymbols(q), uint(q)
	sum := int(symbols[b])
	g, first, second, third := uint(0), uint(1+a)%modulus, 6%modulus, 6%modulus
	for range q / 2 {
		g, first, second = g+first, first+second, second+third
		g, first, second = min(g, g-modulus), min(first, first-modulus), min(second, second-modulus)
		sum += int(symbols[b+int(g)] + symbols[b+q-int(g)])
	}
	return -sum, true
}

func (e *Curve) traceByTrial(q int) (trace int, ok bool) {
	var a [5]int
	for i, c := range e.Ainvs() {
		if a[i], ok = Residue(c, q); !ok {
			return 0, false
		}
	}
	trace = q
	for x := range q {
		for y := range q {
			if (y*(y+a[0]*x+a[2])-((x+a[1])*x+a[3])*x-a[4])%q == 0 {
				trace--
			}
		}
	}
	return trace, true
}

var symbolTables [countedBelow / 2]atomic.Pointer[[]int8]

// legendreSymbols returns (n/q) for the n below 2q.
func legendreSymbols(q int) []int8 {
	if kept := symbolTables[q/2].Load(); kept != nil {
		return *kept
	}
	symbols, divisor := make([]int8, 2*q), word.NewDivisor(q)
	for n := 1; n < q; n++ {
		symbols[n] = -1
	}
	for x := 1; x <= q/2; x++ {
		symbols[divisor.Reduce(x*x)] = 1
	}
	copy(symbols[q:], symbols)
	symbolTables[q/2].Store(&symbols)
	return symbols
}
