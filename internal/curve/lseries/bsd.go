package lseries

import (
	"context"
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/mp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
	"desc/internal/pari"
)

// BSD holds the terms of the formula of Birch and Swinnerton-Dyer,
//
//	L^(r)(E, 1) / r! = Period * Regulator * Tamagawa * Sha / Torsion^2,
//
// where r is the analytic rank. Sha is the number that makes it true.
type BSD struct {
	Curve                      *ec.Curve
	Conductor                  *big.Int
	Generators                 []ec.Point // r of them
	Leading, Period, Regulator *big.Float
	Tamagawa                   *big.Int // the product over the bad primes
	Torsion                    int
	Sha                        *big.Int
	Assumes                    hypothesis.Set
}

// Predict solves the formula for Sha. If the analytic rank r is positive, it calls find for r independent points.
func Predict(ctx context.Context, e *ec.Curve, bits int, find func(r int) ([]ec.Point, error)) (*BSD, error) {
	bits = max(bits, 64)
	r, leading, err := mordell.AnalyticRank(ctx, e, bits)
	if err != nil {
		return nil, err
	}
	b := &BSD{Curve: e, Leading: leading, Regulator: big.NewFloat(1).SetPrec(uint(bits)), Assumes: hypothesis.Set{"BSD"}}
	if r > 0 {
		points, err := find(r)
		if err != nil {
			return nil, err
		}
		if err := b.setGenerators(ctx, points, bits); err != nil {
			return nil, err
		}
	}
	if err := b.setLocalTerms(ctx, bits); err != nil {
		return nil, err
	}
	return b, b.solve(bits)
}

func (b *BSD) setGenerators(ctx context.Context, points []ec.Point, bits int) error {
	lattice, err := mordell.Saturate(ctx, b.Curve, points, mordell.DefaultBound)
	if err != nil {
		return err
	}
	if b.Generators = lattice.Basis; !lattice.Saturated {
		b.Assumes = b.Assumes.And(hypothesis.Saturation(lattice.Bound))
	}
	b.Regulator, err = mordell.Regulator(ctx, b.Curve, b.Generators, bits)
	return err
}

func (b *BSD) setLocalTerms(ctx context.Context, bits int) (err error) {
	if b.Period, err = mordell.Period(ctx, b.Curve, bits); err != nil {
		return err
	}
	if b.Conductor, err = b.Curve.Conductor(ctx); err != nil {
		return err
	}
	if b.Tamagawa, err = TamagawaProduct(ctx, b.Curve); err != nil {
		return err
	}
	torsion, err := b.Curve.Torsion(ctx)
	if err == nil {
		b.Torsion = len(torsion.Points)
	}
	return err
}

// solve finds Sha. A finite Sha has square order (Cassels), which checks every other term.
func (b *BSD) solve(bits int) error {
	scale := mp.Times(mp.Times(b.Period, b.Regulator), new(big.Float).SetInt(b.Tamagawa))
	scale.Quo(scale, big.NewFloat(float64(b.Torsion*b.Torsion)))
	sha := new(big.Float).Quo(b.Leading, scale)
	b.Sha, _ = mp.Plus(sha, big.NewFloat(0.5)).Int(nil)
	miss, _ := mp.Minus(sha, new(big.Float).SetInt(b.Sha)).Float64()
	const tolerance, spareBits = 1e-5, 20 // the last bits of the terms must weigh less than the tolerance
	if math.Abs(miss) > tolerance || b.Sha.Sign() <= 0 || b.Sha.BitLen() > bits-spareBits ||
		arith.Pow(new(big.Int).Sqrt(b.Sha), 2).Cmp(b.Sha) != 0 {
		return fault.New(fault.Undecided, "the formula gives %.12g for the order of Sha of %.200s, which is not seen to be a square; "+
			"more digits or better generators may mend that", sha, b.Curve)
	}
	return nil
}

// TamagawaNumbers returns c_p for each bad prime p, in increasing order.
func TamagawaNumbers(ctx context.Context, e *ec.Curve) ([]int, error) {
	if err := e.OverQ(); err != nil {
		return nil, err
	}
	bad, err := e.Reductions(ctx)
	return seq.Map(bad, func(r pari.Reduction) int { return r.Tamagawa }), err
}

// TamagawaProduct returns the product of the Tamagawa numbers at the finite places.
func TamagawaProduct(ctx context.Context, e *ec.Curve) (*big.Int, error) {
	numbers, err := TamagawaNumbers(ctx, e)
	return nf.Product(seq.Map(numbers, nf.Int)...).Num(), err
}
