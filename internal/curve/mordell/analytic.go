package mordell

import (
	"context"
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
)

// MaxConductorDigits is the size of the largest conductor whose L-series is summed. The number of
// terms grows as the square root of the conductor.
const MaxConductorDigits = 16

// RootNumber returns the sign of the functional equation, or its local factor at the prime p if p is not nil.
func RootNumber(ctx context.Context, e *ec.Curve, p *big.Int) (int, error) {
	if p == nil {
		return e.RootNumber(ctx)
	}
	m, err := e.Minimal(ctx)
	if err != nil {
		return 0, err
	}
	return m.To.Pari().RootNumber(ctx, p)
}

// Period returns the integral over E(R) of the differential of a minimal model.
func Period(ctx context.Context, e *ec.Curve, bits int) (*big.Float, error) {
	m, err := e.Minimal(ctx)
	if err != nil {
		return nil, err
	}
	omega, _, err := m.To.Pari().Periods(ctx, bits+guardBits)
	if err != nil {
		return nil, err
	}
	return omega.Mul(omega, big.NewFloat(float64(Components(e)))).SetPrec(uint(bits)), nil
}

// MinimalOverQ returns the minimal model, and refuses a curve over a larger field.
func MinimalOverQ(ctx context.Context, e *ec.Curve) (*ec.Curve, error) {
	if err := e.OverQ(); err != nil {
		return nil, err
	}
	m, err := e.Minimal(ctx)
	return m.To, err
}

// Summable returns the minimal model of a curve whose L-series is short enough to sum.
func Summable(ctx context.Context, e *ec.Curve) (*ec.Curve, error) {
	m, err := MinimalOverQ(ctx, e)
	if err != nil {
		return nil, err
	}
	conductor, err := e.Conductor(ctx)
	if err != nil {
		return nil, err
	}
	if digits := len(conductor.String()); digits > MaxConductorDigits {
		return nil, fault.New(fault.Limit, "the conductor has %d digits, and the L-series is summed only up to %d", digits, MaxConductorDigits)
	}
	return m, nil
}

// AnalyticRank returns the order r at which L(E, s) appears to vanish at 1, and the coefficient of
// (s - 1)^r. A derivative below 2^(-bits/2) is taken for 0, which proves nothing.
func AnalyticRank(ctx context.Context, e *ec.Curve, bits int) (int, *big.Float, error) {
	m, err := Summable(ctx, e)
	if err != nil {
		return 0, nil, err
	}
	r, derivative, err := m.Pari().AnalyticRank(ctx, bits)
	if err != nil {
		return 0, nil, err
	}
	return r, derivative.Quo(derivative, new(big.Float).SetInt(new(big.Int).MulRange(1, int64(r)))), nil
}

// ExpectedHeight returns the height that the conjecture of Birch and Swinnerton-Dyer gives a generator
// if Sha is trivial. The error is of kind Value unless the analytic rank is 1.
func ExpectedHeight(ctx context.Context, e *ec.Curve) (float64, error) {
	const bits = 32
	r, leading, err := AnalyticRank(ctx, e, bits)
	if err != nil {
		return 0, err
	}
	if r != 1 {
		return 0, fault.New(fault.Value, "a Heegner point needs analytic rank 1, and that of %s is %d", e, r)
	}
	period, err := Period(ctx, e, bits)
	if err != nil {
		return 0, err
	}
	torsion, err := e.Torsion(ctx)
	if err != nil {
		return 0, err
	}
	height, _ := leading.Quo(leading, period).Float64()
	bad, err := e.Reductions(ctx)
	for _, r := range bad {
		height /= float64(r.Tamagawa)
	}
	return height * math.Pow(float64(len(torsion.Points)), 2), err
}

// Heegner returns a point of infinite order on a curve of analytic rank 1.
func Heegner(ctx context.Context, e *ec.Curve) (ec.Point, error) {
	if _, err := ExpectedHeight(ctx, e); err != nil {
		return ec.Point{}, err
	}
	m, err := e.Minimal(ctx)
	if err != nil {
		return ec.Point{}, err
	}
	found, err := m.To.Pari().Heegner(ctx)
	if err != nil {
		return ec.Point{}, err
	}
	p := m.Back(ec.PointOf(found))
	if !e.Contains(p) {
		return ec.Point{}, fault.New(fault.Internal, "the Heegner point %s is not on %s", p, e)
	}
	return p, nil
}

// Twist returns the quadratic twist by a nonzero d: for y^2 = f(x), the curve y^2 = d^3 f(x/d).
func Twist(e *ec.Curve, d nf.Elem) (*ec.Curve, error) {
	if d.IsZero() {
		return nil, fault.New(fault.Value, "a quadratic twist needs a nonzero d")
	}
	twist, err := ec.Over(nf.Common(e.Field(), d.Lowest().Field()), [5]nf.Elem{nf.Int(0), e.B2.Over(4).Mul(d), nf.Int(0), e.B4.Over(2).Mul(d.Square()), e.B6.Over(4).Mul(d.Pow(3))})
	if err == nil {
		twist.Primes = e.Primes
	}
	return twist, err
}

// ExpectedHeightSeconds predicts the time of ExpectedHeight, whose series is as long as the root of the conductor.
func ExpectedHeightSeconds(conductor *big.Int) float64 {
	return 1e-5 * math.Exp(arith.LogAbs(conductor)/2)
}

// HeegnerSeconds predicts the time of Heegner. The number of terms grows with the height, and so does the cost of each.
func HeegnerSeconds(conductor *big.Int, height float64) float64 {
	return ExpectedHeightSeconds(conductor) * (height + 20) * (height + 20) / 100
}
