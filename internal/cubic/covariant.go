package cubic

import (
	"context"
	"math/big"

	"desc/internal/arith"
	"desc/internal/fault"
	"desc/internal/nf"
	"desc/internal/zmat"
)

// hesseCoordinates returns a multiple of the real linear forms X, Y, Z for which f is
// X^3 + Y^3 + Z^3 + mXYZ, to a relative accuracy in bits. Translations by points of order 3 permute them
// and multiply them by roots of unity, so X^2 + Y^2 + Z^2 is the inner product that they preserve.
func (f integerForm) hesseCoordinates(ctx context.Context, c4, c6 *big.Int, accuracy int) (zmat.Matrix, error) {
	// H + tF is a triangle when t^4 - 6 c4 t^2 - 8 c6 t - 3 c4^2 = 0. Of the two real triangles, one has real sides.
	quartic := zmat.Vector{arith.Mul(arith.Mul(c4, c4), arith.Int(-3)), arith.Mul(c6, arith.Int(-8)), arith.Mul(c4, arith.Int(-6)), arith.Int(0), arith.Int(1)}
	hessian := f.hessian()
	for attempt := range 8 {
		bits := 3 * accuracy << attempt
		roots, err := arith.RealParts(ctx, quartic, bits)
		if err != nil {
			return nil, err
		}
		for _, t := range roots[:2] {
			triangle := integerForm(zmat.Combine(zmat.Vector{t.Denom(), t.Num()}, zmat.Matrix{hessian, f}))
			sides, err := triangle.sides(ctx, attempt, bits)
			if err != nil {
				return nil, err
			}
			if rows := f.normalised(sides, accuracy); rows != nil {
				return rows, nil
			}
		}
	}
	return nil, fault.New(fault.Internal, "the real triangle of flexes was not found for the cubic %v", f)
}

// sides returns the tangents where a line meets f. They are its factors, if f is close to a product
// of real linear forms and the line, chosen by the seed, avoids the vertices.
func (f integerForm) sides(ctx context.Context, seed, bits int) (zmat.Matrix, error) {
	random := arith.NewRandom(seed)
	line := zmat.Build(2, func(int) zmat.Vector {
		return zmat.Build(3, func(int) *big.Int { return arith.Int(random.IntN(2000) - 1000) })
	})
	section := f.along(line[0], line[1])
	if section[3].Sign() == 0 {
		return nil, nil
	}
	roots, err := arith.RealParts(ctx, section, bits)
	return nf.Each(roots, func(t *big.Rat) zmat.Vector {
		return leading(f.gradient(zmat.Combine(zmat.Vector{t.Num(), t.Denom()}, line)), bits)
	}), err
}

// leading scales v down to at most the given number of bits.
func leading(v zmat.Vector, bits int) zmat.Vector {
	shift := uint(max(0, zmat.Bits(v)-bits))
	return nf.Each(v, func(x *big.Int) *big.Int { return new(big.Int).Rsh(x, shift) })
}

// normalised scales the sides of a triangle so that the cubes in f have equal coefficients. It returns
// nil unless the terms like X^2 Y are then negligible.
func (f integerForm) normalised(sides zmat.Matrix, accuracy int) zmat.Matrix {
	if sides == nil || determinant(sides).Sign() == 0 {
		return nil
	}
	g := f.on(zmat.Build(3, func(i int) zmat.Vector { return zmat.Cross(sides[(i+1)%3], sides[(i+2)%3]) }))
	cubes := zmat.Build(3, func(i int) *big.Int { return g[position(i, i, i)] })
	for i, a := range cubes {
		for j, b := range cubes {
			mixed := g[position(i, i, j)]
			if a.Sign() == 0 || i != j && mixed.Sign() != 0 && 3*(mixed.BitLen()+accuracy) > 2*a.BitLen()+b.BitLen() {
				return nil
			}
		}
	}
	return zmat.Build(3, func(i int) zmat.Vector {
		return zmat.Scale(sides[i], cubeRoot(new(big.Int).Lsh(new(big.Int).Abs(cubes[i]), uint(3*accuracy))))
	})
}

// cubeRoot returns the integer part of the cube root of n > 0, by Newton's method from above.
func cubeRoot(n *big.Int) *big.Int {
	x := new(big.Int).Lsh(arith.Int(1), uint(n.BitLen()/3+1))
	for {
		next := arith.Quo(arith.Add(arith.Add(x, x), arith.Quo(n, arith.Mul(x, x))), arith.Int(3))
		if next.Cmp(x) >= 0 {
			return x
		}
		x = next
	}
}
