package cubic

import (
	"context"
	"math"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/zmat"
)

// Axes returns the half-axes, along the coordinates, of the ellipsoid in which to search a reduced cubic. It is
// the ball of the invariant inner product, and has the volume of a ball of the given radius. No axis is below 1.
func (c *Cubic) Axes(ctx context.Context, radius float64) ([]float64, error) {
	f, factor, err := c.primitive()
	if err != nil {
		return nil, err
	}
	c4, c6 := c.invariantsTimes(factor)
	rows, err := f.hesseCoordinates(ctx, c4, c6, zmat.Bits(f)+2*tieBits)
	if err != nil {
		return nil, err
	}
	// The basis vectors of a reduced cubic are nearly orthogonal, so their lengths tell the shape.
	var lengths []float64
	for _, v := range zmat.Transpose(rows) {
		lengths = append(lengths, arith.LogAbs(zmat.Dot(v, v).Big())/2)
	}
	// An axis that would be below 1 is raised to 1, and the others shrink to keep the volume.
	volume := func(scale float64) (sum float64) {
		for _, length := range lengths {
			sum += max(0, scale-length)
		}
		return sum
	}
	scale := math.Log(radius) + (lengths[0]+lengths[1]+lengths[2])/3
	for range 64 {
		scale -= (volume(scale) - 3*math.Log(radius)) / 3
	}
	return zmat.Build(3, func(i int) float64 { return math.Round(math.Exp(max(0, scale-lengths[i]))) }), nil
}
