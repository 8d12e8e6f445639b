package mordell

import (
	"cmp"
	"context"
	"math"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
)

// indexBound bounds the index of the span of independent points of a minimal model in its saturation L.
//
// Let G be the group of points that lie on the identity component at the real place and at a set S of primes, with
// index at most m, and with no height in (0, h). Hermite's inequality in rank r gives (h/gamma_r)^r <= m^2 Reg(L).
// Leaving a bad prime out of S divides m by its Tamagawa number, but lowers h by its greatest local correction.
// The primes that cost least for what they gain are left out first, and the best of the bounds is taken.
func indexBound(ctx context.Context, e *ec.Curve, points []ec.Point) (float64, error) {
	regulator, err := Regulator(ctx, e, points, 64)
	if err != nil {
		return 0, err
	}
	bad, err := e.Reductions(ctx)
	if err != nil {
		return 0, err
	}
	archimedean, err := leastRealHeight(ctx, e)
	if err != nil {
		return 0, err
	}
	least, err := leastHeight(ctx, e, archimedean)
	if err != nil {
		return 0, err
	}
	bad = slices.DeleteFunc(slices.Clone(bad), func(r ec.Reduction) bool { return r.Tamagawa == 1 })
	price := func(r ec.Reduction) float64 { return greatestCorrection(r) / math.Log(float64(r.Tamagawa)) }
	slices.SortStableFunc(bad, func(r, s ec.Reduction) int { return cmp.Compare(price(r), price(s)) })
	r := float64(len(points))
	volume, _ := regulator.Float64()
	best := math.Inf(1)
	for least > 0 {
		best = min(best, componentIndex(e, bad, r)*math.Sqrt(volume)*math.Pow(hermite(r)/least, r/2))
		if len(bad) == 0 {
			break
		}
		archimedean -= greatestCorrection(bad[0])
		least, bad = archimedean, bad[1:]
	}
	const rounding = 1.001
	return rounding * best, nil
}

// componentIndex bounds the size of the image of a group of the given rank in the groups of components, at the
// real place and at the given primes.
func componentIndex(e *ec.Curve, bad []ec.Reduction, rank float64) float64 {
	product, exponent := float64(Components(e)), arith.Int(Components(e))
	for _, r := range bad {
		product, exponent = product*float64(r.Tamagawa), arith.LCM(exponent, arith.Int(r.Tamagawa))
	}
	c, _ := exponent.Float64()
	return min(product, math.Pow(c, rank))
}

// greatestCorrection returns the most by which lying off the identity component at a prime lowers a height.
func greatestCorrection(r ec.Reduction) float64 {
	var multiple float64
	switch code := float64(r.Kodaira); {
	case code > 4: // I_n, where component i takes i(n - i)/n
		multiple = (code - 4) / 4
	case code < -4: // I_n*
		multiple = 1 + (-code-4)/4
	default: // III, IV, I_0*, III* and IV*
		multiple = map[int]float64{3: 1. / 2, 4: 2. / 3, -1: 1, -3: 3. / 2, -4: 4. / 3}[r.Kodaira]
	}
	return multiple * arith.LogAbs(r.Prime)
}

// hermite bounds Hermite's constant: by Hermite's own inequality, and by Blichfeldt's.
func hermite(r float64) float64 {
	return min(math.Pow(4./3, (r-1)/2), 2/math.Pi*math.Pow(math.Gamma(2+r/2), 2/r))
}

// Components returns the number of components of E(R).
func Components(e *ec.Curve) int { return 1 + max(0, e.Disc.Sign()) }

// leastHeight returns a positive lower bound for the height of a point P of infinite order, on a minimal
// model, that lies on the identity component at every place.
//
// The height of such a point is its real local height plus the logarithm of the denominator of x. If
// the number of smooth points modulo p divides n, then p^2 divides that denominator for nP, and each
// further factor p of n brings another p^2. So n^2 h(P) has a lower bound, which is positive for some n.
func leastHeight(ctx context.Context, e *ec.Curve, archimedean float64) (float64, error) {
	var primes []int
	for p := range arith.SmallPrimes {
		if primes = append(primes, p); p > 200 {
			break
		}
	}
	traces, err := e.Pari().Traces(ctx, seq.Map(primes, arith.Int))
	if err != nil {
		return 0, err
	}
	best := 0.0
	for n := 1; n <= 24 || best == 0; n++ {
		sum := archimedean
		for i, p := range primes {
			order := p - int(traces[i].Int64())
			if arith.Residue(e.Disc.Num(), p) != 0 {
				order++
			}
			for multiple := order; n%multiple == 0; multiple *= p {
				sum += 2 * math.Log(float64(p))
			}
		}
		best = max(best, sum/float64(n*n))
	}
	return best, nil
}

// leastRealHeight returns a lower bound for the real local height, normalised to be near log|x| at O,
// on the identity component. That is the circle |u| = 1 in C*/q^Z with q real, where the height is
//
//	log|Disc/q|/6 - log|1 - u|^2 - 2 sum log|1 - q^n u|^2.
//
// Each |1 - t u|^2 is linear in the real part of u, so the height is a convex function of it.
func leastRealHeight(ctx context.Context, e *ec.Curve) (float64, error) {
	_, imaginary, err := e.Pari().Periods(ctx, 128)
	if err != nil {
		return 0, err
	}
	t, _ := imaginary.Float64()
	q := float64(e.Disc.Sign()) * math.Exp(-2*math.Pi*t)
	height := func(c float64) float64 {
		sum := (arith.LogAbs(e.Disc.Num())+2*math.Pi*t)/6 - math.Log(2-2*c)
		for power := q; math.Abs(power) > 1e-17; power *= q {
			sum -= 2 * math.Log(1-2*power*c+power*power)
		}
		return sum
	}
	low, high := -1.0, 1.0
	for range 60 {
		if third := (high - low) / 3; height(low+third) < height(high-third) {
			high -= third
		} else {
			low += third
		}
	}
	const rounding = 1e-3
	return height(low) - rounding, nil
}
