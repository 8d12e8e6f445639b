package lseries

import (
	"context"
	"math"
	"math/big"
	"slices"
	"strconv"

	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
	"desc/internal/base/parallel"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
)

// With c = 2 pi/sqrt N, the functional equation of sign w gives
//
//	L(E, 1)  = S(t) + w S(1/t) for any t > 0, where S(t) = sum a_n/n exp(-cnt),
//	L'(E, 1) = 2 sum a_n/n E1(cn) if w = -1, where E1 is the exponential integral.
//
// Each sum here comes with a proved bound on its error. For the tail, |a_n| <= d(n) sqrt n by Hasse's bound, and the
// number of divisors d(n) is at most 3.53 n^(1/3). Also E1(x) <= exp(-x)/x.

// MaxCentralDigits is the size of the largest conductor for Central, which then keeps half a gigabyte of coefficients.
const MaxCentralDigits = 15

// Central is L(E, 1) if the sign is 1, and L'(E, 1) if it is -1.
type Central struct {
	Value, Error float64 // it is proved to lie within Error of Value
	Terms        int
}

// IsNonzero reports whether the value is proved not to be 0.
func (c Central) IsNonzero() bool { return math.Abs(c.Value) > c.Error }

// Least writes a number of two digits that the absolute value is proved to exceed. The value must not be 0.
func (c Central) Least() string {
	least := math.Abs(c.Value) - c.Error
	unit := math.Pow10(int(math.Floor(math.Log10(least))) - 1)
	return strconv.FormatFloat(math.Floor(0.999*least/unit)*unit, 'g', 6, 64)
}

// A value that is below this is probably 0, and the sum stops.
const leastError = 1e-3

// CentralSeconds predicts the time of CentralValue, which is mostly that of counting points at each prime.
func CentralSeconds(conductor *big.Int) float64 {
	n, _ := conductor.Float64()
	root := math.Sqrt(n)
	terms := root / (2 * math.Pi) * math.Log(10*root)
	return 2e-4 + terms*8e-7
}

// CentralValue sums the series until its value is proved not to be 0, or is known to three places.
func CentralValue(ctx context.Context, e *ec.Curve) (result Central, err error) {
	if e, err = mordell.MinimalOverQ(ctx, e); err != nil {
		return result, err
	}
	conductor, err := e.Conductor(ctx)
	if err != nil {
		return result, err
	}
	n, _ := conductor.Float64()
	if n >= math.Pow10(MaxCentralDigits) {
		return result, fault.New(fault.Limit, "the L-series is summed for conductors of up to %d digits", MaxCentralDigits)
	}
	sign, err := mordell.RootNumber(ctx, e, nil)
	if err != nil {
		return result, err
	}

	// The value of t is free, which checks the sign, the conductor and the coefficients together.
	const t = 1.125
	c := 2 * math.Pi / math.Sqrt(n)
	middle, above, below := series{rate: c}, series{rate: c * t}, series{rate: c / t}
	middle.integrated = sign < 0
	a := coefficientTable{curve: e, conductor: conductor.Int64(), values: []int32{0, 1}}
	for done := 0; ; {
		result.Terms += min(16+int(0.5/c), 1<<20)
		if err := a.extend(ctx, result.Terms); err != nil {
			return result, err
		}
		for ; done < result.Terms; done++ {
			if coefficient := a.values[done+1]; coefficient != 0 {
				middle.add(done+1, coefficient)
				above.add(done+1, coefficient)
				below.add(done+1, coefficient)
			}
		}
		result.Value, result.Error = 2*middle.sum, 2*middle.errorAfter(done)
		// The wide margin gives the check below its force.
		if math.Abs(result.Value) > 16*result.Error || result.Error < leastError {
			break
		}
	}
	mismatch := above.sum + float64(sign)*below.sum - float64(1+sign)*middle.sum
	allowed := above.errorAfter(result.Terms) + below.errorAfter(result.Terms) + result.Error
	if math.Abs(mismatch) > allowed {
		return result, fault.New(fault.Internal, "the L-series of %s fails its functional equation by %g", e, mismatch)
	}
	return result, nil
}

