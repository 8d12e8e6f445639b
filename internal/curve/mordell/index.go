package mordell

import (
	"context"
	"math"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
)

// indexBound bounds the index of the span of independent points of a minimal model in its saturation L.
//
// Let G be the group of points that lie on the identity component at every place, with index at most m,
// and with no height in (0, h). Hermite's inequality in rank r gives (h/gamma_r)^r <= m^2 Reg(L).
func indexBound(ctx context.Context, e *ec.Curve, points []ec.Point) (float64, error) {
	regulator, err := Regulator(ctx, e, points, 64)
	if err != nil {
		return 0, err
	}
	bad, err := e.Reductions(ctx)
	if err != nil {
		return 0, err
	}
	least, err := leastHeight(ctx, e)
	if err != nil {
		return 0, err
	}
	product, exponent := float64(Components(e)), arith.Int(Components(e))
	for _, r := range bad {
		product, exponent = product*float64(r.Tamagawa), arith.LCM(exponent, arith.Int(r.Tamagawa))
	}
	r := float64(len(points))
	c, _ := exponent.Float64()
	volume, _ := regulator.Float64()
	const rounding = 1.001
	return rounding * min(product, math.Pow(c, r)) * math.Sqrt(volume*math.Pow(hermite(r)/least, r)), nil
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
func leastHeight(ctx context.Context, e *ec.Curve) (float64, error) {
	archimedean, err := leastRealHeight(ctx, e)
	if err != nil {
		return 0, err
	}
	var primes []int
	for p := range arith.SmallPrimes {
		if primes = append(primes, p); p > 200 {
			break
		}
	}
	traces, err := e.Pari().Traces(ctx, nf.Each(primes, arith.Int))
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
