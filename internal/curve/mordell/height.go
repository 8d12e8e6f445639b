package mordell

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/pari"
)

// HeightMatrix returns the Néron-Tate pairing of rational points to the given number of bits. The
// height of P, on the diagonal, is the limit of log H(x(nP)) / n^2.
func HeightMatrix(ctx context.Context, e *ec.Curve, points []ec.Point, bits int) ([][]*big.Float, error) {
	if e.Field() != nf.Q {
		return heightMatrixOverField(ctx, e, points, bits)
	}
	torsion, err := e.Torsion(ctx)
	if err != nil {
		return nil, err
	}
	estimates, err := newEstimator(ctx, e)
	if err != nil {
		return nil, err
	}
	place := newRealPlace(estimates.model.To, bits+guardBits, estimates.lost)
	isFree := func(p ec.Point) bool { return !slices.ContainsFunc(torsion.Points, p.Equal) }
	height := func(p ec.Point) (*big.Float, error) {
		if !isFree(p) {
			return new(big.Float).SetPrec(uint(bits + guardBits)), nil
		}
		return estimates.refined(ctx, place, estimates.model.Apply(p))
	}
	gram, heights := make([][]*big.Float, len(points)), make([]*big.Float, len(points))
	for i, p := range points {
		if heights[i], err = height(p); err != nil {
			return nil, err
		}
		gram[i] = seq.Map(points, func(ec.Point) *big.Float { return new(big.Float).SetPrec(uint(bits)) })
		gram[i][i].Set(heights[i])
		for j, q := range points[:i] {
			if !isFree(p) || !isFree(q) {
				continue
			}
			sum, err := height(e.Add(p, q))
			if err != nil {
				return nil, err
			}
			sum.Sub(sum, heights[i]).Sub(sum, heights[j])
			gram[j][i].Set(gram[i][j].Set(sum.SetMantExp(sum, -1)))
		}
	}
	return gram, nil
}

// refined returns the height of a point of infinite order on the minimal model, to the precision of the place.
// The estimate, whose method at the real place is another, must agree.
func (h *estimator) refined(ctx context.Context, place *realPlace, p ec.Point) (*big.Float, error) {
	if place.onEgg(p) {
		height, err := h.refined(ctx, place, place.e.Add(p, p))
		if err != nil {
			return nil, err
		}
		return height.SetMantExp(height, -2), nil
	}
	height, err := place.height(ctx, p)
	if err != nil {
		return nil, err
	}
	losses := h.losses(p)
	for _, l := range losses {
		log, err := pari.Log(ctx, new(big.Float).SetPrec(height.Prec()).SetInt(l.piece))
		if err != nil {
			return nil, err
		}
		height.Sub(height, log.Mul(log, big.NewFloat(l.above)).Quo(log, big.NewFloat(l.below)))
	}
	value, _ := height.Float64()
	if estimate := h.minimalHeight(p, losses); math.Abs(value-estimate) > 1e-7*(1+estimate) {
		return nil, fault.New(fault.Internal, "two methods give %.200s on %s the heights %g and %g", p, place.e, value, estimate)
	}
	return height, nil
}

const guardBits = 64

// Regulator returns the determinant of the height pairing, which is exactly 0 for dependent points.
func Regulator(ctx context.Context, e *ec.Curve, points []ec.Point, bits int) (*big.Float, error) {
	span, _, err := spanOf(ctx, e, points)
	if err != nil || span.Rank() < len(points) {
		return new(big.Float).SetPrec(uint(bits)), err
	}
	// A reduced basis has the same determinant, and its elimination loses at most a bit for each point.
	if err := span.reduce(ctx); err != nil {
		return nil, err
	}
	gram, err := HeightMatrix(ctx, e, span.basis, bits+guardBits+len(points))
	if err != nil {
		return nil, err
	}
	det := new(big.Float).SetPrec(uint(bits + guardBits)).SetInt64(1)
	for i, pivot := range gram {
		if pivot[i].Sign() <= 0 {
			return nil, fault.New(fault.Internal, "the height pairing of %v on %s is not positive", points, e)
		}
		det.Mul(det, pivot[i])
		for _, row := range gram[i+1:] {
			ratio := new(big.Float).Quo(row[i], pivot[i])
			for j := range row {
				row[j].Sub(row[j], new(big.Float).Mul(ratio, pivot[j]))
			}
		}
	}
	return det.SetPrec(uint(bits)), nil
}
