package squaresieve

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"desc/internal/algebra/word"
	"desc/internal/base/fault"
	"desc/internal/base/parallel"
)

func form(coeffs ...int64) (f Form) {
	for _, c := range coeffs {
		f = append(f, big.NewInt(c))
	}
	return f
}

func product(f, g Form) Form {
	h := form(make([]int64, len(f)+len(g)-1)...)
	for i, a := range f {
		for j, b := range g {
			h[i+j].Add(h[i+j], new(big.Int).Mul(a, b))
		}
	}
	return h
}

func sum(f, g Form) Form {
	for i, c := range g {
		f[i].Add(f[i], c)
	}
	return f
}

func randomForm(random *rand.Rand, degree, bits int) Form {
	f := form(make([]int64, degree+1)...)
	for _, c := range f {
		for range bits {
			c.Add(c.Lsh(c, 1), big.NewInt(random.Int64N(3)-1))
		}
	}
	return f
}

// planted returns q^2 + c*l1*l2*l3*l4, which is a square at the zeros of the four lines. A large c makes
// those zeros lie very near the ends of the real intervals.
func planted(random *rand.Rand, points [4]Point) Form {
	q, lines := randomForm(random, 2, random.IntN(40)), form(1-2*random.Int64N(2))
	lines[0].Add(lines[0], new(big.Int).Lsh(randomForm(random, 0, random.IntN(4)*30)[0], uint(1+random.IntN(8))))
	for _, p := range points {
		lines = product(lines, form(int64(-p.X), int64(p.Z)))
	}
	scale := []int64{1, 1, 2, 3, 60, 1001}[random.IntN(6)]
	return product(sum(product(q, q), lines), form(scale*scale))
}

func randomPoint(random *rand.Rand, box Box) Point {
	for {
		// One coordinate in three is on the edge of the box, or as near to it as can be coprime.
		near := func(side int) int { return side - random.IntN(side+1)*min(1, random.IntN(3)) }
		p := Point{X: near(box.X) * (1 - 2*random.IntN(2)), Z: box.z(near(box.rows()))}
		if word.GCD(p.X, p.Z) == 1 && (p.Z > 0 || p.X == 1) {
			return p
		}
	}
}

func bruteForce(f Form, box Box) (points []string) {
	for row := 0; row <= box.rows(); row++ {
		for x, z := -box.X, box.z(row); x <= box.X; x++ {
			if word.GCD(x, z) == 1 && (z > 0 || x == 1) && f.root(x, z) != nil {
				points = append(points, fmt.Sprint(Point{x, z, f.root(x, z)}))
			}
		}
	}
	slices.Sort(points)
	return points
}

func search(t testing.TB, workers int, f Form, box Box, limit int) []Point {
	t.Helper()
	points, err := First(parallel.With(t.Context(), workers), f, box, limit)
	if err != nil {
		t.Fatal(err)
	}
	return points
}

func TestTheSieveAgreesWithTryingEveryPair(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for i := range 300 {
		box := []Box{{30, 30, false}, {1, 1, false}, {700, 2, false}, {3, 500, false}, {200, 50, true}, {9, 900, true}}[i%6]
		f := randomForm(random, 2*random.IntN(4), random.IntN(5))
		if i%4 == 0 {
			f = planted(random, [4]Point{randomPoint(random, box), randomPoint(random, box), randomPoint(random, box), {X: 1}})
		}
		var got []string
		for _, p := range search(t, 1, f, box, 0) {
			got = append(got, fmt.Sprint(p))
		}
		if slices.Sort(got); !slices.Equal(got, bruteForce(f, box)) {
			t.Fatalf("%v in %v: got %v, not %v", f, box, got, bruteForce(f, box))
		}
	}
}

func TestPlantedPointsAreFoundInLargeAndSkewBoxes(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	boxes := []Box{{1073, 1073, false}, {20_000, 20_000, false}, {1e6, 300, false}, {40, 1e7, false}, {4e8, 2, false}, {1e6, 1e5, true}}
	for i := range 240 {
		box := boxes[i%len(boxes)]
		wanted := [4]Point{randomPoint(random, box), randomPoint(random, box), randomPoint(random, box), randomPoint(random, box)}
		f := planted(random, wanted)
		found := search(t, 1+i%5/4, f, box, 0)
		for _, p := range wanted {
			others := slices.DeleteFunc(slices.Clone(found), func(q Point) bool { return q.X == p.X && q.Z == p.Z })
			if len(others) != len(found)-1 {
				t.Fatalf("%v in %v: (%d : %d) is not once in %v", f, box, p.X, p.Z, found)
			}
		}
	}
}

// libpari's hyperellratpoints gives the false point (2 : 1) on the first, and misses (975 : 1) on the second.
func TestACubicAndARootAtTheBound(t *testing.T) {
	got := fmt.Sprint(search(t, 1, form(0, -1, 1, 2, 0), Box{X: 1000, Z: 1000}, 0))
	if want := "[{1 0 0} {0 1 0} {-1 1 0} {1 2 0}]"; got != want {
		t.Errorf("got %s, not %s", got, want)
	}
	found := search(t, 1, form(-282104388225, 0, 1396354, 0, -1), Box{X: 1073, Z: 1073}, 0)
	if !slices.ContainsFunc(found, func(p Point) bool { return fmt.Sprint(p) == "{975 1 376320}" }) {
		t.Errorf("got %v", found)
	}
}

// This cubic is positive only beyond x = 17808, so only the first rows of the box hold any pairs. The plan
// must still see that they are many.
func TestThePlanSeesTheFirstRows(t *testing.T) {
	s := newSieve(form(-5648746557535, -951530356, 0, 4, 0), Box{X: 1e7, Z: 1e7, Squares: true})
	if _, pairs := s.estimateRuns(); pairs < 1e8 || len(s.patterns) < 8 {
		t.Errorf("%g pairs and %d patterns", pairs, len(s.patterns))
	}
}

func TestTheFirstPointsDoNotDependOnTheCores(t *testing.T) {
	f, box := form(25, -28, 0, 4, 0), Box{X: 1e6, Z: 1e6} // the curve of rank 3 and conductor 5077
	one, many := search(t, 1, f, box, 70), search(t, 4, f, box, 70)
	if len(one) != 70 || fmt.Sprint(one) != fmt.Sprint(many) {
		t.Errorf("%v on one core, %v on four", one, many)
	}
}

func TestASearchStopsAndHasLimits(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Search(ctx, form(2, 1, 0, 0, 3), Box{X: 1e12, Z: 1e12}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if _, err := Search(t.Context(), form(2, 1, 0, 0, 3), Box{X: MaxSide + 1, Z: 1}); !fault.Is(err, fault.Limit) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkSearch(b *testing.B) {
	for _, height := range []int{100, 1000, 10_000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint(height), func(b *testing.B) {
			random := rand.New(rand.NewPCG(4, 0))
			for b.Loop() {
				q := randomForm(random, 2, 20)
				search(b, 1, sum(product(q, q), product(form(-1e9-7, 1e9+9), randomForm(random, 3, 10))), Box{X: height, Z: height}, 0)
			}
		})
	}
}
