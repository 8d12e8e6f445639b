package latticesearch

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/parallel"
	"desc/internal/base/seq"
	"desc/internal/curve/fixture"
)

var names = []string{"a", "b", "c", "d"}

func randomVector(random *rand.Rand, n, size int) zmat.Vector {
	return zmat.Build(n, func(int) zmat.Int { return zmat.Of(random.IntN(2*size+1) - size) })
}

func primitive(v zmat.Vector) zmat.Vector {
	i := slices.IndexFunc(v, func(x zmat.Int) bool { return !x.IsZero() })
	if i < 0 {
		return v
	}
	return zmat.Quo(v, zmat.Content(v).Times(v[i].Sign()))
}

// through returns a cubic or a pair of quadrics through the given points, with coefficients as small as can be.
func through(t testing.TB, random *rand.Rand, n int, points ...zmat.Vector) *Curve {
	vars, degree := names[:n], 6-n
	rows := seq.Map(poly.Monomials(n, degree), func(exponents []int) zmat.Vector {
		monomial := poly.New(vars, []poly.Term{{Coeff: nf.Int(1), Exponents: exponents}})
		return seq.Map(points, func(v zmat.Vector) zmat.Int { return zmat.Big(monomial.Eval(vars, zmat.Elems(v)).Num()).Shift(200) })
	})
	for i, unit := range zmat.Diagonal(len(rows), zmat.Of(1)) {
		rows[i] = append(rows[i], unit...)
	}
	kernel := fixture.Must(zmat.LLL(t.Context(), rows))[:len(rows)-len(points)]
	return New(vars, zmat.Build(n-2, func(int) poly.Poly {
		return poly.Form(vars, degree, zmat.Elems(zmat.Combine(randomVector(random, len(kernel), 3), kernel)))
	}))
}

// isSmooth looks for a good prime, for want of invariants in this package.
func isSmooth(c *Curve) bool {
	r := fixture.Must(c.reductionAt(101))
	return r != nil && math.Abs(float64(len(r.points)-102)) <= 20
}

func TestTheSearchAgreesWithTryingEveryVector(t *testing.T) {
	random := arith.NewRandom(1)
	for i := range 40 {
		n, bound := 3+i%2, []int{14, 6}[i%2]
		c := through(t, random, n, primitive(randomVector(random, n, 3)), primitive(randomVector(random, n, bound)))
		if !isSmooth(c) {
			continue
		}
		var want []string
		for k := range int(math.Pow(float64(2*bound+1), float64(n))) {
			v := zmat.Build(n, func(int) (x zmat.Int) { x, k = zmat.Of(k%(2*bound+1)-bound), k/(2*bound+1); return x })
			if w := wrapped(v); c.hash(&w) == 0 && !zmat.IsZero(v) && zmat.Equal(v, primitive(v)) && c.Contains(v) {
				want = append(want, fmt.Sprint(v))
			}
		}
		// The larger search divides into lattices, and the smaller hardly does.
		for _, further := range []int{1, 3000} {
			points := slices.DeleteFunc(fixture.Must(c.inBox(t.Context(), zmat.Of(bound*further))), func(v zmat.Vector) bool { return height(v).Cmp(zmat.Of(bound)) > 0 })
			got := seq.Map(points, func(v zmat.Vector) string { return fmt.Sprint(v) })
			slices.Sort(want)
			if slices.Sort(got); !slices.Equal(got, want) {
				t.Errorf("%v: got %v, not %v", c.equations, got, want)
			}
		}
	}
}

func TestPlantedPointsAreFoundOnce(t *testing.T) {
	random := arith.NewRandom(2)
	for i := range 40 {
		n, bound := 3+i%2, []int{30_000, 1_000_000}[i%2]
		corner := zmat.Build(n, func(k int) zmat.Int { return zmat.Of((bound - k) * (1 - 2*random.IntN(2))) })
		planted := zmat.Matrix{primitive(corner), primitive(randomVector(random, n, bound)), primitive(randomVector(random, n, 1+i%3*50))}
		c := through(t, random, n, planted...)
		if zmat.IsZero(planted[2]) || !isSmooth(c) {
			continue
		}
		found := fixture.Must(c.inBox(parallel.With(t.Context(), 1+i%3), zmat.Of(bound)))
		for _, v := range planted {
			if others := slices.DeleteFunc(slices.Clone(found), func(w zmat.Vector) bool { return zmat.Equal(v, w) }); len(others) != len(found)-1 {
				t.Errorf("%v: %v is not once in %v", c.equations, v, found)
			}
		}
	}
}

func TestASkewEllipsoid(t *testing.T) {
	v := zmat.Ints(70_000_000_001, -3001, 2)
	c := through(t, arith.NewRandom(3), 3, v)
	if found := fixture.Must(c.InEllipsoid(t.Context(), []float64{2e11, 1e4, 5})); !slices.ContainsFunc(found, func(w zmat.Vector) bool { return zmat.Equal(v, w) }) {
		t.Errorf("got %v", found)
	}
}

func TestASearchStopsAndHasLimits(t *testing.T) {
	c := through(t, arith.NewRandom(4), 4, zmat.Ints(1, 2, 3, 4))
	if _, err := c.FirstInBall(t.Context(), 1e40); !fault.Is(err, fault.Limit) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := c.inBox(ctx, zmat.Of(1e15)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkSearch(b *testing.B) {
	for _, size := range [][2]int{{3, 1e2}, {3, 1e4}, {3, 1e6}, {4, 1e3}, {4, 1e6}, {4, 1e9}} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			random, n := arith.NewRandom(5), size[0]
			for b.Loop() {
				fixture.Must(through(b, random, n, randomVector(random, n, 1e12)).inBox(b.Context(), zmat.Of(size[1])))
			}
			b.ReportMetric(1e9*Seconds(n, float64(size[1])*math.Sqrt(float64(n))), "predicted-ns")
		})
	}
}
