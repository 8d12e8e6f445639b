package cohom

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/numbers/local"
)

func TestPublishedGroups(t *testing.T) {
	w := nf.Cyclotomic(3).Gen()
	rational := func(reps ...int) []nf.Elem { return seq.Map(reps, nf.Int) }
	for _, c := range []struct {
		source, curve string
		p             int
		basis, dual   []nf.Elem
	}{
		{"van Beek 1.1", "y^2 = x^3 + 900", 3, rational(2, 3, 5), nil},
		{"van Beek 3.3.7", "y^2 = x^3 - 3(10x + 28)^2", 3, []nf.Elem{w, w.Times(-7).Sub(nf.Int(21))}, rational(1063)},
		{"van Beek 5.1.2", "y^2 = x^3 - 3(4x + 52)^2", 3, []nf.Elem{w, w.Times(-39).Sub(nf.Int(52))}, rational(181)},
		{"van Beek 3.5.4", "y^2 = x^3 + 2(x + 1)^2", 3, []nf.Elem{Quadratic(nf.Int(2)).Gen().Sub(nf.Int(1))}, nil},
		{"van Beek 6.3.1", "[-54701, 189572370, -9579281428470, 0, 0]", 3, rational(6, 10, 39, 807), nil},
		{"van Beek 8.3", "[145, 1596, 212268, 0, 0]", 5, rational(12, 76, 133), nil},
	} {
		s := Must(SelmerOf(t.Context(), Into(t, Curve(t, c.curve), c.p)))
		for group, basis := range map[*Selmer][]nf.Elem{s: c.basis, s.Dual: c.dual} {
			span := s.H.P.Span(nil)
			for _, rep := range basis {
				if coordinates, ok, err := group.Coordinates(t.Context(), Must(group.H.Class(t.Context(), rep))); ok && err == nil {
					span.Add(coordinates)
				}
			}
			if span.Dim() != len(basis) || group.Dim() != len(basis) || !group.Assumes.Proved() {
				t.Errorf("%s: got %s, want %v", c.source, group, basis)
			}
		}
	}
}

// These curves of Cremona's tables have no Sha, so the bound is the rank.
func TestBoundIsTheRankForEachDegree(t *testing.T) {
	for _, c := range []struct {
		curve   string
		p, rank int
	}{
		{"[0, 0, 1, 0, 0]", 3, 0}, {"[0, 1, 1, -23, -50]", 3, 0}, {"[0, -1, 1, -10, -20]", 5, 0}, {"[0, 1, 1, -10, 10]", 5, 1},
		{"[1, 0, 1, -1, -2]", 5, 0}, {"[1, -1, 1, -3, 3]", 7, 0}, {"[1, -1, 0, -2, -1]", 7, 0}, {"[0, -1, 1, -7, 10]", 11, 1},
		{"[0, -1, 1, -2, -1]", 13, 0},
	} {
		if s := Must(SelmerOf(t.Context(), Into(t, Curve(t, c.curve), c.p))); s.Bound() != c.rank {
			t.Errorf("%s: %s and %s bound the rank by %d, not %d", c.curve, s, s.Dual, s.Bound(), c.rank)
		}
	}
}

// Of checks Cassels' formula. Here the local images are checked against points, which must lie in them
// and map homomorphically, and against duality, by which an image and its dual's fill the group.
func TestRandomThreeIsogenies(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(4)
	sums := 0
	for try := range 200 {
		e := WithThreeIsogeny(random, Deltas[try%len(Deltas)], 60)
		s := Must(SelmerOf(ctx, Into(t, e, 3)))
		for _, v := range s.H.Primes {
			at, dual := Must(s.H.At(ctx, local.At(v))), Must(s.H.Dual.At(ctx, local.At(v)))
			if at.ImageDim+dual.ImageDim != at.Size || Must(at.Image(ctx)).Dim() != at.ImageDim {
				t.Errorf("%s at %s: images of dimension %d and %d in %d", e, v, at.ImageDim, dual.ImageDim, at.Size)
			}
		}
		points := seq.Map(Must(e.Pari().SmallPoints(ctx, 2000, 9)), ec.PointOf)
		for i := 2; i < min(len(points), 5); i++ {
			images := Must(s.Images(ctx, []ec.Point{points[0], points[i], e.Neg(e.Add(points[0], points[i]))}))
			if !fp.IsZero(s.H.P.Combine([]int{1, 1, 1}, images, s.Dim())) {
				t.Errorf("the classes of %s and %s do not add, on %s", points[0], points[i], e)
			}
			sums++
		}
	}
	if sums < 50 {
		t.Errorf("only %d sums of points were tried", sums)
	}
}

// The sieve and libpari's class group are independent ways to the same group.
func TestSieveAgreesWithTheClassGroup(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(5)
	for try := range 4 {
		delta := (1<<48 + random.IntN(1<<50)) * (try%2*2 - 1)
		sieved := Must(SelmerOf(ctx, Into(t, WithThreeIsogeny(random, delta, 30), 3)))
		proved := Must(Must(sieved.H.system(ctx, false)).Kernel(ctx))
		for _, x := range proved {
			if _, ok, err := sieved.Coordinates(ctx, sieved.H.Trusted(x...)); !ok {
				t.Errorf("%s is not in %s (%v)", x, sieved, err)
			}
		}
		if sieved.Dim() != len(proved) || sieved.Assumes.Proved() {
			t.Errorf("%s differs from %s", sieved, proved)
		}
	}
}

// Elkies found 17 independent points on this curve.
func TestMordellCurveOfRank17(t *testing.T) {
	if s := Must(SelmerOf(t.Context(), Into(t, Curve(t, "[0, -908800736629952526116772283648363]"), 3))); s.Bound() != 17 {
		t.Errorf("the bound is %d", s.Bound())
	}
}

// The kernel field of 460374e1 has degree 12 and a large class group, so its S-units have many large factors.
// In Cremona's tables the curve has rank 0 and no Sha.
func TestAKernelFieldWithLargeUnits(t *testing.T) {
	if s := Must(SelmerOf(t.Context(), Into(t, Curve(t, "[1,0,1,-43980,3541258]"), 13))); s.Dim() != 0 || s.Dual.Dim() != 0 {
		t.Errorf("got %s and %s", s, s.Dual)
	}
}