// A series is the sum of a_n/n times exp(-rate n), or times E1(rate n) if it is integrated.
type series struct {
	rate       float64
	integrated bool
	sum, size  float64 // of the terms, and of their absolute values
}

func (s *series) add(n int, coefficient int32) {
	x := s.rate * float64(n)
	weight := math.Exp(-x)
	if s.integrated {
		weight = exponentialIntegral(x)
	}
	term := float64(coefficient) / float64(n) * weight
	s.sum += term
	s.size += math.Abs(term)
}

// errorAfter bounds the difference between the whole series and the sum that was computed from its first n terms.
// Each term has a relative error below 10^-8, and each addition loses at most 2^-53 of the size.
func (s *series) errorAfter(n int) float64 {
	terms := float64(n)
	tail := 3.53 * math.Pow(terms, -1.0/6) * math.Exp(-s.rate*terms) / s.rate
	if s.integrated {
		tail /= s.rate * terms
	}
	return 1.001*tail + s.size*(1e-8+terms*0x1p-52)
}

// exponentialIntegral returns the integral of exp(-t)/t from x > 0 to infinity, with a relative error below 10^-9.
//
// Below 4 the power series alternates, and the first term left out is below 10^-18. Its terms cancel by a factor of
// 10^4 at most. From 4 on, the convergent of the continued fraction for exp(x) E1(x) is Gauss's rule with the 16 roots
// of a Laguerre polynomial L, which falls short by less than 1/(x L(-x)^2). And L(-4) is above 10^5.
func exponentialIntegral(x float64) float64 {
	if x < 4 {
		const euler = 0.5772156649015329
		sum, power := -euler-math.Log(x), -1.0
		for k := 1.0; k <= 32; k++ {
			power *= -x / k
			sum += power / k
		}
		return sum
	}
	numerator, denominator := 0.0, 1.0
	for k := 15.0; k > 0; k-- {
		numerator, denominator = k*k*denominator, (x+2*k+1)*denominator-numerator
	}
	return math.Exp(-x) * denominator / ((x+1)*denominator - numerator)
}

// A coefficientTable holds a_n for n = 0, 1, 2, ... They fit, as d(n) sqrt n < 2^31 for n < 2^31.
type coefficientTable struct {
	curve     *ec.Curve // minimal
	conductor int64
	values    []int32
}

// extend adds the coefficients up to a_last. They follow from the traces at the primes, by the Euler product.
func (a *coefficientTable) extend(ctx context.Context, last int) error {
	first := len(a.values)
	factors := make([]int, last+1-first) // a prime factor of each new n that is composite
	for p := range arith.SmallPrimes {
		if p*p > last {
			break
		}
		for n := max(p, (first+p-1)/p) * p; n <= last; n += p {
			factors[n-first] = p
		}
	}
	const batch = 512
	batches := [][]*big.Int{nil}
	for i, p := range factors {
		if p != 0 {
			continue
		}
		if len(batches[len(batches)-1]) == batch {
			batches = append(batches, nil)
		}
		batches[len(batches)-1] = append(batches[len(batches)-1], arith.Int(first+i))
	}
	counted, err := parallel.Map(ctx, batches, a.curve.Pari().Traces)
	if err != nil {
		return err
	}
	traces := seq.Map(slices.Concat(counted...), func(trace *big.Int) int32 { return int32(trace.Int64()) })
	for i, p := range factors {
		if p == 0 {
			a.values, traces = append(a.values, traces[0]), traces[1:]
			continue
		}
		m := (first + i) / p
		value := a.values[p] * a.values[m]
		if m%p == 0 && a.conductor%int64(p) != 0 {
			value -= int32(p) * a.values[m/p]
		}
		a.values = append(a.values, value)
	}
	return nil
}
