package cubic

import (
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// hesseCoordinates returns a multiple of the real linear forms X, Y, Z for which f is
// X^3 + Y^3 + Z^3 + mXYZ, to a relative accuracy in bits. Translations by points of order 3 permute them
// and multiply them by roots of unity, so X^2 + Y^2 + Z^2 is the inner product that they preserve.
func (f integerForm) hesseCoordinates(ctx context.Context, c4, c6 zmat.Int, accuracy int) (zmat.Matrix, error) {
	// H + tF is a triangle when t^4 - 6 c4 t^2 - 8 c6 t - 3 c4^2 = 0. Of the two real triangles, one has real sides.
	quartic := zmat.Vector{c4.Mul(c4).Times(-3), c6.Times(-8), c4.Times(-6), {}, zmat.Of(1)}
	hessian := f.hessian()
	for attempt := range 8 {
		bits := 3 * accuracy << attempt
		roots, err := zmat.RealRoots(ctx, quartic, bits)
		if err != nil {
			return nil, err
		}
		for _, t := range roots {
			triangle := integerForm(zmat.Combine(t, zmat.Matrix{f, hessian}))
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
		return zmat.Build(3, func(int) zmat.Int { return zmat.Of(random.IntN(2000) - 1000) })
	})
	section := f.along(line[0], line[1])
	if section[3].Sign() == 0 {
		return nil, nil
	}
	roots, err := zmat.RealRoots(ctx, section, bits)
	return seq.Map(roots, func(t zmat.Vector) zmat.Vector {
		return leading(f.gradient(zmat.Combine(t, line)), bits)
	}), err
}

// leading scales v down to at most the given number of bits.
func leading(v zmat.Vector, bits int) zmat.Vector { return zmat.Shift(v, min(0, bits-zmat.Bits(v))) }

// normalised scales the sides of a triangle so that the cubes in f have equal coefficients. It returns
// nil unless the terms like X^2 Y are then negligible.
func (f integerForm) normalised(sides zmat.Matrix, accuracy int) zmat.Matrix {
	if len(sides) != 3 || determinant(sides).Sign() == 0 {
		return nil
	}
	g := f.on(zmat.Build(3, func(i int) zmat.Vector { return zmat.Cross(sides[(i+1)%3], sides[(i+2)%3]) }))
	cubes := zmat.Build(3, func(i int) zmat.Int { return g[position(i, i, i)] })
	for i, a := range cubes {
		for j, b := range cubes {
			mixed := g[position(i, i, j)]
			if a.Sign() == 0 || i != j && mixed.Sign() != 0 && 3*(mixed.BitLen()+accuracy) > 2*a.BitLen()+b.BitLen() {
				return nil
			}
		}
	}
	return zmat.Build(3, func(i int) zmat.Vector {
		return zmat.Scale(sides[i], cubeRoot(cubes[i].Abs().Shift(3*accuracy)))
	})
}

// cubeRoot returns the integer part of the cube root of n > 0, by Newton's method from above.
func cubeRoot(n zmat.Int) zmat.Int {
	x := zmat.Of(1).Shift(n.BitLen()/3 + 1)
	for {
		next := x.Times(2).Add(n.Quo(x.Mul(x))).Quo(zmat.Of(3))
		if next.Cmp(x) >= 0 {
			return x
		}
		x = next
	}
}
