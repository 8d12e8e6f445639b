package integral

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
)

// heights is the canonical height as a quadratic form in the coefficients n of a reduced basis.
type heights struct {
	gram    [][]float64
	squares squares
	inverse []float64 // the diagonal of the inverse of gram, so that n_i^2 <= inverse[i] h(n)

	// The rows of root have the Gram matrix e^(2 logScale) gram, to about 15 digits.
	root     zmat.Matrix
	logScale float64
}

func newHeights(ctx context.Context, e *ec.Curve, basis []ec.Point) (*heights, error) {
	gram, err := mordell.HeightMatrix(ctx, e, basis, 64)
	if err != nil {
		return nil, err
	}
	h := &heights{gram: seq.Map(gram, func(row []*big.Float) []float64 { return seq.Map(row, toFloat) })}
	h.squares = completeSquares(h.gram)
	least, skew := math.Inf(1), 0.0
	for i, row := range h.squares {
		h.inverse = append(h.inverse, h.squares.inverse(i))
		least, skew = min(least, row[i]), skew+math.Sqrt(h.inverse[i]*h.gram[i][i])
	}
	// A relative error in the entries grows by at most skew^2 in the form, and must stay below slack.
	if !(least > 0 && skew < 1e4) {
		return nil, fault.New(fault.Internal, "the height pairing of %.200v on %.200s is not positive and reduced",
			basis, e)
	}
	exponent := 52 - math.Ilogb(least)/2
	h.logScale, h.root = float64(exponent)*math.Ln2, zmat.Zero(len(basis), len(basis))
	for i, row := range h.squares {
		for j := i; j < len(row); j++ {
			h.root[j][i] = zmat.Big(nearest(big.NewFloat(math.Sqrt(row[i])*h.squares.weight(i, j)), exponent))
		}
	}
	return h, nil
}

// of returns the height of a combination of the basis.
func (h *heights) of(n []int) (sum float64) {
	for i, row := range h.squares {
		term := float64(n[i]) + h.squares.shift(i, n)
		sum += row[i] * term * term
	}
	return sum
}

// logCoefficient bounds log|n_i| on the points up to a height.
func (h *heights) logCoefficient(logHeight float64) float64 {
	return (logHeight+math.Log(slices.Max(h.inverse)))/2 + slack
}

// logCount estimates the logarithm of the number of vectors up to a height and up to sign. That is half the volume
// of the ellipsoid, or of a section if the last generators are too high to count.
func (h *heights) logCount(logHeight float64) (most float64) {
	logBox := -math.Ln2
	for i, row := range h.squares {
		logBox += (math.Log(math.Pi/row[i]) + logHeight) / 2
		logGamma, _ := math.Lgamma(float64(i+1)/2 + 1)
		most = max(most, logBox-logGamma)
	}
	return most
}
