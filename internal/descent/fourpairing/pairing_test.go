package fourpairing

import (
	"math/rand/v2"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seeded"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/descent/fourdescent"
	"desc/internal/descent/twodescent"
)

func rankOnKernel(t *testing.T, text string) (dim, rank int) {
	ctx := t.Context()
	s := Must(twodescent.SelmerOf(ctx, Curve(t, text)))
	kernel := Must(s.Kernel(ctx, nil))
	return len(kernel), F2.Rank(Must(Matrix(ctx, s, kernel, nil)))
}

// The curves have rank 0 and Sha = (Z/4)^2 in Cremona's tables, with no, one and three points of order 2.
func TestThePairingShowsElementsOfOrderFour(t *testing.T) {
	for _, text := range []string{"[0,0,1,-406957,-99924251]", "[1,0,0,-3104,-66822]", "[1,1,1,-896670,-327184905]"} {
		t.Run(text, func(t *testing.T) {
			if dim, rank := rankOnKernel(t, text); dim != 2 || rank != 2 {
				t.Errorf("the pairing has rank %d on a space of dimension %d", rank, dim)
			}
		})
	}
}

// The first three curves have rank 2, and the last has Sha = (Z/8)^2.
func TestThePairingVanishesOnTheImageOfThe8SelmerGroup(t *testing.T) {
	for _, text := range []string{"[0,1,1,-2,0]", "[0,0,0,14,0]", "[0,0,0,-1156,0]", "[1,1,1,-14346720,-20921901465]"} {
		t.Run(text, func(t *testing.T) {
			if dim, rank := rankOnKernel(t, text); dim != 2 || rank != 0 {
				t.Errorf("the pairing has rank %d on a space of dimension %d", rank, dim)
			}
		})
	}
}

// sampleCurves returns curves with elements of order 4 in Sha, on random models, and random curves with the point (0, c).
func sampleCurves(t *testing.T, random *rand.Rand) (curves []*ec.Curve, points [][]ec.Point) {
	for _, text := range []string{"[1,0,0,-3104,-66822]", "[1,1,1,-896670,-327184905]"} {
		curves, points = append(curves, RandomModel(random, Curve(t, text)).To), append(points, nil)
	}
	for try := range seeded.Trials(3) {
		// The cubic is (x + a)(x^2 + bx + a c^2), or has the three roots -a, -b and -ab c^2, or is random.
		a, b, c := 1+random.IntN(9), 10+random.IntN(30), 1+random.IntN(4)
		a2, a4, y := a+b, a*(b+c*c), a*c
		switch r := a * b * c * c; try % 3 {
		case 1:
			a2, a4, y = a+b+r, a*b+(a+b)*r, a*b*c
		case 2:
			a2, a4, y = 0, -b, a
		}
		if e, err := ec.FromInts(0, a2, 0, a4, y*y); err == nil {
			curves, points = append(curves, e), append(points, []ec.Point{{X: nf.Int(0), Y: nf.Int(y)}})
		}
	}
	return curves, points
}

// The row of a sum of two classes is the sum of their rows, though each comes from a covering of its own. Matrix
// itself checks that the pairing is alternating, and that the points lie in its kernel.
func TestThePairingIsBilinearAndVanishesOnPoints(t *testing.T) {
	ctx, random, nonzero := t.Context(), arith.NewRandom(1), 0
	curves, points := sampleCurves(t, random)
	for i, e := range curves {
		s := Must(twodescent.SelmerOf(ctx, e))
		span := slices.Concat(Must(s.Kernel(ctx, nil)), s.Torsion)
		if F2.Rank(span) < 2 {
			continue
		}
		first := span[0]
		second := span[slices.IndexFunc(span, func(v fp.Vector) bool { return F2.Rank(fp.Matrix{first, v}) == 2 })]
		classes := fp.Matrix{first, second, F2.Combine(fp.Vector{1, 1}, fp.Matrix{first, second}, s.Dim())}
		matrix := Must(Matrix(ctx, s, classes, Must(s.Images(ctx, points[i]))))
		if !fp.IsZero(F2.Combine(fp.Vector{1, 1, 1}, matrix, 3)) {
			t.Errorf("%s: the classes %v have the pairing %v", e, classes, matrix)
		}
		nonzero += F2.Rank(matrix)
	}
	if nonzero < 4 {
		t.Errorf("the ranks of the pairings add up to %d", nonzero)
	}
}

// Two 4-coverings above one quartic differ by a 2-Selmer class. So their rows differ by a row of the pairing on the
// 2-Selmer group, and all such rows occur.
func TestCoveringsAboveOneQuarticDifferByThePairingOnTwoClasses(t *testing.T) {
	ctx, random, tried := t.Context(), arith.NewRandom(2), 0
	for tried < seeded.Trials(3) {
		// With all the points of order 2 rational, no class group is needed.
		a, b := 1+random.IntN(300), -1-random.IntN(300)
		e := Must(ec.FromInts(0, a+b, 0, a*b, 0))
		s := Must(twodescent.SelmerOf(ctx, e))
		lower, kernel := Must(s.Pairing(ctx)), Must(s.Kernel(ctx, nil))
		if F2.Rank(lower) != 2 || len(kernel) != 1 {
			continue
		}
		tried++
		fibre := Must(fourdescent.Above(ctx, Must(s.Covering(ctx, kernel[0])), nil))
		var rows fp.Matrix
		for i := range fibre.Count {
			rows = append(rows, Must(Row(ctx, Must(fibre.Covering(ctx, i)), s.H, s.Basis)))
		}
		differences := seq.Map(rows, func(row fp.Vector) fp.Vector {
			return F2.Combine(fp.Vector{1, 1}, fp.Matrix{row, rows[0]}, s.Dim())
		})
		if F2.Rank(differences) != 2 || F2.Rank(slices.Concat(differences, lower)) != 2 {
			t.Errorf("%s: the rows %v do not differ by those of %v", e, rows, lower)
		}
	}
}
